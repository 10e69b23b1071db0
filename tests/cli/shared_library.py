"""The shared library that was built beside the command, and what it takes to load it."""

import os
import re
import subprocess
from pathlib import Path

from harness import MARCWALK

LIBRARY = Path(MARCWALK).parent / ".libs" / "libmarcwalk.so.0"
MISSING = None if LIBRARY.exists() else "no shared library was built"
# A program that was not built with a sanitizer must load that before anything else.
SANITIZERS = [] if MISSING else re.findall(r"=> (\S+/libasan\S+)", subprocess.run(
    ["ldd", LIBRARY], env={"PATH": os.environ["PATH"]}, capture_output=True, text=True).stdout)


def environment():
    """Python never frees all that it has, so leaks are for the unit tests to find."""
    sanitizing = {"LD_PRELOAD": " ".join(SANITIZERS), "ASAN_OPTIONS": "detect_leaks=0"}
    return {**os.environ, "MARCWALK_LIBRARY": str(LIBRARY), "LD_LIBRARY_PATH": str(LIBRARY.parent),
            **(sanitizing if SANITIZERS else {})}
