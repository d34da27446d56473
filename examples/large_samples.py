"""Draw a uniform alternating sign matrix under the Colomo-Pronko curve. Usage: python examples/large_samples.py [FILE]

The manual shows it as docs/asm.png. It takes some seconds.
"""

import sys

from matplotlib.figure import Figure

from cav import draw
from cav.lattice import six_vertex

N = 100


def colomo_pronko(x, y):
    """It is 0 on four arcs of ellipses. Each has x and y measured from its own corner."""
    x, y = min(x, 1 - x), min(y, 1 - y)
    return 4 * x * (1 - x) + 4 * y * (1 - y) + 4 * x * y - 1


if __name__ == "__main__":
    (sample,) = six_vertex().on(west=[1] * N, south=0, north=[1] * N, east=0).sample(seed=1)
    figure = Figure(figsize=(11, 4.6), layout="constrained")
    for axes, style in zip(figure.subplots(1, 2), ("paths", "vertices"), strict=True):
        draw(sample, style=style, curve=colomo_pronko, axes=axes)
    figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "asm.png", dpi=90)
