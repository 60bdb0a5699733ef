# Save as buildspec.yml. The commands share one shell, and 'exported-variables' hands a value to CodePipeline.
version: 0.2

env:
  git-credential-helper: 'yes'
  exported-variables: [VERSIONING_VERSION]

phases:
  install:
    runtime-versions:
      dotnet: latest
    commands:
      - dotnet tool install --global Versioning.Action.Tool --version "1.*"
      - export PATH="$PATH:$HOME/.dotnet/tools"
  build:
    commands:
      - VERSIONING_VERSION=$(versioning) && export VERSIONING_VERSION
      - versioning dotnet pack --output artifacts
