"""Draw the pictures of the model that the manual shows. Usage: python examples/model_pictures.py [FOLDER]

Every path and every weight in them is computed by cav. With the folder docs, the manual's own copies are replaced.
"""

import re
import sys
from pathlib import Path

from matplotlib.figure import Figure

from cav import FREE, Model, draw
from cav.algebra import indeterminates
from cav.lattice import colorblind_model, colored_model

DOTS_PER_INCH = 110


def formula(weight):
    """Write a weight in factors, as mathematics for matplotlib: x2*t + x2 becomes $x_2 (t + 1)$."""
    number, factors = weight.factor()
    texts = [] if number == 1 else [str(number)]
    for factor, power in sorted(factors, key=lambda pair: (len(pair[0]), str(pair[0]) == "t", str(pair[0]))):
        text = f"({factor})" if len(factor) > 1 else str(factor)
        texts.append(f"{text}^{power}" if power > 1 else text)
    return "$" + re.sub(r"x(\d)", r"x_\1", r"\,".join(texts)) + "$"


def colored_configurations(n):
    """The colors 1 to n enter from the west, and one of them leaves through the top of each column."""
    x, t, q = indeterminates(n)
    grid = colored_model(x, t).on(west=list(range(1, n + 1)), south=0, north=FREE, east=0, columns=n)
    for configuration in grid.configurations():
        if all(len(north) == 1 for west, south, north, east in configuration.vertices[0]):
            yield configuration


def without_colors(configuration):
    """Return the colorblind configuration that has as many paths on each edge."""
    n = len(configuration.vertices)
    x, t, q = indeterminates(n)
    counts = {position: tuple(map(len, vertex)) for position, vertex in configuration.items()}
    grid = colorblind_model(x, t).on(west=[1] * n, south=0, north=[1] * n, east=0)
    return next(each for each in grid.configurations() if dict(each.items()) == counts)


def side_by_side(configurations, captions, inches):
    """Draw each configuration above its caption, with the parameter of each row at its right."""
    figure = Figure(figsize=(inches * len(configurations), inches))
    figure.subplots_adjust(left=0, right=1, bottom=0, top=1, wspace=0.1)
    for axes, configuration, caption in zip(figure.subplots(1, len(captions)), configurations, captions, strict=True):
        draw(configuration, axes=axes)
        n = len(configuration.vertices)
        for row in range(n):  # cav.draw puts the vertex of a row and a column at the point (column, -row).
            axes.text(n - 0.4, -row, f"$x_{n - row}$", va="center", color="0.35")
        axes.text((n - 1) / 2, 0.3 - n, caption, ha="center", va="top", linespacing=1.6)
    return figure


def domain_wall():
    """One configuration with four paths, with its colors and without."""
    (x1, x2, x3, x4), t, q = indeterminates(4)
    colored = next(each for each in colored_configurations(4) if each.weight() == x1 * x2 * x3**2 * x4**2 * t**2)
    colorblind = without_colors(colored)
    captions = [f"colored\n{formula(colored.weight())}", f"colorblind\n{formula(colorblind.weight())}"]
    return side_by_side([colored, colorblind], captions, inches=2.1)


def two_paths():
    """The three colored configurations of Z_2."""
    configurations = sorted(colored_configurations(2), key=lambda each: str(each.weight()))
    return side_by_side(configurations, [formula(each.weight()) for each in configurations], inches=1.6)


def colored_vertices():
    """The vertices of one path, and those at which color 1 comes from the west and color 2 from the south."""
    x, t = indeterminates("x t")
    vertices = colored_model(x, t, colors=2).vertices()
    entering = [(set(), {1}), ({1}, set()), ({1}, {2})]
    return draw(Model({vertex: weight for vertex, weight in vertices.items() if vertex[:2] in entering}))


def colorblind_vertices():
    """The vertices of at most two paths."""
    return draw(colorblind_model(*indeterminates("x t")))


PICTURES = {
    "domain-wall.png": domain_wall,
    "two-paths.png": two_paths,
    "colored-vertices.png": colored_vertices,
    "colorblind-vertices.png": colorblind_vertices,
}

if __name__ == "__main__":
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else "figures")
    folder.mkdir(parents=True, exist_ok=True)
    for name, picture in PICTURES.items():
        picture().savefig(folder / name, dpi=DOTS_PER_INCH, bbox_inches="tight", pad_inches=0.05)
        print(folder / name)
