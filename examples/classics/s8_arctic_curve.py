"""8 The arctic curve of alternating sign matrices (Colomo and Pronko).

In each corner of the unit square, with x and y measured from that corner, it is an arc of the ellipse
4x(1 - x) + 4y(1 - y) + 4xy = 1. Between the arc and the corner, a large random matrix has only zeros. At the size n
this frozen region is still larger than in the limit, by about n^(-2/3).
"""

import numpy as np
from flint import arb, arb_mat

from cav import Close, MeanNear, Model, Rejected, claim
from cav.lattice import six_vertex

STEPS = 2000
ELLIPSE = r"4x(1-x) + 4y(1-y) + 4xy = 1"


def colomo_pronko(x):
    return (1 + x - (3 * x * (2 - x)) ** 0.5) / 2


def circle(x):
    """The arctic curve of domino tilings, in which a matrix counts twice for each entry -1."""
    return 1 / 2 - (x * (1 - x)) ** 0.5


def chord(x):
    return 1 / 2 - x


def area_under(curve):
    return sum(curve(arb(2 * i + 1) / (4 * STEPS)) for i in range(STEPS)) / (2 * STEPS)


def mean_frozen_area(n):
    """The exact mean of the area under the lowest path, which has the label 2 here."""
    marked = [(2, 0, 0, 2), (2, 0, 2, 0), (0, 2, 2, 0), (0, 2, 0, 2), (1, 2, 1, 2)]
    ends = [1] * (n - 1) + [2]
    grid = Model(dict.fromkeys([*six_vertex().vertices(), *marked], 1)).on(west=ends, south=0, north=ends, east=0)
    area = grid.mean(lambda west, south, north, east, row, column: (n - 1 - row) * (east == 2))
    return arb(area.numerator) / (area.denominator * n * n)


@claim(largest=[12], deep={"largest": [12, 14, 16]}, where="Theorem 8.1", statement=ELLIPSE)
def frozen_area(largest):
    """The mean area of a frozen corner, extrapolated from six sizes, is that under the arc to 1%, and not the circle's.

    The extrapolation assumes corrections in the powers $n^{-2/3}, n^{-1}, n^{-4/3}, \\ldots$
    """
    sizes = range(largest - 5, largest + 1)
    powers = arb_mat([[arb(size).root(3) ** -k for k in (0, 2, 3, 4, 5, 6)] for size in sizes])
    limit = powers.solve(arb_mat([[mean_frozen_area(size)] for size in sizes]))[0, 0]
    return [Close(limit, area_under(colomo_pronko), digits=2), Rejected(Close(limit, area_under(circle), digits=2))]


def depth_of_curve(curve, slope):
    """The x at which the line y = slope * x meets the curve."""
    x = np.linspace(0, 1 / 2, STEPS)
    return float(x[np.argmax(curve(x) <= slope * x)])


def frozen_depth(sample, slope):
    """The width of the largest block of zeros with that slope in a corner, as a mean over the eight symmetries."""
    vertices = np.array(sample.vertices)
    entries = vertices[:, :, 0] != vertices[:, :, 3]
    columns = np.arange(len(entries) // 2)
    rows = slope * (columns + 1) - 1
    images = [np.rot90(matrix, turns) for matrix in (entries, entries.T) for turns in range(4)]
    return np.mean([np.sum(image.cumsum(0).cumsum(1)[rows, columns] == 0) for image in images]) / len(entries)


@claim(size=[24], deep={"size": [24, 40, 56]}, where="Theorem 8.1", statement=ELLIPSE)
def frozen_corners(size, seed):
    """In exact samples, the longer side of a frozen block is within $0.6\\,n^{-2/3}$ of that which the arc allows.

    The control is the chord of the arc. The circle is too near to be told apart at these sizes.
    """
    grid = six_vertex().on(west=[1] * size, south=0, north=[1] * size, east=0)
    samples = grid.sample(200, seed=seed, method="coupling")

    def ends_at(curve, slope):
        depths = [frozen_depth(each, slope) for each in samples]
        return MeanNear(depths, depth_of_curve(curve, slope), within=0.6 * size ** (-2 / 3) / slope)

    return [ends_at(colomo_pronko, 1), ends_at(colomo_pronko, 2), Rejected(ends_at(chord, 2))]
