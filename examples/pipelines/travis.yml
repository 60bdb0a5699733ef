# Save as .travis.yml. The steps share one shell, so no reporter is needed.
dist: noble
language: generic

addons:
  apt:
    packages: [dotnet-sdk-10.0]

install:
  - dotnet tool install --global Versioning.Action.Tool --version "1.*"
  - export PATH="$PATH:$HOME/.dotnet/tools"

script:
  - versioning --format env > versioning.env && . ./versioning.env
  - versioning dotnet pack --output artifacts
  - echo "Packed $VERSIONING_VERSION"
