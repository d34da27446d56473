"""Reading the arguments of `Model.on`: the size and the shape of a grid, and its four sides."""

from collections.abc import Callable, Iterable, Mapping, Set
from contextlib import suppress
from functools import partial
from itertools import islice, pairwise
from typing import Any

from cav.algebra.arithmetic.kinds import whole_number
from cav.algebra.equality.descriptions import describe
from cav.errors import InputError, TooLarge
from cav.lattice.shapes.boundaries import LabelReader, Periodic, Turns, TurnWeights, read_turn, read_weighted_edge
from cav.lattice.shapes.grid_layout import FACING, SIDES, GridLayout, Position
from cav.lattice.shapes.labels import EAST, FREE, WEST, Among, Free, Label, Labels, label_text
from cav.lattice.shapes.rectangle import Rectangle, Side
from cav.lattice.shapes.wiring import EdgeEnd, ModelRule, NodeName

NamedSize = tuple[str, int | None]
"""A size, after the words that name its source in an error."""

LONGEST_SIDE = 10_001
MOST_MODELS = 10**5
"""A grid with a model for each position may have so many."""
_USE_A_LIST = "to give a label for each edge, use a list"


def read_layout(sides: Mapping[str, object], sizes: Mapping[str, list[NamedSize]], shape: object) -> GridLayout:
    """`sizes` has, for "rows" and for "columns", the sources of that size other than the sides and the shape."""
    lengths = None if shape is None else _shape(shape)
    if lengths:
        of_shape = {"rows": len(lengths), "columns": lengths[0]}
        sizes = {noun: [*others, ("the shape has", of_shape[noun])] for noun, others in sizes.items()}
    rows = _size("rows", {"west": sides["west"], "east": sides["east"]}, sizes["rows"])
    columns = _size("columns", {"south": sides["south"], "north": sides["north"]}, sizes["columns"])
    layout = GridLayout.of_shape(lengths) if lengths else GridLayout((columns,) * rows, (rows,) * columns)
    if {Periodic, Turns}.isdisjoint(map(type, sides.values())):
        return layout
    periodic = frozenset(side for side, name in enumerate(SIDES) if isinstance(sides[name], Periodic))
    turning = frozenset(side for side, name in enumerate(SIDES) if isinstance(sides[name], Turns))
    for side in periodic:
        if FACING[side] not in periodic:
            raise InputError(f"the {SIDES[side]} side is PERIODIC, so the {SIDES[FACING[side]]} side must be too")
    for side in turning:
        if layout.length(side) % 2:
            raise InputError(f"Turns joins edges in pairs, but the {SIDES[side]} side has {layout.length(side)}")
    return layout._replace(periodic=periodic, turning=turning)


