name: build

on:
  push:
    branches: [main]
    tags: ['v*']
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
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # The version comes from the last tag.
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: dotnet test Solver.sln -c Release
      - run: dotnet format Solver.sln --verify-no-changes
        if: runner.os == 'Linux'
      - run: scripts/check-install.sh
        if: runner.os != 'Windows'
      - name: Publish and solve
        run: |
          dotnet publish solver/Spanflow.Cli -o artifacts/tool
          artifacts/tool/spanflow solve cases/ieee30.m --security n-1

  pack:
    needs: test
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: dotnet pack Solver.sln -o artifacts/packages -p:ContinuousIntegrationBuild=true
        env:
          ToolSystems: linux-x64 linux-arm64 osx-arm64 win-x64
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: artifacts/packages
