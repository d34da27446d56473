"""A simple picture of lines, boxes and words, as SVG for a notebook and as TikZ. y grows upwards."""

import re
from dataclasses import dataclass, field
from html import escape
from typing import NamedTuple

from cav.markup.escaping import printable
from cav.markup.prose import in_latex
from cav.markup.typesetting import typeset

Coordinates = tuple[float, float]
PIXELS, MOST_PIXELS = 48, 760
"""The length of a unit in a notebook, and the longest side of a picture there."""
CENTIMETRES, MOST_CENTIMETRES = 1.0, 12.0
POINTS_PER_CENTIMETRE = 28.45
TEX_FONT_POINTS = 10
_RAISED, _LOWERED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"), str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Stroke(NamedTuple):
    points: list[Coordinates]
    color: str
    """As in #0072b2."""
    width: float


class Box(NamedTuple):
    left: float
    bottom: float
    width: float
    height: float
    color: str


class Words(NamedTuple):
    """Text around a point."""

    at: Coordinates
    text: str
    size: float
    is_formula: bool = False
    """The text is a value as flint or SymPy prints it."""

    def plain_text(self) -> str:
        """Return the text, with a formula as near to print as plain characters allow.

        >>> Words((0, 0), "x1^2*t - 1", 1, is_formula=True).plain_text()
        'x₁² t − 1'
        """
        text = printable(self.text)
        if not self.is_formula:
            return text
        text = re.sub(r"(?<=[A-Za-z])\d+\b", lambda digits: digits[0].translate(_LOWERED), text)
        text = re.sub(r"(?:\^|\*\*)(\d+)", lambda power: power[1].translate(_RAISED), text)
        return text.replace("**", "^").replace("*", " ").replace("-", "−")


@dataclass
class Sketch:
    """Boxes lie below strokes, and words on top. All lengths are in one unit."""

    left: float
    bottom: float
    right: float
    top: float
    boxes: list[Box] = field(default_factory=list)
    strokes: list[Stroke] = field(default_factory=list)
    words: list[Words] = field(default_factory=list)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def svg(self) -> str:
        scale = min(PIXELS, MOST_PIXELS / max(self.width, self.height / 2))

        def place(x: float, y: float) -> tuple[str, str]:
            return f"{(x - self.left) * scale:.1f}", f"{(self.top - y) * scale:.1f}"

        width, height = place(self.right, self.bottom)
        lines = [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"',
            f' viewBox="0 0 {width} {height}">',
            '<rect width="100%" height="100%" fill="white"/>',  # A dark theme would hide black lines.
            '<g shape-rendering="crispEdges">',
        ]
        for box in self.boxes:
            x, y = place(box.left, box.bottom + box.height)
            size = f'width="{box.width * scale + 0.1:.1f}" height="{box.height * scale + 0.1:.1f}"'
            lines.append(f'<rect x="{x}" y="{y}" {size} fill="{box.color}"/>')
        lines.append('</g><g fill="none" stroke-linecap="round" stroke-linejoin="round">')
        for points, color, thickness in self.strokes:
            corners = " ".join(",".join(place(*point)) for point in points)
            lines.append(f'<polyline points="{corners}" stroke="{color}" stroke-width="{thickness * scale:.2f}"/>')
        lines.append('</g><g font-family="serif" text-anchor="middle">')
        for words in self.words:
            x, y = place(*words.at)
            text = escape(words.plain_text())
            lines.append(f'<text x="{x}" y="{y}" dy="0.35em" font-size="{words.size * scale:.1f}">{text}</text>')
        return "\n".join([*lines, "</g></svg>"])

    def tikz(self) -> str:
        unit = min(CENTIMETRES, MOST_CENTIMETRES / max(self.width, self.height * 2 / 3))

        def place(x: float, y: float) -> str:
            return f"({x:.3f},{y:.3f})"

        colors = dict.fromkeys([*(box.color for box in self.boxes), *(stroke.color for stroke in self.strokes)])
        lines = [
            r"% Written by cav. Needs \usepackage{tikz}",
            rf"\begin{{tikzpicture}}[x={unit:.4f}cm, y={unit:.4f}cm, line cap=round, line join=round]",
            rf"\useasboundingbox {place(self.left, self.bottom)} rectangle {place(self.right, self.top)};",
            *(rf"\definecolor{{cav{color[1:]}}}{{HTML}}{{{color[1:].upper()}}}" for color in colors),
        ]
        for left, bottom, width, height, color in self.boxes:
            corners = f"{place(left, bottom)} rectangle {place(left + width, bottom + height)}"
            lines.append(rf"\filldraw[cav{color[1:]}, line width=0.1pt] {corners};")
        for points, color, thickness in self.strokes:
            path = " -- ".join(place(*point) for point in points)
            lines.append(rf"\draw[cav{color[1:]}, line width={thickness * unit:.4f}cm] {path};")
        for at, text, size, is_formula in self.words:
            scale = size * unit * POINTS_PER_CENTIMETRE / TEX_FONT_POINTS
            line = typeset(text) if is_formula else [text]
            lines.append(rf"\node[scale={scale:.3f}] at {place(*at)} {{{in_latex(line)}}};")
        return "\n".join([*lines, r"\end{tikzpicture}", ""])
