# The README's two commands, as a new user would run them.
name: Tests

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  pins:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: python run_all.py
      - run: python run_all.py --test

  conda:
    runs-on: ubuntu-latest
    timeout-minutes: 120
    defaults:
      run:
        shell: bash -el {0} # which activates the environment
    steps:
      - uses: actions/checkout@v6
      - uses: mamba-org/setup-micromamba@v3
        with:
          environment-file: environment.yml
      - run: python run_all.py
      - run: python run_all.py --test
