import math
import pickle
from collections import Counter
from fractions import Fraction
from itertools import pairwise, product

import flint
import numpy
import pytest
import sympy

from cav import GoodnessOfFit, InputError, TooLarge, Z, claim, sample
from cav.algebra import indeterminates, root_of_unity
from cav.lattice import Configuration, colored_configurations
from cav.sampling import RowLaw, chain, chain_kernel, coupling, hook_content, transitions
from cav.sampling.gibbs import Gibbs

HALF, UNEQUAL = Fraction(1, 2), [3, 1, 2]


def fit(samples, exits, **weights):
    law = {each: each.weight(**weights) for each in colored_configurations(exits)}
    return claim(lambda: GoodnessOfFit(samples, law, level=1e-4))().verdict


@pytest.mark.parametrize("exits", [(0, 1, 2), (1, 1, 3)])
@pytest.mark.parametrize(
    ("method", "t", "q", "x"),
    [
        *((method, t, q, UNEQUAL) for method in ("transfer", "chain") for t, q in product([0, HALF, 2], [HALF, 2])),
        *(("coupling", 0, q, x) for q, x in ((HALF, UNEQUAL), (2, UNEQUAL), (1, 1))),
        ("hook-content", 0, 1, 1),
    ],
)
def test_each_sampler_follows_the_enumerated_law(exits, method, t, q, x):
    samples = sample(exits, x=x, t=t, q=q, count=4000, method=method, seed=3)
    assert fit(samples, exits, x=x, t=t, q=q) == "holds"


@pytest.mark.parametrize(
    "rule",
    [
        lambda log_x, log_t, log_q, old, new, change: log_x[new] - log_x[old] + change * log_t,
        lambda log_x, log_t, log_q, old, new, change: (
            log_x[2 - new] - log_x[2 - old] + (new - old) * log_q + change * log_t
        ),
    ],
    ids=["without the area", "x from the top"],
)
@pytest.mark.filterwarnings("ignore:the two chains")
@pytest.mark.slow
def test_the_misprinted_acceptance_rules_fail_the_test(rule, monkeypatch):
    verdicts = []
    for name in ("run", "attempt"):
        monkeypatch.setattr(chain_kernel, name, getattr(chain_kernel, name).py_func)
    for used in (chain_kernel.log_ratio.py_func, rule):
        monkeypatch.setattr(chain_kernel, "log_ratio", used)
        samples = sample(3, x=[4, 2, 1], t=HALF, q=3, count=300, method="chain", sweeps=100, seed=3)
        verdicts.append(fit(samples, 3, x=[4, 2, 1], t=HALF, q=3))
    assert verdicts == ["holds", "refuted"]


@pytest.mark.parametrize("shape", [(2, 1, 0), (3, 2, 2), (3, 1, 1, 0)])
def test_the_hook_content_map_hits_every_tableau_equally_often(shape):
    n, found = len(shape), Counter()
    cells = [(i, j) for i, length in enumerate(shape) for j in range(length)]
    for values in product(*(range(1 + i - j, n + 1) for i, j in cells)):
        filling = numpy.full((n + 1, shape[0] + 1), hook_content.ABSENT, numpy.int32)
        filling[tuple(zip(*cells, strict=True))] = values
        for column in reversed(range(shape[0])):
            hook_content.straighten(filling, column)
        found[filling.tobytes()] += 1
    assert len(found) == Z(shape[::-1], x=1, t=0)
    assert len(set(found.values())) == 1


@pytest.mark.parametrize(
    ("module", "limit", "method"),
    [(coupling, "INTERPRETED_UPDATES", "coupling"), (hook_content, "INTERPRETED_STEPS", "hook-content")],
)
def test_compiled_and_interpreted_kernels_draw_the_same(module, limit, method, monkeypatch):
    interpreted = sample([0, 2, 3, 3, 7], method=method, count=3, seed=1).configurations
    monkeypatch.setattr(module, limit, 0)
    assert sample([0, 2, 3, 3, 7], method=method, count=3, seed=1).configurations == interpreted


