"""How claims are to be run."""

import re
import shlex
import sys
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from cav.algebra.arithmetic.kinds import whole_number
from cav.claims.plain_cases import Case, plain, value_text
from cav.errors import InputError

DEFAULT_SEED = 1
ALTERNATIVE = " or "


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options that can change a verdict. They are saved with the results."""

    max_n: int | None = None
    deep: bool = False
    modular: bool = False
    seed: int = DEFAULT_SEED
    only: dict[str, str] = field(default_factory=dict)
    """Run only the cases with these values, given as text. ALTERNATIVE separates several for one parameter."""
    reach: bool = False
    """Take n past its declared range, until the time is up."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "seed", whole_number("the seed", self.seed))
        if self.max_n is not None:
            object.__setattr__(self, "max_n", whole_number("max_n", self.max_n))

    def replay(self, target: str, case: Case, *, alone: bool = True) -> str:
        """Return the command that runs a case again: alone, or after the same cases as in this run."""
        words = ["cav", "check", target]
        for name, text in ({name: value_text(value) for name, value in case.items()} if alone else self.only).items():
            words += ["--case", f"{name}={text}"]
        max_n = case["n"] if self.reach and alone and type(case.get("n")) is int else self.max_n
        if self.reach and not alone:
            words += ["--reach", "inf"]
        if self.deep:
            words.append("--deep")
        if self.modular:
            words.append("--modular")
        if max_n is not None:
            words += ["--max-n", str(max_n)]
        if self.modular or self.seed != DEFAULT_SEED:
            words += ["--seed", str(self.seed)]
        return " ".join(map(_quote, words))


def selected_cases(given: Mapping[str, object] | Iterable[str] | str) -> dict[str, str]:
    """Return `Options.only` for texts such as "n=5", or for a dict of values.

    >>> selected_cases(["n=1", "n = 3..5"]), selected_cases({"n": range(2), "shape": (2, 1)})
    ({'n': '1 or 3..5'}, {'n': '0 or 1', 'shape': '(2,1)'})
    """
    if isinstance(given, Mapping):
        several = {name: value if isinstance(value, range) else [value] for name, value in given.items()}
        given = [f"{name}={value_text(plain(value))}" for name, values in several.items() for value in values]
        if not all(values for values in several.values()):
            raise InputError("a range under case= is empty")
    texts = defaultdict(list)
    for text in [given] if isinstance(given, str) or not isinstance(given, Iterable) else given:
        name, sign, value = str(text).partition("=")
        if not (name.strip() and sign):
            raise InputError("--case takes NAME=VALUE, such as --case n=5")
        texts[name.strip()].append(value.strip())
    return {name: ALTERNATIVE.join(values) for name, values in texts.items()}


def _quote(word: str) -> str:
    """Quote a word so that sh, cmd and PowerShell read it alike, if that can be done. cmd knows no single quotes."""
    if re.fullmatch(r"[\w+=:./-]+", word):
        return word
    if not re.search(r'["$`!%]|\\\\|\\$', word):
        return f'"{word}"'
    if sys.platform != "win32":
        return shlex.quote(word)
    return '"' + re.sub(r'(\\*)("|$)', lambda match: match[1] * 2 + match[2] * 2, word) + '"'
