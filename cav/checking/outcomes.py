"""Running one case, and summing up the cases of a claim. Local and distributed runs share both."""

import inspect
import random
import sysconfig
import traceback
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from types import CodeType
from typing import Any, Literal

import flint

from cav.checking.cases import key_of, plain, ranges_text
from cav.checking.options import Options
from cav.checking.relations import Evidence, judge, weakest
from cav.checking.results import About, Case, Result, Verdict, case_text
from cav.checking.variables import POINTS, Variables, error_bound
from cav.errors import CavError

PRECISION = 256
"""The bits of flint's balls while a claim runs."""
REDRAWS = 8

Status = Literal["running", "empty", "holds", "undecided", "refuted", "error", "timeout"]


@dataclass(frozen=True)
class Outcome:
    """What became of one case. It holds plain data only, so that it can pass between processes."""

    case: Case
    status: Status
    evidence: Evidence | None = None
    witness: dict[str, str] = field(default_factory=dict)
    message: str = ""
    notes: tuple[str, ...] = ()
    misprints: dict[str, dict[str, str] | None] = field(default_factory=dict)
    """For each erratum met, the witness against its printed form, or None if there was none."""

    @classmethod
    def of(cls, case: Case, status: Status, **fields: Any) -> "Outcome":
        return cls({name: plain(value) for name, value in case.items()}, status, **fields)

    @classmethod
    def raised(cls, case: Case, error: BaseException, file: Path, prefix: str = "") -> "Outcome":
        return cls.of(case, "error", message=prefix + explain(error, file))

    @property
    def is_final(self) -> bool:
        return self.status in ("refuted", "error", "timeout")


def explain(error: BaseException, file: Path) -> str:
    """Say what was raised, at the innermost line of the user's own code."""
    text = str(error) if isinstance(error, CavError) else f"{type(error).__name__}: {error}".removesuffix(": ")
    if isinstance(error, MemoryError):
        text = "ran out of memory"
    places = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
    if isinstance(error, SyntaxError):
        text = f"{type(error).__name__}: {error.msg}"
        places.append((error.filename or str(file), error.lineno or 1))
    for name, line in reversed(places):
        path = Path(name)
        if path == file or not (name.startswith("<") or is_library(path)):
            shown = path.relative_to(file.parent) if path.is_relative_to(file.parent) else path
            return f"{shown}:{line}: {text}"
    return text


def is_library(file: Path) -> bool:
    roots = [Path(__file__).parents[1], *(Path(sysconfig.get_path(kind)) for kind in ("stdlib", "purelib"))]
    return any(map(file.is_relative_to, roots)) or "site-packages" in file.parts


def run_case(function: Callable[..., Any], case: Case, options: Options, seed: str, file: Path) -> Outcome:
    """Run and judge one case. Its randomness depends on the seed and the case alone, so it can be replayed anywhere."""
    seed = f"{seed} {case_text(Outcome.of(case, 'running').case)}"
    held = redrawn = 0
    while True:
        variables = Variables(f"{seed} {held} {redrawn}" if options.modular else None)
        try:
            outcome = _judged(function, case, variables, seed)
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            if variables.prime and isinstance(error, ZeroDivisionError) and (redrawn := redrawn + 1) <= REDRAWS:
                continue
            return Outcome.raised(case, error, file, "cannot run modulo a prime: " if variables.prime else "")
        if outcome.evidence == "statistical":
            outcome = replace(outcome, notes=(*outcome.notes, f"seed {options.seed}"))
        if variables.prime and outcome.status == "refuted" and _takes_roots(inspect.unwrap(function).__code__):
            reason = "the sides differ, but a square root has no definite sign modulo a prime"
            outcome = replace(outcome, status="undecided", witness={"difference": reason})
        if variables.prime:
            evidence = outcome.evidence and weakest([outcome.evidence, "modular"])
            outcome = replace(outcome, evidence=evidence, notes=(*outcome.notes, error_bound(options.seed)))
        elif options.modular:
            return replace(outcome, notes=(*outcome.notes, "not run modulo a prime: it does not use `variables`"))
        if not variables.prime or outcome.status != "holds" or (held := held + 1) == POINTS:
            return outcome


