# Save as .gitea/workflows/build.yml or .forgejo/workflows/build.yml.
on: [push, pull_request]

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-dotnet@v6
        with:
          dotnet-version: 10.0.x
      - run: dotnet tool install --global Versioning.Action.Tool --version "1.*"
      - id: version
        run: versioning dotnet pack --output artifacts
      - run: echo "Packed $PACKED"
        env:
          PACKED: ${{ steps.version.outputs.version }}
