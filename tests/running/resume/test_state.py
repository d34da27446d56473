"""Whatever state a claim keeps, a local run, a resumed run, a split run and a replay agree."""

import random
import shlex
import textwrap
from concurrent.futures import Future
from contextlib import closing
from dataclasses import replace
from types import SimpleNamespace

import pytest

from cav.running.cluster import dask_tasks
from cav.running.processes.jobs import Notice
from cav.running.processes.supervisor import supervise

pytestmark = [pytest.mark.runner, pytest.mark.slow]

# Each kind has the start of a file, and an expression that changes the state and depends on all earlier changes.
COUNTER = "def count():\n    global total\n    total += 1\n    return total"
ADD = "{0}.__setitem__({1}, {0}[{1}] + 1) or int({0}[{1}])"
ATTRIBUTE = "setattr({0}, 'k', {0}.k + 1) or {0}.k"
STATEFUL = {
    "global": (f"total = 0\n{COUNTER}", "count()"),
    "toggle": ("on = [0]", "on.__setitem__(0, 1 - on[0]) or on[0]"),
    "private name": ("__seen = []", "__seen.append(0) or len(__seen)"),
    "subclass": ("import collections\nclass C(collections.defaultdict): k = 0\nc = C()", ATTRIBUTE.format("c")),
    "nested": ("D = {'seen': []}", "D['seen'].append(0) or len(D['seen'])"),
    "helper": ("import helper", "helper.count()"),
    "late import": ("", "__import__('helper').count()"),
    "long list": ("A = [0] * 200", ADD.format("A", 150)),
    "numpy": ("import numpy; A = numpy.zeros(3, int)", ADD.format("A", 0)),
    "sympy matrix": ("import sympy; A = sympy.zeros(1, 3)", ADD.format("A", 0)),
    "flint matrix": ("import flint; A = flint.fmpz_mat(1, 1)", ADD.format("A", (0, 0))),
    "flint polynomial": ("import flint; A = flint.fmpz_poly([0])", ADD.format("A", 0)),
    "graph": ("import networkx; G = networkx.Graph()", "G.add_node(len(G)) or len(G)"),
    "class": ("class C: k = 0", ATTRIBUTE.format("C")),
    "slots": ("class C: __slots__ = ('k',)\nc = C(); c.k = 0", ATTRIBUTE.format("c")),
    "hidden from pickle": ("class C:\n    def __getstate__(self): return 0\nc = C(); c.k = 0", ATTRIBUTE.format("c")),
    "function attribute": ("def f(): pass\nf.k = 0", ATTRIBUTE.format("f")),
    "partial": ("import functools; add = functools.partial(lambda a: a.append(0) or len(a), [])", "add()"),
    "iterator": ("numbers = iter(range(1, 99))", "next(numbers)"),
    "generator": ("numbers = (k for k in range(1, 99))", "next(numbers)"),
    "default": ("def count(seen=[]):\n    seen.append(0)\n    return len(seen)", "count()"),
    "closure": ("count = (lambda seen: lambda: seen.append(0) or len(seen))([])", "count()"),
    "cached list": ("from functools import cache\n@cache\ndef A(): return [0]", ADD.format("A()", 0)),
    "bounded cache": ("from functools import lru_cache\n@lru_cache\ndef A(): return [0]", ADD.format("A()", 0)),
    "own generator": ("import random; draws = random.Random(1)", "draws.randrange(10**9)"),
    "seeded random": ("import random; random.seed(1)", "random.randrange(10**9)"),
    "unseeded random": ("import random", "random.randrange(10**9)"),
    "numpy's generator": ("import numpy", "int(numpy.random.randint(10**9))"),
    "default_rng": ("import numpy; draws = numpy.random.default_rng(1)", "int(draws.integers(10**9))"),
    "environment": ("E = 'CAV_TEST_' + 'TOTAL'", "os.environ.update({E: os.getenv(E, '') + '.'}) or len(os.getenv(E))"),
    "flint's settings": ("import flint", "setattr(flint.ctx, 'cap', flint.ctx.cap + 1) or flint.ctx.cap"),
}
STATELESS = {
    "cache": ("from functools import cache\n@cache\ndef f(n): return [*f(n - 1), n] if n else []", "len(f(n))"),
    "bounded cache": ("from functools import lru_cache\n@lru_cache(2)\ndef f(n): return n", "f(n)"),
    "model": (
        "from cav.lattice import six_vertex; ICE = six_vertex()",
        "ICE.on(west=[1], south=0, north=[1], east=0).Z()",
    ),
    "values": ("from cav.algebra import *; x, t, q = indeterminates(2); f = 1 / t", "len(Z(2, x=x, t=t) * f * t)"),
    "sympy": ("from sympy import *; s = Symbol('s'); f = Function('f')", "int(diff(s**n + f(1), s).subs(s, 1))"),
    "flint": ("from flint import *; A = fmpz_mat(2, 2); b = arb(1) / 3", "int(A.det())"),
    "numpy": ("import numpy; from numpy import prod; A = numpy.ones(3, int)", "int(prod(A))"),
    "classes": (
        """
        import abc, dataclasses, enum, typing
        class Color(enum.Enum): RED = 1
        class Pair(typing.NamedTuple): a: int
        @dataclasses.dataclass(frozen=True, slots=True)
        class Shape(abc.ABC):
            parts: tuple = ()
            size = property(lambda self: len(self.parts))
        SHAPES = [Shape(), Pair(1), {"a", "b"}]
        """,
        "Shape((1,)).size + Color.RED.value + SHAPES[1].a",
    ),
    "helper": ("import helper", "helper.total"),
    "closed file": ("with open(__file__) as f: keys = dict.fromkeys(f).keys()", "len(keys)"),
    "graph": ("import networkx; G = networkx.path_graph(3)", "G.degree[1] + len(G.edges)"),
    "own draws": ("import random", "random.Random(n).randrange(9)"),
}
CASES = 4


