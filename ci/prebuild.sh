#!/usr/bin/env bash
# Builds the programs that conformance needs, on whatever the tests leave of the cores. Conformance reports any failure.
set -euo pipefail
[ -d ../shared/data ] || exit 0
nice -n 19 cargo build --locked --release --package cli --all-features
nice -n 19 cargo build --locked --release --package cli
