"""From the outcomes of a claim's cases to its result. Local and distributed runs share this."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import Any

from cav.algebra.equality.power_series import degrees_in
from cav.claims.diagnostics.unreturned import CallSite
from cav.claims.options import Options
from cav.claims.outcomes import Outcome
from cav.claims.plain_cases import Case, case_text, key_of, ranges_text
from cav.claims.relations.findings import WARNING, Empty, Evidence, PrintedFormula, weakest
from cav.claims.results import About, Result, Verdict, with_degrees
from cav.markup import in_plain, prose

MOST_EMPTY_PARTS = 5
"""So many are named in the notes."""
MOST_FORMULAS = 20
"""A statement is made of the formulas that were checked as printed, if there are at most so many."""
FEW_VALUES = 4
LONGEST_CASE = 30
"""An instance is shown only if its case has at most so many characters."""
_NUMBER = re.compile(r"(?<= )(\d+(?:\.\d+)?(?:e[-+]\d+)?)\b")


def _merge_notes(notes: Iterable[str]) -> list[str]:
    """Join the notes that differ only in their numbers.

    >>> _merge_notes(["tolerance 0.2 at level 1e-06", "seed 1", "tolerance 0.05 at level 1e-06"])
    ['tolerance 0.05 to 0.2 at level 1e-06', 'seed 1']
    """
    groups = defaultdict(list)
    for note in notes:
        pieces = [note] if note.startswith(WARNING) else _NUMBER.split(note)
        groups[tuple(pieces[::2])].append(pieces[1::2])
    merged = []
    for texts, rows in groups.items():
        spans = [dict.fromkeys([min(column, key=float), max(column, key=float)]) for column in zip(*rows, strict=True)]
        merged.append("".join(text + " to ".join(span) for text, span in zip(texts, [*spans, {}], strict=True)))
    return merged


def _join_formulas(formulas: list[str]) -> str:
    distinct = dict.fromkeys(formulas)
    return r", \quad ".join(distinct) if len(distinct) <= MOST_FORMULAS else ""


class _Scope:
    """Some cases: how many, and the values that each parameter takes in them."""

    def __init__(self) -> None:
        self.count = 0
        self._values: dict[str, dict[int | str, None]] = defaultdict(dict)

    def add(self, case: Case) -> None:
        self.count += 1
        for name, value in case.items():
            self._values[name][key_of(value)] = None

    def __str__(self) -> str:
        return ranges_text(self._values)

    def ends(self) -> dict[str, list[str]]:
        """Return each parameter's first and last value, or all of them if they are few."""
        return {
            name: list(map(str, taken if len(taken) <= FEW_VALUES else (next(iter(taken)), next(reversed(taken)))))
            for name, taken in self._values.items()
        }

    def after(self, text: str) -> str:
        """Return the text followed by the cases, if the claim has any."""
        cases = str(self) + (f" ({self.count} cases)" if len(self._values) > 1 and self.count > 1 else "")
        return f"{text}: {cases}" if cases else text


