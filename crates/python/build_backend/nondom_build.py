"""The build backend for pip: maturin, with HiGHS compiled in wherever it can be built."""

import os
import shutil
import sys
from collections.abc import Callable, Mapping
from typing import Any

import maturin

Settings = Mapping[str, Any]

build_sdist = maturin.build_sdist
get_requires_for_build_editable = maturin.get_requires_for_build_editable
get_requires_for_build_sdist = maturin.get_requires_for_build_sdist
get_requires_for_build_wheel = maturin.get_requires_for_build_wheel
prepare_metadata_for_build_editable = maturin.prepare_metadata_for_build_editable
prepare_metadata_for_build_wheel = maturin.prepare_metadata_for_build_wheel

# maturin would warn that pip does not use it.
os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"

NEEDS = "a build from source needs Rust 1.89 and a linker; for HiGHS also CMake, a C++ compiler and libclang"


def build_wheel(
    wheel_directory: str, config_settings: Settings | None = None, metadata_directory: str | None = None
) -> str:
    return _build(lambda settings: maturin.build_wheel(wheel_directory, settings, metadata_directory), config_settings)


def build_editable(
    wheel_directory: str, config_settings: Settings | None = None, metadata_directory: str | None = None
) -> str:
    return _build(
        lambda settings: maturin.build_editable(wheel_directory, settings, metadata_directory), config_settings
    )


def _build(build: Callable[[Settings], str], settings: Settings | None) -> str:
    """NONDOM_HIGHS=1 insists on HiGHS, and NONDOM_HIGHS=0 leaves it out."""
    _say(NEEDS)
    words = maturin.get_maturin_pep517_args(settings)
    with_highs = {"maturin.build-args": [*words, "--features", "with-highs"]}
    wish = os.environ.get("NONDOM_HIGHS")
    if wish == "1":
        return build(with_highs)
    obstacle = "NONDOM_HIGHS is 0" if wish == "0" else _missing_tool()
    if obstacle is None:
        try:
            return build(with_highs)
        except SystemExit:
            obstacle = "the build with it failed, as shown above"
    _say(f"building with the builtin backend alone, and without HiGHS: {obstacle}")
    return build({"maturin.build-args": words})


def _missing_tool() -> str | None:
    if shutil.which(os.environ.get("CMAKE", "cmake")) is None:
        return "CMake was not found"
    # On Windows, Cargo finds the compiler without the PATH.
    if sys.platform != "win32" and not os.environ.get("CXX") and shutil.which("c++") is None:
        return "no C++ compiler was found"
    return None


def _say(message: str) -> None:
    print(f"nondom: {message}", file=sys.stderr, flush=True)
