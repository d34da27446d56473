r"""Which names under a sum are its indices, and which of them have a range that is printed.

In \prod_{1 \le i < j \le n} they are i and j. In \prod_{j \ne i} it is j alone if i is known, and otherwise both.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from cav.errors import InputError
from cav.formulas.bindings import key_of
from cav.formulas.layout.boxes import ROUND, BoxRow, Form, MathBox, all_boxes, contains, enclosed, split_at
from cav.formulas.layout.parts import are_neighbors
from cav.formulas.parsing.conditions import sides_and_signs
from cav.formulas.parsing.context import Context
from cav.formulas.parsing.lists import DOTS
from cav.formulas.problems import NeedsBinding, error_at
from cav.formulas.tree import FAMILY, Apply, Index, Loop, Node, Numeral, arguments_of, children, free_indices

DECLARING = ("=", r"\in", r"\notin", r"\vdash", r"\subset", r"\subseteq", "|", r"\mid")
"""What stands alone in front of one of these signs is an index."""


def names_in(side: BoxRow) -> list[MathBox]:
    """Return the names if a side is nothing but a name, or several with commas, in brackets or not."""
    pieces = split_at(enclosed(side, ROUND) or side, ",")
    is_list = all(len(piece) == 1 and piece[0].is_name and piece[0].form is not Form.WORD for piece in pieces)
    return [piece[0] for piece in pieces] if is_list and not any(piece[0].sup for piece in pieces) else []


def find_indices(context: Context, operation: str, statements: Sequence[BoxRow]) -> list[str]:
    found: list[str] = []
    for statement in statements:
        found += [family for family in dict.fromkeys(_families(context, statement)) if family not in found]
    for statement in statements:
        sides, signs = sides_and_signs(tuple(box for box in statement if not box.is_word("odd", "even", "is")))
        if not signs or (len(signs) == 1 and signs[0].text in DECLARING):
            new = _declared(context, names_in(sides[0]), sides[1:], signs, found)
        else:
            new = _in_chain(context, operation, sides, signs, found)
        found += [key for box in new if (key := key_of(box)) not in found and key_of(box.stem) + FAMILY not in found]
    without_subscripts = tuple(box.stem for statement in statements for box in statement)
    letters = [box for box in all_boxes(without_subscripts) if box.is_letter]
    for box in letters:
        key = key_of(box.stem)
        if key in context.signature.ranges and not context.is_known(box.stem) and {key, key + FAMILY}.isdisjoint(found):
            found.append(key)
    found = found or _in_first_side(context, statements[0])
    return found + _repeated_with(context, operation, statements, found)


def _repeated_with(context: Context, operation: str, statements: Sequence[BoxRow], found: list[str]) -> list[str]:
    r"""Return the j of a second \prod_{i<j}. A range that uses one index of a sign anew cannot lie inside that sign."""
    ended = {key for index in map(context.index, found) if index for key in index.siblings}
    more: list[str] = []
    for statement in statements if ended else ():
        sides, signs = sides_and_signs(statement)
        is_declaring = len(signs) == 1 and signs[0].text in DECLARING
        for index in context.indices_in(statement):
            if index.name in found + more:
                continue
            if index.key in ended:
                if is_declaring:
                    raise error_at(signs[0].origin, _two_readings(index.name), NeedsBinding)
                more.append(index.name)
            elif [sign.text for sign in signs] in (["<"], [r"\le"]) and index.has_body:
                is_at_end = index.name in map(key_of, names_in(sides[1]))
                if is_at_end and index.name in context.signature.ranges and index.operation == operation:
                    if operation != "prod":
                        raise error_at(signs[0].origin, _two_readings(index.name), NeedsBinding)
                    more.append(index.name)
    return more


def _two_readings(name: str) -> str:
    return f"{name} may be the index of the earlier sign, or a new one: add brackets, or use another letter"


def _families(context: Context, statement: BoxRow) -> Iterator[str]:
    """Yield the k of k_1 + ... + k_r = n, or of 1 < k_1 < ... < k_r."""
    if contains(statement, {DOTS}):
        sides, _ = sides_and_signs(statement)
        boxes = [
            box for place, side in enumerate(sides) if place < max(len(sides) - 1, 1) or len(side) == 1 for box in side
        ]
        subscripted = [box for box in boxes if box.is_letter and box.sub]
        for box in subscripted:
            key = key_of(box.stem)
            role = context.role(key)
            is_twice = any(other.stem == box.stem and other.sub != box.sub for other in subscripted)
            if is_twice and (role is None or role.kind == "value"):
                yield key + FAMILY


def _declared(
    context: Context, names: list[MathBox], rest: list[BoxRow], signs: list[MathBox], found: list[str]
) -> list[MathBox]:
    """Return the indices in front of a sign such as =. After the first, a known name may be in a mere condition."""
    names = [box for box in names if not _is_entry(context, box, found)]
    if not found or not signs or (signs[0].text == "=" and [box.form for box in rest[0]] == [Form.NUMBER]):
        return names
    if context.signature.is_guess and signs[0].text in ("=", "|", r"\mid"):
        return []
    is_new = _is_repeating(context, found) or not _mentions(rest[0], found)
    is_definition = signs[0].text in ("=", "|", r"\mid", r"\notin")
    return [box for box in names if not context.is_known(box) or (is_new and not is_definition)]


def _is_entry(context: Context, box: MathBox, found: Sequence[str]) -> bool:
    """Say whether a name with a subscript is an entry of a list, and so no index of its own."""
    key = key_of(box.stem)
    role = context.role(key)
    is_list = key in found or (role is not None and role.kind != "value")
    return box.sub is not None and (is_list or (key in context.signature.ranges and box.text[0] == "\\"))


def _is_repeating(context: Context, found: Sequence[str]) -> bool:
    """Say whether this range has begun by using the index of an earlier one anew."""
    return any(map(context.index, found))


def _mentions(row: BoxRow, keys: Sequence[str]) -> bool:
    return any(box.is_name and {key_of(box), key_of(box.stem)} & set(keys) for box in all_boxes(row))


def _in_chain(
    context: Context, operation: str, sides: list[BoxRow], signs: list[MathBox], found: list[str]
) -> list[MathBox]:
    """Return the indices among the names that stand alone between the signs of a chain."""
    names = [[box for box in names_in(side) if not _is_entry(context, box, found)] for side in sides]
    candidates = [(place, box) for place, boxes in enumerate(names) for box in boxes if key_of(box) not in found]
    ends = (0, len(sides) - 1)
    unknown = [
        (place, box)
        for place, box in candidates
        if not context.is_known(box)
        and (place not in ends or len(names[place]) > 1 or _is_index_at_end(context, box, place, names, found))
    ]
    new_places = {place for place, _ in unknown}

    def is_known_name_new(place: int, box: MathBox) -> bool:
        if len(names[place]) > 1:
            return not found or _is_repeating(context, found) or place in new_places
        if place in ends:
            return bool({place - 1, place + 1} & new_places) and _is_known_end_new(
                context, operation, box, place, signs
            )
        is_between_new = {place - 1, place + 1} <= new_places
        if is_between_new and (len(sides) == 3 or signs[place - 1].text != signs[place].text):
            return False  # The k of 1 <= i <= k < j <= n.
        if new_places.difference(ends):
            return _is_known_inner_new(context, box, is_first=place == 1, is_between_new=is_between_new)
        return _is_repeating(context, found) or not _mentions(sides[0] + sides[-1], found)

    return [
        box
        for place, box in candidates
        if (place, box) in unknown or (context.is_known(box) and is_known_name_new(place, box))
    ]


def _is_index_at_end(context: Context, box: MathBox, place: int, names: list[list[MathBox]], found: list[str]) -> bool:
    """An unknown name at an end of a chain is an index. Before names are bound, it may as well be a bound such as n."""
    is_first = len(names) == 2 and not found and (place == 0 or not names[0])
    if not context.signature.is_guess:
        return (
            box.sub is None or is_first or key_of(box) in context.signature.ranges or (len(names) == 2 and place == 0)
        )
    neighbors = names[1] if place == 0 else names[-2]
    return is_first or (box.text not in "mn" and any(are_neighbors(box, other) for other in neighbors))


def _is_known_end_new(context: Context, operation: str, box: MathBox, place: int, signs: list[MathBox]) -> bool:
    r"""Decide on the i of \prod_{i<j}, where an outer i is known and j is not."""
    index, key = context.index(key_of(box)), key_of(box)
    is_written_first = place == 0 or signs[0].text in ("<", r"\le")
    if key not in context.signature.ranges or not is_written_first:
        return False
    if index is None:
        return True
    if not index.has_body:
        return False
    if index.operation == "sum":
        is_unclear = place == 0 and (not index.is_given or len(signs) == 1)
    else:
        is_unclear = place > 0 and operation != "prod"
    if is_unclear:
        raise error_at(box.origin, _two_readings(key), NeedsBinding)
    return index.operation != "sum"


def _is_known_inner_new(context: Context, box: MathBox, *, is_first: bool, is_between_new: bool) -> bool:
    r"""Decide on the k of \sum_{0 \le j \le k \le n}, where k is known and j is not."""
    index = context.index(key_of(box))
    may_have_ended = index and index.has_body and not is_between_new and (is_first or index.operation == "prod")
    if may_have_ended or key_of(box) in context.signature.ranges:
        return True
    raise _unclear(box)


def _unclear(box: MathBox) -> InputError:
    key = key_of(box)
    problem = f"{key} has a value already, and stands where a new index would"
    return error_at(box.origin, f"{problem}: name it in ranges to make it one, or bind the whole piece", NeedsBinding)


def _in_first_side(context: Context, statement: BoxRow) -> list[str]:
    r"""Return the indices of a range such as i + j = n or |\lambda| = n, or of one whose names are all known."""
    for side in sides_and_signs(statement)[0]:
        called = [box for box, after in pairwise(side) if after.is_bracket(ROUND)]
        letters = [box for box in all_boxes(side) if box.is_letter and box not in called]
        keys = [key_of(box.stem if box.text[0] == "\\" else box.without_superscript) for box in letters]
        unknown = [key for key in keys if key not in context.names and not context.index(key)]
        if keys:
            return list(dict.fromkeys(unknown or [key for key in keys if key not in context.names] or keys))
    return []


def unprinted(keys: Sequence[str], conditions: Sequence[Node]) -> list[str]:
    """Return the indices that the conditions leave with infinitely many values."""
    bounds: set[tuple[str, int]] = set()  # With 1 for an upper bound, and -1 for a lower one.
    for _ in range(2 * len(keys)):
        finite = {key for key in keys if {(key, 1), (key, -1)} <= bounds}
        for condition in conditions:
            bounds |= _new_bounds(condition, set(keys) - finite, bounds)
    return [key for key in keys if not {(key, 1), (key, -1)} <= bounds]


def _new_bounds(condition: Node, open_keys: set[str], bounds: set[tuple[str, int]]) -> set[tuple[str, int]]:
    if not isinstance(condition, Apply) or len(condition.arguments) != 2:
        return set()
    left, right = condition.arguments
    if condition.operation in ("in", "divides"):
        if least := arguments_of(right, "integers"):
            return {(key, -1) for key in free_indices(left) if least}
        is_finite = not free_indices(right) & open_keys and right != Apply("integers", ())
        return {(key, side) for key in free_indices(left) for side in (1, -1)} if is_finite else set()
    found = set()
    for sign in {"<": (1,), "<=": (1,), ">": (-1,), ">=": (-1,), "=": (1, -1)}.get(condition.operation, ()):
        terms = [*_signed(left, sign, open_keys), *_signed(right, -sign, open_keys)]  # Their sum is at most 0.
        for place, term in enumerate(terms):
            if term[1] and all((key, -side) in bounds for key, side in terms[:place] + terms[place + 1 :]):
                found.add(term)
    return found


def _signed(node: Node, sign: int, keys: set[str]) -> Iterator[tuple[str, int]]:
    """Yield the indices in a sum, each with the sign of its coefficient, or with 0 if it is not linear in it."""
    used = free_indices(node) & keys
    operation = node.operation if isinstance(node, Apply | Loop) else ""
    parts = [part for part in children(node) if free_indices(part) & keys]
    if isinstance(node, Index) or (operation in ("entry", "every") and isinstance(children(node)[0], Index)):
        yield from ((key, sign if isinstance(node, Index) or key.endswith(FAMILY) else 0) for key in used)
    elif (
        operation in ("add", "neg", "list", "sum")
        or (operation == "mul" and len(parts) == 1)
        or (operation == "div" and isinstance(children(node)[1], Numeral))
    ):
        for part in parts * (2 if operation == "sum" else 1):
            yield from _signed(part, -sign if operation == "neg" else sign, keys)
    else:
        yield from ((key, 0) for key in used)
