name: Release

on:
  push:
    tags: ['v[0-9]+.[0-9]+.[0-9]+*']

permissions:
  contents: write

concurrency: release

jobs:
  release:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: 10.0.x
      - run: bash .ci/run
      - name: Check the tag against package.json
        id: version
        uses: ./
        with:
          path: package.json
          scheme: ref
          tag-prefix: v
      - run: npm run pack:nuget
      - uses: softprops/action-gh-release@v2
        if: steps.version.outputs.release == 'true'
        with:
          tag_name: ${{ steps.version.outputs.tag }}
          prerelease: ${{ steps.version.outputs.prerelease }}
          generate_release_notes: true
          files: artifacts/*.nupkg
      - name: Move the major tag
        if: steps.version.outputs.release == 'true' && steps.version.outputs.prerelease == 'false'
        env:
          MAJOR: v${{ steps.version.outputs.major }}
        run: git push --force origin "HEAD:refs/tags/$MAJOR"
