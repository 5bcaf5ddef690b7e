#!/usr/bin/env bash
# Builds the release program that conformance needs, on whatever the tests leave of the cores. Conformance reports any failure.
set -euo pipefail
[ -d ../shared/data ] || exit 0
nice -n 19 cargo build --locked --release --package cli
