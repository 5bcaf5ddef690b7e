# The three systems and their wheels. This has not run yet: the project has no hosted repository.
# `cargo xtask release` checks it with actionlint.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  every-backend:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.12"
      - run: .ci/run

  default-build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-15, windows-2025]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      # The samples of results and models must keep their line ends.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v7
      - run: cargo test --locked --no-fail-fast
      - run: cargo run --locked -p cli -- solve instances/heating.lp -o front.json
      - run: cargo run --locked -p cli -- verify instances/heating.lp front.json --checks all

  least-rust:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - run: |
          least=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
          rustup toolchain install "$least" --profile minimal
          cargo "+$least" check --locked --workspace --all-targets --features xtask/solver

  # It is manylinux_2_28 on any runner, because the task brings its own compiler and glibc, and checks the symbols.
  linux-wheel:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - uses: mamba-org/setup-micromamba@v3
      - run: cargo xtask wheel
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-linux
          path: target/wheels/manylinux/*.whl
          if-no-files-found: error

  other-wheels:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-15, windows-2025]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: cargo xtask notices
      # Where HiGHS cannot be built, that is an error here, and no wheel with builtin alone.
      - run: pip install "maturin==1.*" && maturin build --release --features with-highs --out wheels
      - run: pip install wheels/*.whl
      - run: python -c "import nondom; assert nondom.solve('instances/heating.lp', backend='highs').status == 'complete'"
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-${{ matrix.os }}
          path: wheels/*.whl
