name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 20
      - uses: actions/setup-dotnet@v6
        with:
          dotnet-version: 10.0.x
      - run: npm ci
      - run: npm run lint
      - run: npm test

  windows:
    name: Compare Windows with Linux
    strategy:
      fail-fast: false
      matrix:
        # On Ubuntu, the Windows programs run under Wine.
        os: [windows-latest, ubuntu-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 20
      - run: npm ci
      - run: npm run test:windows

  self:
    name: Run the action on itself
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-dotnet@v6
        with:
          dotnet-version: 10.0.x
      - name: Pack the example
        id: example
        uses: ./
        with:
          path: examples/Greeter
          dotnet: pack examples/Greeter -o artifacts
      - name: Check that the package has the version
        env:
          EXPECTED: ${{ steps.example.outputs.package-version }}
        run: test -f "artifacts/Greeter.$EXPECTED.nupkg"
      - name: Version this repository from its depth-1 checkout
        id: shallow
        uses: ./
        with:
          scheme: tags
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          path: full
      - name: Check that a full clone gives the same
        env:
          EXPECTED: ${{ steps.shallow.outputs.version }}
        run: test "$(node dist/cli/index.js --scheme tags --path full)" = "$EXPECTED"
