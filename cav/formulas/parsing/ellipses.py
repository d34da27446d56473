r"""What an ellipsis stands for, as in x_1, \dots, x_n or (1-q)(1-q^2) \cdots (1-q^n).

One of the terms beside the dots serves as a pattern. Its *slots* are the numbers and names in it, taken as sums such as
n - 1. Each printed term must fit the pattern, each slot must move in equal steps, and all that move must agree on the
number of terms. The step is that between the terms before the dots, and otherwise 1 or -1.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import takewhile
from typing import NamedTuple, cast

from cav.errors import InputError
from cav.formulas.affine import Affine
from cav.formulas.problems import NeedsBinding, error_at
from cav.formulas.tree import (
    NOWHERE,
    ONE,
    ZERO,
    Apply,
    Bound,
    Index,
    Loop,
    Node,
    Numeral,
    all_nodes,
    apply,
    arguments_of,
    children,
    with_children,
)
from cav.tex.tokens import SourcePosition

WIDEST = 3
"""So many factors or items may make up one term, as the two in x_1 y_1 ... x_n y_n do."""
COUNTER = "#"
"""The index of an ellipsis, which no printed name can be."""


class Slot(NamedTuple):
    value: Affine
    is_subscript: bool


class SlotMode(NamedTuple):
    takes_whole_subscripts: bool
    is_in_subscript: bool = False


_INSIDE_SUBSCRIPTS, _WHOLE_SUBSCRIPTS = SlotMode(False), SlotMode(True)


class Progression(NamedTuple):
    loop: Loop
    before: int
    after: int
    """How many of the printed terms on each side of the dots it stands for."""


def with_ellipses(operation: str, terms: Sequence[Node | SourcePosition]) -> list[Node]:
    """Return terms in which each ellipsis, given by its place, has become one loop with the terms that it continues."""
    done: list[Node] = []
    floor = place = 0  # An ellipsis does not continue an earlier one.
    while place < len(terms):
        term, place = terms[place], place + 1
        if isinstance(term, SourcePosition):
            ahead = takewhile(lambda each: not isinstance(each, SourcePosition), terms[place : place + WIDEST])
            found = progression(operation, done[floor:], cast(list[Node], list(ahead)), term)
            done[len(done) - found.before :] = [found.loop]
            floor, place = len(done), place + found.after
        else:
            done.append(term)
    return done


def progression(operation: str, before: Sequence[Node], after: Sequence[Node], origin: SourcePosition) -> Progression:
    """Return the "sum", "prod" or "list" that the dots between some terms stand for."""
    widest = min(WIDEST, len(before), len(after))
    for width in range(widest, 0, -1):
        blocks = [before[end - width : end] for end in range(len(before), width - 1, -width)]
        if any(_are_consecutive(first, second) for first, second in zip(blocks[0], blocks[0][1:], strict=False)):
            continue
        terms, last = [_block(operation, block) for block in blocks], _block(operation, after[:width])
        for pattern in (last, terms[0]):
            # The subscripts of x_{i_1} ... x_{i_k} have slots inside, and those of x_1 ... x_{m_1} are slots.
            for mode in (_INSIDE_SUBSCRIPTS, _WHOLE_SUBSCRIPTS):
                if found := _fit(operation, pattern, mode, terms, last, origin):
                    return Progression(found[0], found[1] * width, width)
    raise _unclear(origin, "cav sees no pattern in the terms on both sides of these dots")


def _unclear(origin: SourcePosition, problem: str) -> InputError:
    return error_at(origin, f"{problem}: print the second term too, or bind the whole piece", NeedsBinding)


def _block(operation: str, parts: Sequence[Node]) -> Node:
    return parts[0] if len(parts) == 1 else apply("mul" if operation == "prod" else "items", NOWHERE, *parts)


def _are_consecutive(first: Node, second: Node) -> bool:
    slots = _slots(first, second, _INSIDE_SUBSCRIPTS), _slots(second, second, _INSIDE_SUBSCRIPTS)
    if not (slots[0] and slots[1] and (steps := _steps(slots[0], slots[1]))):
        return False
    of_subscripts = [step for step, slot in zip(steps, slots[0], strict=True) if slot.is_subscript]
    return not of_subscripts or any(of_subscripts)  # x_1 and x_1^{-1} belong to one term.


def _steps(first: Sequence[Slot], second: Sequence[Slot]) -> list[Fraction] | None:
    """Return how the slots move from one term to the next, if they do so by numbers."""
    gaps = [b.value - a.value for a, b in zip(first, second, strict=True)]
    is_step = not any(gap.coefficients for gap in gaps) and any(gap.constant for gap in gaps)
    return [gap.constant for gap in gaps] if is_step else None


def _fit(
    operation: str, pattern: Node, mode: SlotMode, terms: Sequence[Node], last: Node, origin: SourcePosition
) -> tuple[Loop, int] | None:
    """Return the loop and how many of the terms before the dots it takes. They are given from the dots backwards."""
    start, end = _slots(terms[0], pattern, mode), _slots(last, pattern, mode)
    if start is None or end is None or start == end:
        return None
    steps, taken = None, 1
    for term in terms[1:]:
        earlier = _slots(term, pattern, mode)
        if earlier is None or not (step := _steps(earlier, start)):
            break
        if steps not in (None, step):
            raise error_at(origin, "the terms before these dots do not go in equal steps", NeedsBinding)
        steps, start, taken = step, earlier, taken + 1
    gaps = [b.value - a.value for a, b in zip(start, end, strict=True)]
    is_step_printed = steps is not None
    steps = steps or [Fraction(_direction(gap)) for gap in gaps]
    counts = [gap * (1 / step) for gap, step in zip(gaps, steps, strict=True) if step]
    if any(gap != _NOTHING for gap, step in zip(gaps, steps, strict=True) if not step):
        return None
    if any(count != counts[0] for count in counts) or not counts[0].is_whole:
        return None
    count, moving = counts[0], [slot for slot, step in zip(start, steps, strict=True) if step]
    if not any(slot.is_subscript for slot in moving) and not all(map(_is_linear, count.coefficients)):
        return None  # 1 + 4 + ... + n^2 does not go in steps of 3.
    is_opaque = any(slot.value != slot.value.in_names() for slot in moving)
    if (is_opaque and count.constant >= 0) or (not count.coefficients and count.constant < 2):
        return None  # Dots that stand for no term, or that lead from one unknown entry to another.
    if not is_step_printed and _may_have_longer_steps(count, moving):
        raise _unclear(origin, "the step of these dots is not clear")
    is_direction_clear = is_step_printed or count.constant < 0 or all(c > 0 for c in count.coefficients.values())
    is_whole = moving[0].is_subscript or not moving[0].value.coefficients
    first = moving[0].value if is_whole and next(filter(None, steps)) == 1 else _NOTHING
    counter = Index(COUNTER * (1 + sum(isinstance(node, Loop) for node in all_nodes(pattern))))
    position = Affine.of(counter) - first
    body = _filled(pattern, (position * step + slot.value for slot, step in zip(start, steps, strict=True)), mode)
    if operation == "sum" and (items := arguments_of(body, "items")):
        body = apply("add", NOWHERE, *items)
    run = apply("run" if is_direction_clear else "rising run", origin, first.as_node(), (first + count).as_node())
    return Loop(operation, (counter.key,), (apply("in", origin, counter, run),), body, origin), taken


_NOTHING = Affine.of(ZERO)


def _direction(gap: Affine) -> int:
    if not gap.coefficients:
        return (gap.constant > 0) - (gap.constant < 0)
    return -1 if all(each < 0 for each in gap.coefficients.values()) else 1


def _is_linear(node: Node) -> bool:
    return isinstance(node, Bound | Index) or bool(arguments_of(node, "entry", "part", "size", "count"))


def _may_have_longer_steps(count: Affine, moving: Sequence[Slot]) -> bool:
    """(1 - q^2) ... (1 - q^{2n}) may have n factors or 2n - 1. Subscripts from 0 or 1 go in steps of 1."""
    if any(slot.is_subscript and slot.value in (_NOTHING, Affine.of(ONE)) for slot in moving):
        return False
    return bool(count.coefficients) and math.gcd(*map(int, (count.constant, *count.coefficients.values()))) > 1


def _is_slot(pattern: Node, mode: SlotMode = _INSIDE_SUBSCRIPTS) -> bool:
    form = Affine.of(pattern)
    return all(mode) or form == form.in_names()


def _slots(term: Node, pattern: Node, mode: SlotMode) -> list[Slot] | None:
    """Return what a term has in each slot of a pattern, or None if it does not fit."""
    if _is_slot(pattern, mode):
        return [Slot(Affine.of(term), mode.is_in_subscript)] if _is_slot(term, mode) else None
    for parts in _as_parts_of(term, pattern):
        found = [_slots(*each) for each in zip(parts, _parts(pattern), _modes(pattern, mode), strict=True)]
        if all(each is not None for each in found):
            return [slot for each in found for slot in each or ()]
    return None


def _parts(pattern: Node) -> tuple[Node, ...]:
    """Return the children. Those of a sum are its plain terms as one, and then each of the others."""
    if not arguments_of(pattern, "add"):
        return children(pattern)
    plain = [term for term in children(pattern) if _is_slot(term)]
    others = [term for term in children(pattern) if term not in plain]
    return (apply("add", NOWHERE, ZERO, *plain), *others)


def _modes(pattern: Node, mode: SlotMode) -> list[SlotMode]:
    """Return the mode for each part of a pattern."""
    later = mode._replace(is_in_subscript=True) if arguments_of(pattern, "entry", "part") else mode
    return [later if place else mode for place in range(len(_parts(pattern)))]


def _as_parts_of(term: Node, pattern: Node) -> Iterator[tuple[Node, ...]]:
    """Yield the ways to write a term with the operation of a pattern: q is q^1, 1 is q^0, and a is a times 1."""
    own = _parts(pattern)
    operation = pattern.operation if isinstance(pattern, Apply | Loop) else ""
    if operation == "add":
        parts = _parts(term if arguments_of(term, "add") else apply("add", NOWHERE, term))
        if len(parts) == len(own):
            yield parts
        elif len(own) == 2 and len(parts) == 1:  # 1 - q is 1 - q^1, though q is a plain term.
            terms = arguments_of(term, "add") or (term,)
            yield apply("add", NOWHERE, ZERO, *terms[:-1]), terms[-1]
        return
    if isinstance(term, Apply | Loop) and with_children(term, own) == pattern and len(children(term)) == len(own):
        yield children(term)
    if operation == "power":
        is_constant_exponent = isinstance(own[1], Numeral) or own[0] == own[1]
        if term == ONE and is_constant_exponent:
            yield ONE, ONE if own[0] == own[1] else own[1]
        yield from _as_power(term, *own)
        yield (own[0], ZERO) if term == ONE else (term, ONE)
    elif operation == "div":
        yield term, ONE
    elif operation == "mul":
        factors = arguments_of(term, "mul") or (term,)
        if len(factors) == len(own) - 1:
            ways = [(*factors[:place], ONE, *factors[place:]) for place in range(len(own))]
            yield from sorted(ways, key=lambda way: -sum(map(_have_one_base, way, own)))
        elif term == ONE:
            yield (ONE,) * len(own)


def _as_power(term: Node, base: Node, exponent: Node) -> Iterator[tuple[Node, Node]]:
    """Yield 2^3 for an 8 that is to fit 2^n or n^3."""
    if not (isinstance(term, Numeral) and 1 < term.value < 2**53):
        return
    if isinstance(base, Numeral) and not isinstance(exponent, Numeral) and base.value >= 2:
        if base.value ** (logarithm := round(math.log(term.value, base.value))) == term.value:
            yield base, Numeral(logarithm)
    elif isinstance(exponent, Numeral) and not isinstance(base, Numeral) and exponent.value in range(2, 53):
        root = round(term.value ** (1 / exponent.value))
        if root**exponent.value == term.value:
            yield Numeral(root), exponent


def _have_one_base(first: Node, second: Node) -> bool:
    bases = [(arguments_of(node, "power") or (node,))[0] for node in (first, second)]
    return bases[0] == bases[1]


def _filled(pattern: Node, values: Iterator[Affine], mode: SlotMode) -> Node:
    """Return a pattern with new values in its slots."""
    if _is_slot(pattern, mode):
        return next(values).as_node()
    parts = [_filled(part, values, inner) for part, inner in zip(_parts(pattern), _modes(pattern, mode), strict=True)]
    if arguments_of(pattern, "add") and parts[0] == ZERO:
        del parts[0]
    return with_children(pattern, tuple(parts))
