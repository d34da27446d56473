import ctypes
import inspect
from pathlib import Path

import flint
import pytest

from cav import huge_pages

pytestmark = pytest.mark.skipif(
    not huge_pages.SETTING.is_file() or "[madvise]" not in huge_pages.SETTING.read_text(),
    reason="this system does not give huge pages on advice",
)


def allocators():
    found = [ctypes.c_void_p() for _ in range(4)]
    ctypes.CDLL(inspect.getfile(flint.fmpz))["__flint_get_memory_functions"](*map(ctypes.byref, found))
    return [each.value for each in found]


def advised_mappings():
    lines = Path("/proc/self/smaps").read_text().splitlines()
    return sum("hg" in line.split() for line in lines if line.startswith("VmFlags"))


def test_a_large_job_gets_huge_pages_and_leaves_flint_as_it_was():
    before, mappings, degree = allocators(), advised_mappings(), 2**24
    with huge_pages.huge_pages(huge_pages.SMALLEST_JOB - 1):
        assert allocators() == before
    with pytest.raises(KeyboardInterrupt), huge_pages.huge_pages(huge_pages.SMALLEST_JOB):
        large = flint.fmpz_poly([1, 2]).left_shift(degree)
        assert advised_mappings() > mappings
        raise KeyboardInterrupt
    assert allocators() == before
    assert (large + 1)(1) == 4
