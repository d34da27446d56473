"""Relations between row operators, for run.py. Each job returns one that holds for every width."""

from cav import FREE, PERIODIC, EveryWidth, Model
from cav.algebra import indeterminates
from cav.lattice import color_counts, one_color, six_vertex, stochastic_six_vertex

u, v, w, y, s, q = indeterminates("u v w y s q")


def bracket(z):
    return z - 1 / z


def six(z, *ends):
    return six_vertex(a=bracket(q * z / y), b=bracket(z / y), c=bracket(q)).row(*ends)


def commute(operator, per_column=(y,)):
    return EveryWidth(operator(u) @ operator(v), operator(v) @ operator(u), per_column=per_column)


def exchange():
    (Au, Av), (Bu, Bv) = ([six(z, west, 0) for z in (u, v)] for west in (0, 1))
    f, g = bracket(q * v / u) / bracket(v / u), bracket(q) / bracket(u / v)
    return EveryWidth(Au @ Bv, f * Bv @ Au + g * Bu @ Av, per_column=[y])


def three_rows():
    R, S, T = (six(z, PERIODIC) for z in (u, v, w))
    return EveryWidth(R @ S @ T, T @ S @ R, per_column=[y])


def colored(colors):
    return commute(lambda z: stochastic_six_vertex(z, y, q, colors=colors).row(PERIODIC))


def hall_littlewood(x):
    def weight(west, south, north, east, row, column):
        return x**east * (1 - q**south if (west, east) == (0, 1) else 1)

    return Model(weight, horizontal=[0, 1]).row(1, FREE)


def colored_bosons(x, colors):
    """Borodin and Wheeler's weights of higher spin, as in examples/classics."""

    def weight(west, south, north, east, row, column):
        if east == 0:
            return 1 - s * (s if west else x) * q ** sum(south)
        own, larger = q ** south[east - 1], q ** sum(south[east:])
        return (x - s * own if west == east else (x if west < east else s) * (1 - own)) * larger

    return Model(weight, horizontal=one_color(colors), vertical=color_counts(colors)).row(PERIODIC)


JOBS = {
    "six-vertex: B(u) B(v)": lambda: commute(lambda z: six(z, 1, 0)),
    "six-vertex: A(u) B(v)": exchange,
    "six-vertex: transfer matrices": lambda: commute(lambda z: six(z, PERIODIC)),
    "six-vertex: three transfer matrices": three_rows,
    "transfer matrices, 2 colors": lambda: colored(2),
    "transfer matrices, 3 colors": lambda: colored(3),
    "transfer matrices, 4 colors": lambda: colored(4),
    "Hall-Littlewood rows, all occupation numbers": lambda: commute(hall_littlewood, ()),
    "bosons of 2 colors, all occupation numbers": lambda: commute(lambda x: colored_bosons(x, 2), ()),
}
