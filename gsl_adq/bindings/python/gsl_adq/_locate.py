"""Finds the C library."""

import ctypes
import os
import pathlib
import subprocess
import sys
from typing import Iterator

_NAME = "libgsl_adq.0.dylib" if sys.platform == "darwin" else "libgsl_adq.so.0"

# Releases before 0.2.0 have the same soname, but not this.
_NEWEST_SYMBOL = "gsl_adq_set_quiet"


def _candidates() -> Iterator[str]:
    chosen = os.environ.get("GSL_ADQ_LIBRARY")
    if chosen:
        yield chosen
        return
    # `make install` leaves this file; pip does not.
    record = pathlib.Path(__file__).with_name("libdir.txt")
    if record.exists():
        yield os.path.join(record.read_text().strip(), _NAME)
    yield _NAME
    try:
        libdir = subprocess.run(
            ["pkg-config", "--variable=libdir", "gsl_adq"],
            capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return
    yield os.path.join(libdir, _NAME)


def load_library() -> ctypes.CDLL:
    refusals = []
    for path in _candidates():
        try:
            library = ctypes.CDLL(path)
        except OSError as refusal:
            refusals.append(str(refusal))
            continue
        if hasattr(library, _NEWEST_SYMBOL):
            return library
        refusals.append(f"{path}: older than 0.2.0")
    raise ImportError(
        "the C library of gsl_adq was not found; install it, or give its "
        "path in GSL_ADQ_LIBRARY.  Tried: " + "; ".join(refusals))
