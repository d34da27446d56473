"""How much memory a job may take, and sizes as people write them."""

import math
import os
import re

from cav.errors import InputError
from cav.machine import installed_memory

VARIABLE = "CAV_MEMORY"
OVERRIDE = f"To override, use --memory, memory= or {VARIABLE} (64G, inf)"
WORD_BYTES = 8
USABLE_SHARE = 0.8
"""The rest of the memory is left to the system, and to errors of the estimates."""
_UNITS = {"k": 1e3, "m": 1e6, "g": 1e9, "t": 1e12}


def parse_size(size: str | float) -> float:
    """Return a size in bytes.

    >>> parse_size("1.5 GB"), parse_size("2MiB"), parse_size("inf")
    (1500000000.0, 2097152.0, inf)
    """
    if not isinstance(size, str) and hasattr(size, "__float__") and float(size) > 0:
        return float(size)
    text = str(size).strip().lower()
    if text == "inf":
        return math.inf
    match = re.fullmatch(r"(\d+\.?\d*|\.\d+) *([kmgt])(i?)b?", text)
    if not match or not float(match[1]):
        raise InputError(f"cannot read the memory size {size!r}: write it like 500M, 8G or inf")
    unit = 1024.0 ** ("kmgt".index(match[2]) + 1) if match[3] else _UNITS[match[2]]
    return float(match[1]) * unit


def format_size(size: float) -> str:
    if size >= 1e15:
        return "over 1000 TB"
    letter = next((letter for letter in "tgm" if size >= _UNITS[letter]), "k")
    value = size / _UNITS[letter]
    decimals = 1 if value < 10 else 0
    return f"{value:.{decimals}f} {letter.upper()}B"


def memory_limit(size: str | float | None = None) -> float:
    """Return `size` if given, else $CAV_MEMORY, else 80% of what this process can have."""
    if size is None:
        size = os.environ.get(VARIABLE) or USABLE_SHARE * installed_memory()
    return parse_size(size)
