# Save as .buildkite/pipeline.yml. The agent needs the .NET SDK.
steps:
  - label: Build
    commands:
      - dotnet tool install --global Versioning.Action.Tool --version "1.*"
      - ~/.dotnet/tools/versioning dotnet pack --output artifacts
  - wait
  - label: Show
    command: buildkite-agent meta-data get versioning.version
