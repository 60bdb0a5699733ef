# Save as bitbucket-pipelines.yml. 'default' runs for branches.
# To build tags and pull requests, put the same steps under 'tags' and 'pull-requests'.
image: mcr.microsoft.com/dotnet/sdk:10.0

pipelines:
  default:
    - step:
        script:
          - dotnet tool install --global Versioning.Action.Tool --version "1.*"
          - export PATH="$PATH:$HOME/.dotnet/tools"
          - versioning dotnet pack --output artifacts
        artifacts: [artifacts/**]
        output-variables:
          - VERSIONING_VERSION
    - step:
        script:
          - echo "Packed $VERSIONING_VERSION"
