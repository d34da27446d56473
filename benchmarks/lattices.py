"""Square ice on lattices that are not plain rectangles, for run.py, and the known numbers of its configurations."""

import random
from fractions import Fraction
from itertools import product
from math import factorial, prod

from cav import PERIODIC, Network
from cav.lattice import six_vertex

ICE = six_vertex()


def edges(row, column):
    return [("h", row, column), ("v", row + 1, column), ("v", row, column), ("h", row, column + 1)]


def torus(n):
    return ICE.on(west=PERIODIC, south=PERIODIC, north=PERIODIC, east=PERIODIC, rows=n, columns=n)


def quarter_turn(order):
    """The top left quarter of the matrix, with its east side joined to its south side."""
    n = order // 2
    nodes = [(ICE, edges(row, column)) for row in range(n) for column in range(n)]
    nodes += [({(0, 1): 1, (1, 0): 1}, [("h", i, n), ("v", n, i)]) for i in range(n)]
    return Network(nodes, {edge: 1 for i in range(n) for edge in [("h", i, 0), ("v", 0, i)]})


def diagonal(n):
    """The triangle above the diagonal. A vertex on the diagonal may have any labels on its north and east edges."""
    nodes = [(ICE, edges(row, column)) for row in range(n) for column in range(row + 1, n)]
    nodes += [(dict.fromkeys(product((0, 1), repeat=2), 1), edges(i, i)[2:]) for i in range(n)]
    return Network(nodes, {("v", 0, i): 1 for i in range(n)} | {("h", i, n): 0 for i in range(n)})


def shuffled_wall(n):
    nodes = [(ICE, edges(row, column)) for row in range(n) for column in range(n)]
    random.Random(1).shuffle(nodes)
    full = {edge: 1 for i in range(n) for edge in [("h", i, 0), ("v", 0, i)]}
    return Network(nodes, full | {edge: 0 for i in range(n) for edge in [("h", i, n), ("v", n, i)]})


def asm_count(n):
    return prod(Fraction(factorial(3 * k + 1), factorial(n + k)) for k in range(n))


def quarter_turn_count(order):
    """Kuperberg's formula, for an order that 4 divides."""
    n = order // 4
    return asm_count(n) ** 4 * prod(Fraction(3 * k + 2, 3 * k + 1) for k in range(n))
