on: push

permissions:
  contents: write

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: dotnet/nbgv@v0.4.2
        id: nbgv
      - run: dotnet pack --output artifacts -p:Version=${{ steps.nbgv.outputs.SemVer2 }}
      - if: github.ref_type == 'tag'
        uses: softprops/action-gh-release@v3
        with:
          tag_name: ${{ github.ref_name }}
          files: artifacts/*.nupkg
