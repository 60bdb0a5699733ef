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
    # A step's condition cannot read a secret, and only the step that publishes should hold one.
    env:
      HAS_NUGET_API_KEY: ${{ secrets.NUGET_API_KEY != '' }}
      HAS_MARKETPLACE_TOKEN: ${{ secrets.MARKETPLACE_TOKEN != '' }}
      HAS_NPM_TOKEN: ${{ secrets.NPM_TOKEN != '' }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 20
      - uses: actions/setup-dotnet@v6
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
      - run: npm run pack:nuget -- --all-platforms
      - run: npm run pack:azure
        env:
          AZURE_PUBLISHER: ${{ vars.AZURE_PUBLISHER }}
      - run: npm pack --pack-destination artifacts
      - uses: softprops/action-gh-release@v3
        id: attach
        if: steps.version.outputs.release == 'true'
        with:
          tag_name: ${{ steps.version.outputs.tag }}
          prerelease: ${{ steps.version.outputs.prerelease }}
          generate_release_notes: true
          fail_on_unmatched_files: true
          files: |
            artifacts/*.nupkg
            artifacts/*.vsix
            artifacts/*.tgz
      - name: Move the major tag
        if: steps.version.outputs.release == 'true' && steps.version.outputs.prerelease == 'false'
        env:
          MAJOR: v${{ steps.version.outputs.major }}
        run: git push --force origin "HEAD:refs/tags/$MAJOR"
      - name: Publish to nuget.org
        if: ${{ !cancelled() && steps.attach.outcome == 'success' && env.HAS_NUGET_API_KEY == 'true' }}
        env:
          NUGET_API_KEY: ${{ secrets.NUGET_API_KEY }}
        # The packages with Node go first, since the two others cannot do without them.
        run: |
          for package in artifacts/Versioning.Action.Tool.[a-z]*.nupkg artifacts/Versioning.Action.{Tool.,}[0-9]*.nupkg; do
            dotnet nuget push "$package" --source nuget.org --api-key "$NUGET_API_KEY" --skip-duplicate
          done
      - name: Publish to the Visual Studio Marketplace
        # The Marketplace has no prereleases.
        if: ${{ !cancelled() && steps.attach.outcome == 'success' && env.HAS_MARKETPLACE_TOKEN == 'true' && steps.version.outputs.prerelease == 'false' }}
        env:
          MARKETPLACE_TOKEN: ${{ secrets.MARKETPLACE_TOKEN }}
        run: npx --no tfx extension publish --vsix artifacts/*.vsix --token "$MARKETPLACE_TOKEN" --no-prompt
      - name: Publish to npm
        if: ${{ !cancelled() && steps.attach.outcome == 'success' && env.HAS_NPM_TOKEN == 'true' }}
        env:
          NODE_AUTH_TOKEN: ${{ secrets.NPM_TOKEN }}
          TAG: ${{ steps.version.outputs.prerelease == 'true' && 'next' || 'latest' }}
        run: |
          registry=$(npm config get registry)
          npm config set "${registry#https:}:_authToken" '${NODE_AUTH_TOKEN}'
          npm publish ./artifacts/*.tgz --tag "$TAG"
