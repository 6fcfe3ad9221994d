"""C streams in memory, so that Python does all the work with files."""

import contextlib
import ctypes
from ctypes import c_char_p, c_size_t, c_void_p
from typing import Any, Callable, Iterator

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


@contextlib.contextmanager
def writing(take: Callable[[bytes], Any]) -> Iterator[int]:
    """Hands what was written to `take`, even after an error."""
    start, size = c_void_p(), c_size_t()
    try:
        with _closing(_libc.open_memstream(ctypes.byref(start),
                                           ctypes.byref(size))) as stream:
            yield stream
    finally:
        try:
            if start.value:
                take(bytes(
                    (ctypes.c_char * size.value).from_address(start.value)))
        finally:
            _libc.free(start)


def written_by(writer: Any, rule: Handle) -> bytes:
    written: list[bytes] = []
    with writing(written.append) as stream:
        call(writer, stream, rule)
    return b"".join(written)


@contextlib.contextmanager
def reading(data: bytes) -> Iterator[int]:
    with _closing(_libc.fmemopen(data, len(data), b"rb")) as stream:
        yield stream
