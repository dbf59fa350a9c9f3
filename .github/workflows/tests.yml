# Runs the README's tests on each system, with the oldest and the newest Python. This workflow has not been run.
# Tests that need R, pdftotext or the shared data are skipped here. .ci/run is the full check.
name: Tests

on:
  pull_request:
  workflow_dispatch:
  workflow_call: # pages.yml calls it on each push to main

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        python: ["3.11", "3.14"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: python start.py test
