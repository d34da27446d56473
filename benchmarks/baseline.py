"""What the speed-ups are measured against: the same jobs, done in the plain way."""

import math
import random
from functools import cache


def domain_wall(xs, t, one):
    """Return Z_n for the colorblind weights by a bottom-to-top, vertex-by-vertex sweep over a dict of flint values."""
    n = len(xs)

    @cache
    def binomial(m, k):
        return one if k in (0, m) else binomial(m - 1, k - 1) + t**k * binomial(m - 1, k)

    @cache
    def weight(row, total, east):
        return binomial(total, east) * t ** (east * (east - 1) // 2) * xs[row] ** east

    states = {((0,) * n, 0): one}
    for row in range(n):
        for column in range(n):
            following = {}
            while states:
                (vertical, west), value = states.popitem()
                total = vertical[column] + (west if column else 1)
                room = n - 1 - column - sum(vertical[column + 1 :])
                for east in range(min(total, room) + 1):
                    if row == n - 1 and total - east != 1:
                        continue
                    key = ((*vertical[:column], total - east, *vertical[column + 1 :]), east)
                    term = value * weight(row, total, east) if east else value
                    following[key] = following[key] + term if key in following else term
            states = following
    return states[(1,) * n, 0]


class PlainChain:
    """The Markov chain in plain Python, on lists and sets. A path is its entry row, its steps, and then -1."""

    def __init__(self, steps, t, q, seed):
        self.t, self.q, self.random, self.columns = t, q, random.Random(seed), max(map(len, steps)) + 1
        self.paths = [[color, *path] + [-1] * (self.columns + 1 - len(path)) for color, path in enumerate(steps)]
        self.present = [[set() for _ in steps] for _ in range(self.columns)]
        self.east = [[set() for _ in steps] for _ in range(self.columns)]
        for color in range(len(steps)):
            self.toggle(color, 0, self.columns - 1)

    def toggle(self, color, first, last):
        path = self.paths[color]
        for column in range(first, last + 1):
            for row in range(max(path[column + 1], 0), path[column] + 1):
                self.present[column][row] ^= {color}
            if path[column + 1] >= 0:
                self.east[column][path[column + 1]] ^= {color}

    def move(self):
        color, column = self.random.randrange(len(self.paths)), self.random.randrange(self.columns)
        kind = self.random.randrange(3)
        if kind == 0:
            self.flip(color, column)
        elif 0 <= color - kind + 1 < len(self.paths) - 1:
            self.swap(color - kind + 1, column)

    def flip(self, color, column):
        path = self.paths[color]
        old = path[column + 1]
        if old < 0 or (new := self.random.randint(max(path[column + 2], 0), path[column])) == old:
            return
        change = sum(c > color for c in self.present[column][new]) - sum(c > color for c in self.present[column][old])
        for row in range(min(old, new), max(old, new)):
            gained = sum(c < color for c in self.east[column + 1][row + 1])
            change += math.copysign(1, new - old) * (gained - sum(c < color for c in self.east[column][row]))
        if self.random.random() < self.t**change * self.q ** (new - old):
            self.toggle(color, column, column + 1)
            path[column + 1] = new
            self.toggle(color, column, column + 1)

    def swap(self, color, column):
        upper, lower = sorted(self.paths[color : color + 2], key=lambda path: path[column + 1])
        if not upper[column + 1] < lower[column + 1] <= upper[column]:
            return
        if self.random.random() < self.t ** (1 if upper is self.paths[color] else -1):
            last = column + 1
            while lower[last] >= 0 and (upper[last] < 0 or lower[last + 1] > upper[last]):
                last += 1
            for each in (color, color + 1):
                self.toggle(each, column, min(last, self.columns - 1))
            span = slice(column + 1, last + 1)
            upper[span], lower[span] = lower[span], upper[span]
            for each in (color, color + 1):
                self.toggle(each, column, min(last, self.columns - 1))


def alternating_sign_matrices(n):
    """Count them by a dict sweep that does nothing else. A state is the vertical edges as bits, then the horizontal."""
    states = {0: 1}
    for _ in range(n):
        states = {state | 1 << n: count for state, count in states.items()}
        for column in range(n):
            both, following = 1 << column | 1 << n, {}
            for state, count in states.items():
                following[state] = following.get(state, 0) + count
                if state & both not in (0, both):  # A single path may turn.
                    following[state ^ both] = following.get(state ^ both, 0) + count
            states = following
        states = {state: count for state, count in states.items() if not state >> n}
    return states[(1 << n) - 1]