@pytest.fixture
def split(monkeypatch):
    """Let --scheduler run its tasks here, each in a process of its own, with no Dask."""

    def on_cluster(address, jobs, limits):
        def submit(number, share):
            messages, future = [], Future()
            with closing(supervise([replace(jobs[number], share=share).job()], limits)) as running:
                for _, message in running:
                    messages += [] if message is Notice.TICK else [message]
                    if message is Notice.RESTART:
                        break
            future.set_result(messages)
            return future

        shares = dask_tasks._shares(jobs, limits)
        assert all(len(parts) > 1 for parts in shares)
        futures = {number: [submit(number, share) for share in parts] for number, parts in enumerate(shares)}
        return dask_tasks._collect(SimpleNamespace(status="running"), futures, submit)

    monkeypatch.setattr(dask_tasks, "on_cluster", on_cluster)


def write_claim(write, kinds, uses):
    """Write a claim that uses each kind in some cases. It fails in the last, where its witness shows the values."""
    write(f"total = 0\n{COUNTER}", "helper.py")
    values = ", ".join(f"({value}) if n in {cases} else 0" for (_, value), cases in zip(kinds, uses, strict=True))
    starts = "\n".join(textwrap.dedent(start) for start, _ in kinds)
    body = f"values = [{values}]\n    return Equal(values, values if n < {CASES} else [])"
    write(f"{starts}\n@claim(n=range(1, {CASES + 1}))\ndef generated(n):\n    {body}\n")


def assert_all_ways_agree(cav):
    def result(*words):
        return cav(*words, "--json").claims["generated"]

    local = result("check", "mine.py")
    assert local["verdict"] == "refuted", local["message"]
    for top in range(1, CASES + 1):
        resumed = result("check", "mine.py", "--resume", "results.json", *(["--max-n", top] if top < CASES else []))
    assert resumed == local
    assert result("check", "mine.py", "--scheduler", "here") == local
    assert result(*shlex.split(local["witness"]["replay"])[1:])["witness"] == local["witness"]


@pytest.mark.parametrize("seed", [*range(3), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(3, 15))])
def test_generated_claims(cav, write, split, seed):
    generator = random.Random(seed)
    kinds = [generator.choice(list(STATELESS.values())), generator.choice(list(STATEFUL.values()))]
    uses = [[*generator.sample(range(1, CASES), generator.randrange(CASES)), CASES] for _ in kinds]
    write_claim(write, kinds, uses)
    assert_all_ways_agree(cav)


@pytest.mark.slow
@pytest.mark.parametrize("kind", STATEFUL)
def test_a_case_that_leaves_state_is_not_skipped(cav, write, kind):
    write_claim(write, [STATEFUL[kind]], [(1, CASES)])
    cav("check", "mine.py", "--max-n", 1, "--resume", "results.json")
    done = cav("check", "mine.py", "--resume", "results.json")
    assert (done.status, "run again, since" in done.err, "reused" in done.out) == (1, True, False)


@pytest.mark.parametrize("kind", STATELESS)
def test_a_claim_without_state_resumes_case_by_case(cav, write, kind):
    write_claim(write, [STATELESS[kind]], [range(1, CASES + 1)])
    cav("check", "mine.py", "--max-n", 3, "--resume", "results.json")
    done = cav("check", "mine.py", "--resume", "results.json")
    assert "reused from the saved run: n=1..3" in done.out and "--case n=4" in done.out, done.err + done.out


def test_a_new_case_that_leaves_state_ends_the_reuse_of_later_ones(cav, write):
    write("seen = []\nclaim(k=[1, 2], n=range(1, 2))(lambda k, n: Equal(seen.append(0) or [] if n > 1 else seen, []))")
    assert cav("check", "mine.py", "--resume", "results.json").status == 0
    assert cav("check", "mine.py", "--resume", "results.json", "--max-n", 2).status == 1


def test_cases_that_share_a_parameter_share_its_state(cav, write):
    write(
        """
        from collections import deque
        claim(seen=lambda: [deque()], n=range(1, 3))(lambda seen, n: Equal(seen.append(0) or len(seen), n))
        """
    )
    cav("check", "mine.py", "--resume", "results.json", "--max-n", 1)
    assert cav("check", "mine.py", "--resume", "results.json").status == 0
