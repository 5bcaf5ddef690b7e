#!/usr/bin/env bash
# The tests, and then conformance. Its program is built meanwhile, once the solvers are set up.
set -euo pipefail
cargo xtask setup
bash ci/prebuild.sh > /dev/null 2>&1 &
bash ci/test.sh
wait
bash ci/conformance.sh
