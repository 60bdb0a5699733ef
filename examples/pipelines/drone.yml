# Save as .drone.yml.
kind: pipeline
type: docker
name: default

steps:
  - name: build
    image: mcr.microsoft.com/dotnet/sdk:10.0
    commands:
      - dotnet tool install --global Versioning.Action.Tool --version "1.*"
      - ~/.dotnet/tools/versioning dotnet pack --output artifacts
  - name: show
    image: mcr.microsoft.com/dotnet/sdk:10.0
    commands:
      - . ./versioning.sh
      - echo "Packed $VERSIONING_VERSION"
