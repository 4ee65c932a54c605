# The fast tests on three systems, and the wheels. .ci/run is the full check.
name: Tests and wheels

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  fast-tests:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        node: [24]
        include:
          - os: ubuntu-latest
            node: "20.19"
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      # The Windows runner has mingw-w64's gcc and gfortran on PATH already.
      - name: Install gfortran on Linux
        if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install --yes gfortran
      - name: Install gfortran on macOS
        if: runner.os == 'macOS'
        run: brew reinstall gcc
      - run: npm ci --ignore-scripts --no-audit --no-fund
      - run: npm run test:fast

  wheels:
    runs-on: ubuntu-latest
    # On a newer system the Fortran models would need a newer glibc, and the Linux wheel would suit fewer computers.
    container: node:24-bookworm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - name: Install the compilers
        run: >
          apt-get update &&
          apt-get install --yes --no-install-recommends gfortran gfortran-mingw-w64-x86-64-win32 python3-venv
      - run: npm run wheels -- --out wheels
      - uses: actions/upload-artifact@v6
        with:
          name: wheels
          path: wheels/*.whl
          if-no-files-found: error
