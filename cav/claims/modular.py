"""One case under --modular: at random points, and exactly wherever that is called for and affordable."""

from dataclasses import replace

from cav.algebra.arithmetic import budget
from cav.algebra.values.residues import PRIME_BITS
from cav.claims.outcomes import Outcome
from cav.claims.relations.findings import weakest
from cav.claims.run_case import CaseRun
from cav.claims.variables import Variables
from cav.errors import TooLarge
from cav.set_ups import SetUps

POINTS = 2
DEGREE = 10**6
"""The stated error bound assumes no higher degree."""
REDRAWS = 8
"""So many times a point at which a denominator vanishes is replaced by another."""
LARGEST_ORDER = 10**9
"""Primes that are 1 modulo a larger order of roots of unity are too few to count as random."""
SMALLEST_CASES = 5
SMALL_WORK = 3 * 10**6
"""The first SMALLEST_CASES cases are run exactly too, if each takes no more than this, some hundredths of a second."""
LARGE_WORK = 10**8
"""What confirming a refutation may take, or a case that needs polynomials: seconds, and enough for Z_7 in x and t."""


def error_bound(seed: int) -> str:
    """State the Schwartz-Zippel bound, for primes of at least 2^(PRIME_BITS - 1)."""
    chance = (DEGREE / 2 ** (PRIME_BITS - 1)) ** POINTS
    return (
        f"seed {seed}, {POINTS} random points a case, each modulo its own random {PRIME_BITS}-bit prime; "
        f"a false case passes with probability below {chance:.0e}, assuming total degree at most {DEGREE}"
    )


def run_modular(case_run: CaseRun, number: int, seed: int) -> Outcome:
    """Run the case that has this number among those of its claim, from 0."""
    found = _run_at_points(case_run)
    if found.route == "exact":
        return _with_note(found, "not run modulo a prime: it does not use `variables`")
    if found.detour:
        return _run_exactly_instead(case_run, found)
    found = _with_note(
        replace(found, evidence=found.evidence and weakest([found.evidence, "modular"])), error_bound(seed)
    )
    refuted = found.status == "refuted"
    if not refuted and number >= SMALLEST_CASES:
        return found
    exact = _run_exactly(case_run, LARGE_WORK if refuted else SMALL_WORK)
    if exact is None and refuted:
        return _with_note(found, "the refutation was not confirmed exactly, which would take too long")
    if exact is None:
        return found
    if _decisions(exact) != _decisions(found):
        return replace(exact, route="contradicted", detour="the run modulo a prime gave another verdict")
    if refuted:
        witness = dict(exact.witness)
        if "point" in found.witness:
            witness["point"] = f"first found at {found.witness['point']}"
        return _with_note(replace(exact, route="both", witness=witness), "the refutation was confirmed exactly")
    return replace(found, route="both", misprints=exact.misprints, instance=exact.instance)


def _run_at_points(case_run: CaseRun) -> Outcome:
    """Run a case at each point in turn, while it holds. The outcome has a `detour` if residues do not suit the case."""
    held = redrawn = 0
    order, set_ups = 1, SetUps()
    while True:
        variables = Variables(f"{case_run.seed} {held} {redrawn}", order)
        with set_ups.run():
            outcome, error = case_run.run(variables)
        point = variables.point
        if point is None:
            return outcome
        if point.refused or point.needed_order > LARGEST_ORDER:
            reason = f"{point.refused or 'such a root of unity'} has no meaning modulo a prime"
            return Outcome(outcome.case, "undecided", "modular", route="points", detour=reason)
        if point.needed_order != order:
            order = point.needed_order
        elif isinstance(error, ZeroDivisionError) and redrawn < REDRAWS:
            redrawn += 1
        elif error:
            return replace(outcome, route="points", detour=f"it cannot run modulo a prime ({outcome.message})")
        elif outcome.evidence == "asserted":
            return Outcome(
                outcome.case, "undecided", "modular", route="points", detour="a bool cannot be judged modulo a prime"
            )
        elif outcome.status == "holds" and held + 1 < POINTS:
            held += 1
        else:
            return replace(outcome, route="points")


def _run_exactly_instead(case_run: CaseRun, found: Outcome) -> Outcome:
    """Run exactly a case that residues do not suit."""
    if exact := _run_exactly(case_run, LARGE_WORK):
        return replace(exact, detour=found.detour)
    reason = f"{found.detour}, and the case is too large to be run exactly in its place: leave out --modular"
    return replace(found, witness={"difference": reason}, detour="")


def _run_exactly(case_run: CaseRun, work: int) -> Outcome | None:
    """Return the outcome of an exact run, or None if it would take more work than this."""
    with budget.limited_to(work) as account:
        outcome, error = case_run.run(Variables())
    return None if account.overdrawn or isinstance(error, TooLarge | MemoryError) else outcome


def _decisions(outcome: Outcome) -> tuple[str, list[str]]:
    refuted_forms = [] if outcome.is_final else [name for name, witness in outcome.misprints.items() if witness]
    return outcome.status, refuted_forms


def _with_note(outcome: Outcome, note: str) -> Outcome:
    return replace(outcome, notes=(*outcome.notes, note))
