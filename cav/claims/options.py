"""How claims are to be run."""

import re
import shlex
import sys
from dataclasses import dataclass, field

from cav.claims.plain_cases import Case, value_text

DEFAULT_SEED = 1


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options that can change a verdict. They are saved with the results."""

    max_n: int | None = None
    deep: bool = False
    modular: bool = False
    seed: int = DEFAULT_SEED
    only: dict[str, str] = field(default_factory=dict)
    """Run only the cases with these values, given as text."""

    def replay(self, target: str, case: Case) -> str:
        """Return the command that runs one case again."""
        words = ["cav", "check", target]
        for name, value in case.items():
            words += ["--case", f"{name}={value_text(value)}"]
        if self.deep:
            words.append("--deep")
        if self.modular:
            words.append("--modular")
        if self.max_n is not None:
            words += ["--max-n", str(self.max_n)]
        if self.modular or self.seed != DEFAULT_SEED:
            words += ["--seed", str(self.seed)]
        return " ".join(map(_quoted, words))


def _quoted(word: str) -> str:
    """Quote a word so that sh, cmd and PowerShell read it alike, if that can be done. cmd knows no single quotes."""
    if re.fullmatch(r"[\w+=:./-]+", word):
        return word
    if not re.search(r'["$`!%]|\\\\|\\$', word):
        return f'"{word}"'
    if sys.platform != "win32":
        return shlex.quote(word)
    return '"' + re.sub(r'(\\*)("|$)', lambda match: match[1] * 2 + match[2] * 2, word) + '"'
