# Save as .woodpecker/build.yaml.
when:
  - event: [push, tag, pull_request]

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
