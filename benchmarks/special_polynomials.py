"""`expand` and the special polynomials, for run.py. Alone: python benchmarks/special_polynomials.py"""

import time

import flint

from cav import Z, special
from cav.algebra import expand, indeterminates, partitions

ONE = flint.nmod(1, 2**61 - 1)


def timed(job):
    start = time.process_time()
    value = job()
    return value, f"{time.process_time() - start:.2g} s"


def expansions(n=6):
    """Q' of (n - 1, ..., 1) from the lattice. Its expansions are compared with the polynomials of cav.special."""
    x, t, _ = indeterminates(n)
    modified = Z(range(1, n), entries=[n - 1] * (n - 1), sigma=range(1, n))
    terms, seconds = timed(lambda: expand(modified, x, "schur"))
    if sum(c * special.schur(shape, x) for shape, c in terms.items()) != modified:
        raise SystemExit("the Schur expansion is wrong")
    yield f"`expand` of Q' in Schur functions, n = {n}", seconds
    terms, seconds = timed(lambda: expand(modified, x, "hall-littlewood", t=t))
    if sum(c * special.hall_littlewood(shape, x, t) for shape, c in terms.items()) != modified:
        raise SystemExit("the Hall-Littlewood expansion is wrong")
    yield f"`expand` of Q' in Hall-Littlewood polynomials, n = {n}", seconds


def at_residues(n=12, size=8, repeats=100):
    x, q, t = [ONE * (i + 7) ** 5 for i in range(n)], ONE * 123456789, ONE * 987654321
    shapes = list(partitions(size)) * repeats
    for name, family in {
        "hall_littlewood": lambda shape: special.hall_littlewood(shape, x, t),
        "macdonald": lambda shape: special.macdonald(shape, x, q, t),
        "symplectic": lambda shape: special.symplectic(shape, x),
    }.items():
        _, seconds = timed(lambda family=family: list(map(family, shapes)))
        yield f"{len(shapes)} calls of `{name}` at {n} residues, with the shapes of size {size}", seconds


def special_polynomials():
    print("\n| job | processor time |\n|---|---|")
    for job, seconds in (*expansions(), *at_residues()):
        print(f"| {job} | {seconds} |", flush=True)


if __name__ == "__main__":
    special_polynomials()