class Tally:
    """Takes the outcomes of a claim in the order of its cases, and gives the verdict."""

    def __init__(self, about: About, options: Options, target: str | None) -> None:
        self.about, self._options, self._target = about, options, target
        self.current: Case = {}
        self.final: Outcome | None = None
        self._undecided: Outcome | None = None
        self._undecided_cases = _Scope()
        self._held: Case | None = None
        self._evidence: Evidence | None = None
        self._notes: dict[str, None] = {}
        self._misprints: dict[str, dict[str, Any] | None] = {}
        self._judged, self._empty, self._both_ways = _Scope(), _Scope(), _Scope()
        self._detours: dict[str, _Scope] = defaultdict(_Scope)
        self._empty_parts: dict[Empty, _Scope] = defaultdict(_Scope)
        self._unreached: frozenset[CallSite] | None = None
        self._instance: dict[str, Any] | None = None
        self._formula = ""
        self._as_printed: dict[PrintedFormula, None] = {}
        self._is_all_as_printed = self._is_vacuous = True
        self._routes: set[str] = set()
        self._has_state = False
        """The latest case may depend on those before it, and so cannot be replayed alone."""
        self.reused = _Scope()
        """The cases whose outcomes came from a saved run."""

    @property
    def count(self) -> int:
        """The number of cases that have an outcome."""
        return self._judged.count + self._undecided_cases.count + self._empty.count

    def progress(self) -> str:
        """Say what has held, in a claim that has not ended."""
        return "" if self._undecided or self.final else with_degrees(str(self._judged), degrees_in(self._notes))

    def add(self, outcome: Outcome) -> None:
        if self.final:
            return
        self._has_state |= bool(outcome.shared_state)
        if outcome.is_reused:
            self.reused.add(outcome.case)
        if outcome.route == "points" and "contradicted" in self._routes and outcome.status in ("holds", "refuted"):
            reason = "in a smaller case, the run modulo a prime did not agree with the exact one: leave out --modular"
            outcome = replace(outcome, status="undecided", witness={"difference": reason}, misprints={}, notes=())
        self._notes |= dict.fromkeys(outcome.notes)
        if outcome.status == "running":
            self.current = outcome.case
        elif outcome.is_final:
            self.final = outcome
        if outcome.status in ("empty", "holds", "undecided", "refuted"):
            self._count(outcome)

    def _count(self, outcome: Outcome) -> None:
        self._unreached = outcome.unreached if self._unreached is None else self._unreached & outcome.unreached
        for part in outcome.empties:
            self._empty_parts[part].add(outcome.case)
        if outcome.status == "empty":
            self._empty.add(outcome.case)
            return
        if outcome.status == "undecided":
            self._undecided_cases.add(outcome.case)
        else:
            self._judged.add(outcome.case)
            self._evidence = weakest([self._evidence, outcome.evidence])
        self._as_printed |= dict.fromkeys(outcome.as_printed)
        self._is_all_as_printed &= outcome.is_all_as_printed
        self._is_vacuous &= outcome.is_vacuous
        self._routes.add(outcome.route)
        if outcome.route == "both":
            self._both_ways.add(outcome.case)
        if outcome.detour:
            self._detours[outcome.detour].add(outcome.case)
        for key, witness in outcome.misprints.items():
            if not self._misprints.get(key):
                self._misprints[key] = None if witness is None else self._witness(outcome.case, witness)
        if outcome.status == "undecided":
            self._undecided = self._undecided or outcome
        elif outcome.status == "holds" and not self._undecided:
            self._held = outcome.case
            self._consider_instance(outcome)
        self._formula = outcome.formula

    def _consider_instance(self, outcome: Outcome) -> None:
        """Keep the longest instance that is short enough to show, since the smallest cases are often trivial."""
        is_as_long = len(outcome.instance.get("left", "")) >= len((self._instance or {}).get("left", ""))
        if outcome.instance and is_as_long and len(case_text(outcome.case)) <= LONGEST_CASE:
            self._instance = {"case": outcome.case, **outcome.instance}

    def result(self) -> Result:
        verdict, witness, message = self._decision()
        evidence = self._evidence or (self._undecided.evidence if self._undecided else None)
        return Result(
            **vars(self._about_what_was_checked()),
            as_printed=list(map(asdict, self._as_printed)),
            verdict=verdict,
            # Only a claim that passes is called proved. A witness is one exact case.
            evidence="exact" if evidence == "proved" and verdict not in ("holds", "erratum") else evidence,
            cases=self._judged.count,
            scope=str(self._judged),
            ends=self._judged.ends(),
            through_degree=degrees_in(self._notes),
            instance=None if self._formula else self._instance,  # The formula shows the same two sides.
            held=self._held,
            witness=witness,
            message=message,
            notes=[*_merge_notes(self._notes), *self._notes_on_routes(), *self._notes_on_omissions()],
        )

    def _about_what_was_checked(self) -> About:
        """Formulas that were checked as printed replace the claim's own texts, which nothing checks."""
        stated = [each.latex for each in self._as_printed if not each.is_misprint]
        misprints = [each.latex for each in self._as_printed if each.is_misprint]
        statement = self.about.statement or self._formula
        if self._is_all_as_printed or not statement:
            statement = _join_formulas(stated) or statement
        return replace(self.about, statement=statement, printed=_join_formulas(misprints) or self.about.printed)

    def _decision(self) -> tuple[Verdict, dict[str, Any] | None, str]:
        if self.final and self.final.status == "refuted":
            return "refuted", self._witness(self.final.case, self.final.witness), ""
        if self.final:
            case = case_text(self.final.case or (self.current if self.current != self._held else {}))
            verdict: Verdict = "timeout" if self.final.status == "timeout" else "error"
            return verdict, None, self.final.message + (f" (at {case})" if case else "")
        if self._undecided:
            found = self._undecided.witness
            reason = [case_text(self._undecided.case), in_plain(prose(found.get("part", ""))), found.get("difference")]
            return "undecided", None, ": ".join(filter(None, reason))
        if not self._judged.count:
            return "error", None, "the claim has no case to check"
        if not all(self._misprints.values()):
            return "undecided", None, "the corrected form held, but no case refuted the printed form"
        if self._misprints:
            return "erratum", next(iter(self._misprints.values())), ""
        return "holds", None, ""

    def _witness(self, case: Case, witness: dict[str, str]) -> dict[str, Any]:
        replay = {"replay": self._options.replay(self._target, case, alone=not self._has_state)} if self._target else {}
        return {"case": case, **witness, **replay}

    def _notes_on_routes(self) -> list[str]:
        notes = [scope.after(f"run exactly instead, since {reason}") for reason, scope in self._detours.items()]
        if self._both_ways.count:
            notes.append(self._both_ways.after("also run exactly"))
        elif self._routes == {"points"}:
            notes.append("no case was small enough to be run exactly too")
        return notes

    def _notes_on_omissions(self) -> list[str]:
        """Say what the claim's text promises and its run did not check."""
        notes = [self._undecided_cases.after("undecided")] if self._undecided_cases.count > 1 else []
        for part, scope in list(self._empty_parts.items())[:MOST_EMPTY_PARTS]:
            name = f'the part "{part.part}"' if part.is_named else part.part
            if scope.count == self.count:
                notes.append(f"{WARNING if part.is_named else ''}{name} has nothing in it")
            else:
                notes.append(scope.after(f"{name} has nothing in it"))
        if len(self._empty_parts) > MOST_EMPTY_PARTS:
            notes.append(f"{len(self._empty_parts) - MOST_EMPTY_PARTS} more parts have nothing in them")
        if self._empty.count and self._judged.count:
            notes.append(self._empty.after("not counted, since there was nothing to check"))
        if self.final or not self._judged.count:  # What was not reached may have come later.
            return notes
        for site in sorted(self._unreached or ()) if not self._options.only else ():
            notes.append(
                f"{WARNING}{site} was never reached: is there nothing in its loop, or was an iterator used up?"
            )
        if self._is_vacuous:
            notes.append(f"{WARNING}no configuration fits the boundary, and so every case compared 0 with 0")
        if self.about.printed and not self._misprints:
            notes.append(f"{WARNING}printed= was not checked, since the claim returns no Erratum")
        return notes