@pytest.mark.parametrize("t", [0.5, 1.05])
def test_the_chain_keeps_count_across_words_of_colors(t):
    gibbs = Gibbs.of([i // 2 for i in range(140)], 1, t)
    for start in chain.starts(gibbs.boundary.exits):
        running = chain.Chain(gibbs, start, numpy.random.default_rng(1))
        area, power = running.advance(30)[-1]
        reached = Configuration.of(running.configuration().steps)
        assert reached != start
        assert (reached.area, reached.t_power, reached.exits) == (area, power, start.exits)
        assert numpy.array_equal(running.bits, chain.ChainState(reached).bits)


@pytest.mark.slow
def test_successive_draws_of_the_chain_are_uncorrelated():
    areas = [each.area for each in sample(9, t=0.5, count=1000, seed=1)][::2]
    assert abs(numpy.corrcoef(list(zip(*pairwise(areas), strict=True)))[0, 1]) < 4 / math.sqrt(500)


def test_chains_that_have_not_met_say_so():
    with pytest.warns(RuntimeWarning, match="have not met"):
        assert not sample(40, t=0.5, sweeps=5, seed=1).mixing.met
    assert sample(12, t=0.5, seed=1).mixing.met


@pytest.mark.parametrize(
    ("n", "weights", "method"),
    [(8, {"t": 2}, "transfer"), (30, {}, "hook-content"), (30, {"q_scaled": 5}, "coupling"), (10, {"t": 0.3}, "chain")],
)
def test_an_exact_method_is_chosen_where_one_applies_and_the_seed_repeats_it(n, weights, method):
    first, again, other = (sample(n, **weights, seed=seed) for seed in (1, 1, 2))
    assert (first.method, first.exact) == (method, method != "chain")
    assert first[0] == again[0] != other[0]
    assert Configuration.of(first[0].steps).exits == tuple(range(n))


@pytest.mark.parametrize("method", ["transfer", "coupling", "chain"])
def test_extreme_weights_do_not_overflow(method):
    assert sample(6, q=10**300, method=method, seed=1)[0].steps == tuple((i,) * i for i in range(6))


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"t": -1}, InputError),
        ({"q": 0}, InputError),
        ({"x": [1, -1, 1]}, InputError),
        ({"t": math.nan}, InputError),
        ({"t": None}, InputError),
        ({"q": 2, "q_scaled": 2}, InputError),
        ({"t": 1, "method": "coupling"}, InputError),
        ({"method": "magic"}, InputError),
        ({"count": 0}, InputError),
        ({"count": 10**9}, TooLarge),
        ({"exits": 500, "t": 1}, TooLarge),
        ({"exits": 3000}, TooLarge),
    ],
)
def test_refusals(options, error):
    with pytest.raises(error):
        sample(**{"exits": 3} | options)


def test_the_spacing_of_a_chain_can_be_set():
    samples = sample(4, t=0.5, count=4, spacing=7, seed=1)
    assert (samples.method, samples.mixing.spacing) == ("chain", 7)
    with pytest.raises(InputError, match="spacing must be"):
        sample(4, t=0.5, spacing=0)
    with pytest.raises(InputError, match="belong to the chain"):
        sample(4, spacing=7, method="transfer")


ONE = indeterminates("x")[0] ** 0


@pytest.mark.parametrize("whole", [numpy.int64, numpy.uint8, flint.fmpz, sympy.Integer, lambda k: ONE * k])
def test_whole_numbers_of_every_type_are_taken(whole):
    def results(k):
        drawn = sample(k(3), x=[k(1), 2, 3], t=k(2), q=k(2), count=k(3), seed=k(1), sweeps=k(200), spacing=k(2))
        law, move = RowLaw(k(3), k(2)), next(transitions(drawn[0]))
        rows = law.first(k(2), k(2), "west"), law.chances(k(1), [k(1), k(2)]), law.count(k(1), [k(2)])
        return drawn, drawn.configurations, drawn.mixing, rows, move.acceptance(x=k(2), t=k(3), q=k(5))

    assert repr(results(whole)) == repr(results(int))


def test_weights_may_be_real_constants():
    w = root_of_unity(8)
    as_values = sample(3, x=[w + 1 / w, ONE, 2], t=ONE / 2, q_scaled=w + 1 / w, count=50, seed=1)
    as_floats = sample(3, x=[2**0.5, 1, 2], t=0.5, q_scaled=2**0.5, count=50, seed=1)
    assert as_values.configurations == as_floats.configurations
    with pytest.raises(InputError, match="needs a real number"):
        sample(3, t=w)


def test_samples_and_the_law_of_a_row_pickle():
    samples, law = sample(4, t=0.5, count=2, sweeps=200, seed=1), RowLaw([0, 2, 2], 3)
    copies = pickle.loads(pickle.dumps((samples, law)))
    assert (copies[0], str(copies[1].chances(1, [2, 3]))) == (samples, str(law.chances(1, [2, 3])))
