"""C streams in memory, so that Python does all the work with files."""

import contextlib
import ctypes
from ctypes import c_char_p, c_size_t, c_void_p
from typing import Any, Iterator

from ._calls import Handle, call

_libc = ctypes.CDLL(None)
_libc.open_memstream.restype = _libc.fmemopen.restype = c_void_p
_libc.fmemopen.argtypes = [c_char_p, c_size_t, c_char_p]
_libc.fclose.argtypes = _libc.free.argtypes = [c_void_p]


@contextlib.contextmanager
def _closing(stream: Any) -> Iterator[int]:
    if not stream:
        raise MemoryError("out of memory for a stream")
    try:
        yield stream
    finally:
        _libc.fclose(stream)


def written_by(writer: Any, rule: Handle) -> bytes:
    start, size = c_void_p(), c_size_t()
    try:
        with _closing(_libc.open_memstream(ctypes.byref(start),
                                           ctypes.byref(size))) as stream:
            call(writer, stream, rule)
        return bytes(
            (ctypes.c_char * size.value).from_address(start.value or 0))
    finally:
        _libc.free(start)


@contextlib.contextmanager
def reading(data: bytes) -> Iterator[int]:
    with _closing(_libc.fmemopen(data, len(data), b"rb")) as stream:
        yield stream
