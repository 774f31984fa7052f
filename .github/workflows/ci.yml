name: Test and build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, windows-2025, macos-15]
        python: ["3.11"]
        include:
          - system: ubuntu-24.04
            python: "3.14"
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - name: Tests and linters
        if: runner.os == 'Linux'
        run: .ci/run
      - name: Tests
        if: runner.os != 'Linux'
        shell: bash
        run: |
          python -m pip install -e ".[test]"
          python -m pytest

  bundle:
    strategy:
      fail-fast: false
      matrix:
        # A Linux bundle runs on nothing older than the system that built it.
        system: [ubuntu-24.04, windows-2025, macos-15]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Qt's libraries, and a screen
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb fonts-dejavu-core libegl1 libgl1 libfontconfig1 libdbus-1-3 libcups2 \
            libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0 libxcb-randr0
      - name: NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --no-progress
      - name: Build, and run the smoke test
        run: ${{ runner.os == 'Linux' && 'xvfb-run -a' || '' }} python .ci/bundle
      - uses: actions/upload-artifact@v4
        with:
          name: Opij1di-${{ runner.os }}
          path: dist/Opij1di-*
          if-no-files-found: error
          compression-level: 0