def _judged(function: Callable[..., Any], case: Case, variables: Variables, seed: str) -> Outcome:
    supplied = {"variables": variables, "seed": random.Random(seed).getrandbits(63)}
    arguments = {name: supplied[name] for name in inspect.signature(function).parameters if name in supplied}
    status: Status = "empty"
    evidence, witness = None, {}
    notes: dict[str, None] = {}
    misprints: dict[str, dict[str, str] | None] = {}
    met: Counter[str] = Counter()
    with flint.ctx.workprec(PRECISION):
        for found in judge(function(**arguments | case), variables):
            # With cases, an identity is shown for the listed ones only.
            evidence = weakest([evidence, found.evidence, "exact" if case else None])
            notes[found.note] = None
            shown = found.witness | _point(variables)
            if found.erratum is not None:
                met[found.erratum] += 1
                misprints[f"{found.erratum}{met[found.erratum]}"] = shown if found.holds is False else None
            elif found.holds is False:
                status, witness = "refuted", shown
                break
            elif status != "undecided":
                status, witness = ("holds", {}) if found.holds else ("undecided", shown)
    return Outcome.of(
        case, status, evidence=evidence, witness=witness, notes=tuple(filter(None, notes)), misprints=misprints
    )


def _takes_roots(code: CodeType) -> bool:
    return "sqrt" in code.co_names or any(_takes_roots(each) for each in code.co_consts if isinstance(each, CodeType))


def _point(variables: Variables) -> dict[str, str]:
    values = ", ".join(f"{name}={value}" for name, value in variables.point.items())
    return {"point": f"{values} modulo {variables.prime}"} if variables.prime else {}


class Tally:
    """Takes the outcomes of a claim in the order of its cases, and gives the verdict."""

    def __init__(self, about: About, options: Options, target: str | None) -> None:
        self.about, self._options, self._target = about, options, target
        self.current: Case = {}
        self.final: Outcome | None = None
        self._undecided: Outcome | None = None
        self._held: Case | None = None
        self._count = 0
        self._evidence: Evidence | None = None
        self._notes: dict[str, None] = {}
        self._values: dict[str, dict[Any, None]] = defaultdict(dict)
        self._misprints: dict[str, dict[str, Any] | None] = {}

    def add(self, outcome: Outcome) -> None:
        if self.final:
            return
        if outcome.status == "running":
            self.current = outcome.case
        elif outcome.is_final:
            self.final = outcome
        if outcome.status not in ("holds", "undecided", "refuted"):
            return
        self._count += 1
        self._evidence = weakest([self._evidence, outcome.evidence])
        self._notes |= dict.fromkeys(outcome.notes)
        for name, value in outcome.case.items():
            self._values[name][key_of(value)] = None
        for key, witness in outcome.misprints.items():
            if not self._misprints.get(key):
                self._misprints[key] = None if witness is None else self._witness(outcome.case, witness)
        if outcome.status == "undecided":
            self._undecided = self._undecided or outcome
        elif outcome.status == "holds" and not self._undecided:
            self._held = outcome.case

    def result(self) -> Result:
        verdict, witness, message = self._decision()
        return Result(
            **vars(self.about),
            verdict=verdict,
            evidence=self._evidence,
            cases=self._count,
            scope=ranges_text(self._values),
            held=self._held,
            witness=witness,
            message=message,
            notes=list(self._notes),
        )

    def _decision(self) -> tuple[Verdict, dict[str, Any] | None, str]:
        if self.final and self.final.status == "refuted":
            return "refuted", self._witness(self.final.case, self.final.witness), ""
        if self.final:
            case = case_text(self.final.case or (self.current if self.current != self._held else {}))
            verdict: Verdict = "timeout" if self.final.status == "timeout" else "error"
            return verdict, None, self.final.message + (f" (at {case})" if case else "")
        if self._undecided:
            found = self._undecided.witness
            reason = [case_text(self._undecided.case), found.get("part"), found.get("difference")]
            return "undecided", None, ": ".join(filter(None, reason))
        if not self._count:
            return "error", None, "the claim has no case to check"
        if not all(self._misprints.values()):
            return "undecided", None, "the corrected form held, but no case refuted the printed form"
        if self._misprints:
            return "erratum", next(iter(self._misprints.values())), ""
        return "holds", None, ""

    def _witness(self, case: Case, witness: dict[str, str]) -> dict[str, Any]:
        replay = {"replay": self._options.replay(self._target, case)} if self._target else {}
        return {"case": case, **witness, **replay}
