# Save as .gitlab-ci.yml. The dotenv report hands the version to later jobs.
build:
  image: mcr.microsoft.com/dotnet/sdk:10.0
  script:
    - dotnet tool install --global Versioning.Action.Tool --version "1.*"
    - export PATH="$PATH:$HOME/.dotnet/tools"
    - versioning dotnet pack --output artifacts
  artifacts:
    paths: [artifacts]
    reports:
      dotenv: versioning.env

show:
  stage: deploy
  script:
    - echo "Packed $VERSIONING_VERSION"
