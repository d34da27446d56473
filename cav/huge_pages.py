"""Huge pages for flint's large polynomials, while a large job runs.

Each sum of large polynomials is given fresh memory, and Linux supplies that in pages of 4 kB unless it is advised
otherwise. That can take longer than the arithmetic. So for the time of the job, flint's functions that allocate are
wrapped in ones that give this advice for large blocks. The allocator itself and its settings stay as they are.
"""

import ctypes
import inspect
import mmap
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import flint

SETTING = Path("/sys/kernel/mm/transparent_hugepage/enabled")
SMALLEST_JOB = 10**9
"""In bytes. The wrappers take a second to compile."""
SMALLEST_BLOCK = 2**22


class _Allocators(NamedTuple):
    """flint's function that sets them, and the addresses of malloc, calloc, realloc and free: as found, and wrapped."""

    use: Any
    plain: list[ctypes.c_void_p]
    wrapped: list[ctypes.c_void_p]
    code: list[object]
    """It must outlive every call."""


@contextmanager
def huge_pages(job_size: float) -> Iterator[None]:
    """Use them if a job has so many bytes in flint's polynomials, and the system gives them only on advice."""
    allocators = _allocators() if job_size >= SMALLEST_JOB else None
    try:
        if allocators:
            allocators.use(*allocators.wrapped)
        yield
    finally:
        if allocators:
            allocators.use(*allocators.plain)


@cache
def _allocators() -> _Allocators | None:
    try:
        if "[madvise]" not in SETTING.read_text(encoding="ascii"):
            return None
        library = ctypes.CDLL(inspect.getfile(flint.fmpz))  # This finds the symbols of what it links to.
        get, use = library["__flint_get_memory_functions"], library["__flint_set_memory_functions"]
    except (OSError, AttributeError):
        return None
    plain = [ctypes.c_void_p() for _ in range(4)]
    get(*map(ctypes.byref, plain))
    code = _wrappers(*(each.value or 0 for each in plain[:3]))
    return _Allocators(use, plain, [*(ctypes.c_void_p(each.address) for each in code), plain[3]], code)


def _wrappers(malloc_address: int, calloc_address: int, realloc_address: int) -> list[Any]:
    """They are compiled: in Python, Ctrl-C would raise an exception, which flint takes for a lack of memory."""
    from numba import cfunc, intp, njit

    word, page, advice = ctypes.c_ssize_t, mmap.PAGESIZE, mmap.MADV_HUGEPAGE
    malloc = ctypes.CFUNCTYPE(word, word)(malloc_address)
    calloc, realloc = map(ctypes.CFUNCTYPE(word, word, word), (calloc_address, realloc_address))
    madvise = ctypes.CFUNCTYPE(ctypes.c_int, word, word, ctypes.c_int)(("madvise", ctypes.CDLL(None)))

    def advise(address: int, size: int) -> int:
        if address and size >= SMALLEST_BLOCK:
            offset = address & (page - 1)
            madvise(address - offset, size + offset, advice)
        return address

    with_advice: Any = njit(advise)
    return [
        cfunc(intp(intp))(lambda size: with_advice(malloc(size), size)),
        cfunc(intp(intp, intp))(lambda count, size: with_advice(calloc(count, size), count * size)),
        cfunc(intp(intp, intp))(lambda address, size: with_advice(realloc(address, size), size)),
    ]
