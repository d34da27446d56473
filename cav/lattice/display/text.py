"""Models and configurations in plain characters, for `print`."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, pairwise

from cav.algebra.arithmetic.kinds import Element
from cav.algebra.equality.descriptions import describe, in_factors
from cav.lattice.shapes.labels import EAST, NORTH, SOUTH, WEST, Label, Vertex, label_text

MOST_IN_TABLE = 64


def first_few(weights: Mapping[Vertex, Element], remarks: Sequence[str]) -> tuple[dict[Vertex, str], list[str]]:
    shown = {vertex: in_factors(weight) for vertex, weight in islice(weights.items(), MOST_IN_TABLE)}
    if len(weights) > len(shown):
        return shown, [*remarks, f"{len(weights) - len(shown)} more vertices are not shown."]
    return shown, list(remarks) if weights else ["No vertex has a weight other than 0.", *remarks]


def vertices_as_text(weights: Mapping[Vertex, Element], remarks: Sequence[str]) -> str:
    shown, remarks = first_few(weights, remarks)
    rows = [("west", "south", "north", "east", "weight")]
    rows += [(*map(label_text, vertex), text) for vertex, text in shown.items()]  # type: ignore[misc]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    return "\n".join([*lines, *remarks])


def text_lines(vertices: Sequence[Sequence[Vertex]]) -> Iterator[str]:
    """Yield a configuration in characters: as paths if all labels are 0 or 1, and otherwise with its labels."""
    labels = {label for line in vertices for vertex in line for label in vertex}
    as_paths = labels <= {0, 1}
    longest = 1 if as_paths else max(len(describe(label)) for label in labels)
    width = longest // 2 * 2 + 3  # It is odd, to have a middle.

    def horizontal(label: Label) -> str:
        return ("-" if label else " ") * width if as_paths else describe(label).center(width)

    def vertical(label: Label) -> str:
        if as_paths:
            return "|" if label else ""
        return describe(label)

    def middle(vertex: Vertex) -> str:
        straight = {(0, 0, 0, 0): ".", (1, 0, 0, 1): "-", (0, 1, 1, 0): "|"}
        return straight.get(vertex, "+") if as_paths else "+"

    def verticals(labels: Sequence[Label]) -> str:
        texts = map(vertical, labels)
        return (" " * (width // 2) + "".join(f" {text.center(width)}" for text in texts)).rstrip()

    for above, line in pairwise([(), *vertices]):
        yield verticals([vertex[NORTH] for vertex in line] + [vertex[SOUTH] for vertex in above[len(line) :]])
        yield ("".join(horizontal(each[WEST]) + middle(each) for each in line) + horizontal(line[-1][EAST])).rstrip()
    if bottom := verticals([vertex[SOUTH] for vertex in vertices[-1]]):
        yield bottom