def read_rectangle(
    rule: ModelRule, layout: GridLayout, sides: Mapping[str, object], rule_at: Callable[[int, int], ModelRule] | None
) -> Rectangle:
    """Check a user's sides, for one model, or for the model that `rule_at` gives at each position."""
    if rule_at and sum(layout.row_lengths) > MOST_MODELS:
        raise TooLarge(f"a grid with a model for each position may have {MOST_MODELS} vertices, which is the limit")
    models = {position: rule_at(*position) for position in layout.positions()} if rule_at else {}
    turns: dict[NodeName, TurnWeights] = {}
    found: list[Side] = []
    for side, name in enumerate(SIDES):
        given, length, is_horizontal = sides[name], layout.length(side), side in (WEST, EAST)
        if models:
            own = (models[layout.end(side, place)].labels for place in range(length))
            readers: list[LabelReader] = [partial(labels.read, is_horizontal=is_horizontal) for labels in own]
        else:
            readers = [partial(rule.labels.read, is_horizontal=is_horizontal)] * length
        try:
            if isinstance(given, Turns):
                pairs = [read_turn(given, i, *readers[2 * i : 2 * i + 2]) for i in range(length // 2)]
                turns |= {(name, i): weights for i, weights in enumerate(pairs)}
                found.append(tuple(Among(labels=dict.fromkeys(p[i] for p in each)) for each in pairs for i in (0, 1)))
            elif isinstance(given, Periodic):
                _refuse_endless_lines([each.labels for each in models.values()] or [rule.labels], side)
                found.append((FREE,) * length)
            else:
                found.append(_side(name, given, readers))
        except InputError as error:
            raise type(error)(f"on the {name} side, {error}") from None
    west, south, north, east = found
    rectangle = Rectangle(*rule, layout, west, south, north, east, turns, models, _shared_labels(models, layout))
    rectangle.corners()
    return rectangle


def _shape(given: Any) -> tuple[int, ...]:
    listed = values_by_line(given)
    if not listed:
        raise InputError(f"shape= must list the lengths of the rows, as in shape=[3, 2, 1], not be {describe(given)}")
    lengths = tuple(whole_number("a length in shape=", length, 0) for length in listed)
    if any(upper < lower for upper, lower in pairwise(lengths)):
        raise InputError("the lengths in shape= begin with the top row, and must be weakly decreasing")
    if not lengths[-1]:
        raise InputError("shape= has a row of length 0: leave it out, since each row needs a vertex")
    return lengths


def _size(noun: str, sides: dict[str, object], others: list[NamedSize]) -> int:
    """Return the number of rows or of columns, on which the sides and the other sources must agree."""
    sizes = [(f"the {name} side has", len(side)) for name, side in sides.items() if isinstance(side, list)]
    sizes += [(source, whole_number(f"{noun}=", size)) for source, size in others if size is not None]
    if not sizes:
        for name, side in sides.items():
            if isinstance(side, tuple | range) or hasattr(side, "shape"):
                raise InputError(f"{name}= is a {type(side).__name__}, and so one label: {_USE_A_LIST}")
        raise InputError(f"nothing says how many {noun} there are: give {noun}=, or a list for {' or '.join(sides)}")
    first, size = sizes[0]
    for source, other in sizes:
        if other != size:
            raise InputError(f"the number of {noun} differs: {first} {size}, but {source} {other}")
    if size < 1:
        raise InputError(f"a grid needs at least one row and one column, but {first} {size}")
    if size > LONGEST_SIDE:
        raise TooLarge(f"{size} {noun} are past the limit of {LONGEST_SIDE}")
    return size


def _edge(given: Any, read: LabelReader) -> Label:
    if type(given) is int:
        return read(given)
    if isinstance(given, Periodic | Turns):
        raise InputError(
            "PERIODIC and Turns stand for a whole side, and not in a list: to join some edges, use Network"
        )
    if isinstance(given, Mapping):
        return read_weighted_edge(given, read)
    return given if isinstance(given, Free) else read(given)


def _side(name: str, given: object, readers: list[LabelReader]) -> Side:
    length = len(readers)
    if isinstance(given, list):
        return tuple(map(_edge, given, readers))
    try:
        is_uniform = readers[0] is readers[-1]
        side = (_edge(given, readers[0]),) * length if is_uniform else tuple(_edge(given, read) for read in readers)
    except InputError as error:
        is_sequence = isinstance(given, tuple | range) or bool(getattr(given, "shape", None))
        raise type(error)(f"{error}; {_USE_A_LIST}" if is_sequence else str(error)) from None
    if isinstance(given, tuple) and len(given) == length:
        try:
            edge_by_edge = tuple(map(_edge, given, readers))
        except InputError:
            return side
        if edge_by_edge != side:
            raise InputError(
                f"{name}={label_text(given)} could be a label for each edge, or one label for all of them: use a list, "
                f"as in {name}={label_text(list(given))} or {name}=[{label_text(side[0])}] * {length}"
            )
    return side


def _refuse_endless_lines(rules: list[Labels], side: int) -> None:
    if not all(labels.of_side(side) for labels in rules):
        line, argument = ("row", "horizontal") if side in (WEST, EAST) else ("column", "vertical")
        raise InputError(
            f"PERIODIC lets any number of paths go round a {line}, since the labels are unbounded, so the sum has no "
            f"end: give the model {argument}="
        )


def _shared_labels(models: Mapping[Position, ModelRule], layout: GridLayout) -> dict[EdgeEnd, Among]:
    """Return the labels that both ends have, for each edge between two models whose labels differ."""
    found = {}
    for position, rule in models.items():
        for side, link in enumerate(layout.links(position)):
            if link and link[0] in models:
                here, there = rule.labels, models[link[0]].labels
                own, other = here.of_side(side), there.of_side(side)
                if own == other and (own or here.smallest() == there.smallest()):
                    continue
                shared = [label for label in own or other or () if _has(here, side, label) and _has(there, side, label)]
                if not shared:
                    raise InputError(f"the models at {position} and {link[0]} have no label in common on their edge")
                found[position, side] = Among(labels=dict.fromkeys(shared))
    return found


def _has(labels: Labels, side: int, label: Label) -> bool:
    with suppress(InputError):
        return bool(labels.read(label, is_horizontal=side in (WEST, EAST)) == label)
    return False


def values_by_line(x: Any) -> list[Any] | None:
    """Return the values of a parameter that has one for each row or column, or None if it is a single value."""
    if hasattr(x, "tolist"):
        x = x.tolist()
    # Polynomials can be iterated over too, so ask for a ring operation that no container has.
    if not isinstance(x, Iterable) or isinstance(x, str | Set | Mapping) or hasattr(x, "__pow__"):
        return None
    return list(islice(x, LONGEST_SIDE + 1))
