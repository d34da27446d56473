"""Random networks against a brute force that uses nothing of cav's lattices, known counts, and named mistakes."""

import json
import pickle
import random
from collections import Counter, defaultdict
from fractions import Fraction
from itertools import product
from math import inf, prod
from pathlib import Path

import flint
import numpy
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from cav import FREE, PERIODIC, Equal, GoodnessOfFit, InputError, Model, Network, TooLarge, claim
from cav.algebra import indeterminates, root_of_unity
from cav.algebra.equality.compare import compare
from cav.lattice import colorblind_model, colored_model, six_vertex
from cav.lattice.shapes.node_orders import NetworkOrder
from cav.lattice.sweep import move_graph, state_count, state_diagram
from cav.lattice.sweep.arrays import job, number_sums, packed
from cav.lattice.sweep.order import Route
from cav.observations import observing

KNOWN = json.loads((Path(__file__).parents[2] / "data/boundaries.json").read_text("utf-8"))
a, b = indeterminates("a b")
s = sympy.Symbol("s")
WEIGHTS = {
    "counts": [0, 1, 1, 2, 3],
    "signs": [0, 1, -1, Fraction(1, 2), Fraction(-2, 3)],
    "functions": [0, 1, a, -a, 1 / (1 - b), root_of_unity(3)],
    "residues": [0, flint.nmod(1, 6), flint.nmod(2, 6), flint.nmod(3, 6), flint.nmod(5, 6)],
    "sympy": [0, 1, 1, s, 1 - s],
}
ICE = six_vertex()
SAME = {(0, 0): 1, (1, 1): 1}
seeds = st.integers(0, 10**9)


def random_network(seed, weights, most_edges=7):
    """Return nodes and fixed edges, with loops, parallel edges, several parts and nodes without an edge."""
    generator = random.Random(seed)
    edges = range(generator.randint(1, most_edges))
    labels = [generator.choice([[0, 1], [0, 1], [0, 1], ["up"], [None, (0, 1), 7]]) for _ in edges]
    names, fixed = [[] for _ in range(generator.randint(1, 3) + len(edges) // 2)], {}
    for edge in generator.sample(edges, len(edges)):
        ends = generator.choice([1, 2, 2])
        for _ in range(ends):
            min(generator.choices(names, k=2), key=len).append(edge)
        if ends == 1:
            with_weights = {label: generator.choice(weights[1:]) for label in labels[edge][-2:]}
            fixed[edge] = generator.choice([FREE, FREE, with_weights, generator.choice(labels[edge])])
    nodes = [({key: generator.choice(weights) for key in product(*(labels[e] for e in own))}, own) for own in names]
    return nodes, fixed, labels


def brute_force(nodes, fixed, labels):
    """Return the weight of every configuration, as the tuple of the labels on the edges 0, 1, ..."""
    found = {}
    for chosen in product(*labels):
        factors = [weights[tuple(chosen[edge] for edge in edges)] for weights, edges in nodes]
        for edge, given_ in fixed.items():
            is_weighted = isinstance(given_, dict)
            factors.append(given_.get(chosen[edge], 0) if is_weighted else int(given_ in (FREE, chosen[edge])))
        if (weight := prod(factors)) != 0:
            found[chosen] = weight
    return found


def flat(configuration):
    return tuple(label for _, label in sorted(configuration.items(), key=lambda item: item[0]))


def same(left, right):
    return compare(left, right).equal is True


@pytest.mark.parametrize("ring", WEIGHTS)
@settings(max_examples=40)
@given(seed=seeds)
def test_sums_and_configurations(ring, seed):
    nodes, fixed, labels = random_network(seed, WEIGHTS[ring], 7 if ring in ("counts", "signs", "residues") else 4)
    expected, network = brute_force(nodes, fixed, labels), Network(nodes, fixed)
    assert same(network.Z(), sum(expected.values()))
    listed = list(network.configurations())
    assert Counter(map(flat, listed)) == Counter(expected.keys())
    assert all(same(each.weight(), expected[flat(each)]) for each in listed[:3])
    by_boundary = defaultdict(int)
    for chosen, weight in expected.items():
        by_boundary[tuple(chosen[e] for e in fixed if fixed[e] is FREE or isinstance(fixed[e], dict))] += weight
    assert same(network.Z_by_boundary(), {key: value for key, value in by_boundary.items() if not same(value, 0)})


@given(seeds)
def test_marginals_means_generating_functions_and_samples(seed):
    nodes, fixed, labels = random_network(seed, [0, 1, 2, Fraction(1, 3)], 5)
    expected, network = brute_force(nodes, fixed, labels), Network(nodes, fixed)

    def statistic(vertex, node):
        return vertex.count(1) * (node - 1)

    def vertices(chosen):
        return [tuple(chosen[edge] for edge in edges) for _, edges in nodes]

    totals = {chosen: sum(map(statistic, vertices(chosen), range(len(nodes)))) for chosen in expected}
    assert network.generating_function(statistic, b) == sum(expected[c] * b ** totals[c] for c in expected)
    if not expected:
        with pytest.raises(InputError, match="Z = 0"):
            network.marginals()
        return
    total, chances = sum(expected.values(), Fraction(0)), defaultdict(Counter)
    for chosen, weight in expected.items():
        for node, vertex in enumerate(vertices(chosen)):
            chances[node][vertex] += weight / total
    assert (network.marginals(), list(network.marginals())) == (chances, list(range(len(nodes))))
    assert network.mean(statistic) == sum(expected[c] * totals[c] for c in expected) / total
    assert set(map(flat, network.sample(20, seed=1))) <= set(expected)


def test_samples_follow_the_weights():
    ring = Network([({(0, 0): 1, (0, 1): 2, (1, 0): 0.5, (1, 1): 3}, [i, (i + 1) % 3]) for i in range(3)])
    law = {each: Fraction(each.weight()) for each in ring.configurations()}
    assert claim(lambda: GoodnessOfFit(ring.sample(5000, seed=1), law))()


@pytest.mark.parametrize(
    ("weights", "key_bits"),
    [(WEIGHTS["signs"], 63), (WEIGHTS["counts"], 2), ([0, *(flint.nmod(k, 2**63 - 25) for k in (1, -1, 2**62))], 63)],
)
@settings(max_examples=40)
@given(seed=seeds, by_boundary=st.booleans())
def test_any_order_gives_the_same_also_on_arrays_and_its_count_is_a_lower_bound(weights, key_bits, seed, by_boundary):
    network = Network(*random_network(seed, weights, 12)[:2])
    compute, nodes = network.Z_by_boundary if by_boundary else network.Z, network._nodes
    expected = compute()
    order = NetworkOrder(nodes.links, tuple(random.Random(seed).sample(range(nodes.size), nodes.size)))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(type(nodes), "orders", lambda self: [order])
        assert same(compute(), expected)
        patch.setattr(move_graph, "SMALL", -inf)
        patch.setattr(move_graph, "FEWEST_MOVES_ON_ARRAYS", -1)
        patch.setattr(packed, "KEY_BITS", key_bits)
        patch.setattr(number_sums, "is_worth_compiling", lambda seconds: True)
        patch.setattr(job, "plan_blocks", lambda *arguments: None)
        assert same(compute(), expected)
        (route,) = Route.possible(nodes, by_boundary=by_boundary)
    layers = move_graph._GraphBuilder(route, inf)._remaining
    listed = [sum(len(moves.targets) for moves in layer.moves) for layer in layers]
    counted = [count.moves for count in state_diagram.counts(route)]
    assert all(low <= real and bool(low) == bool(real) for low, real in zip(counted, listed, strict=False))


def edges_at(row, column):
    return [("h", row, column), ("v", row + 1, column), ("v", row, column), ("h", row, column + 1)]


def shuffled_wall(n, seed=1, model=ICE):
    nodes = [(model, edges_at(row, column)) for row in range(n) for column in range(n)]
    random.Random(seed).shuffle(nodes)
    fixed = {}
    for i in range(n):
        fixed |= {("h", i, 0): 1, ("v", 0, i): 1, ("h", i, n): 0, ("v", n, i): 0}
    return Network(nodes, fixed)


def test_a_shuffled_domain_wall_costs_what_the_grid_does():
    def moves(wiring):
        return state_count.cheapest_route(Route.possible(wiring, by_boundary=False), inf, most_variables=-1).moves

    by_rows = moves(ICE.on(west=[1] * 12, south=0, north=[1] * 12, east=0)._rectangle)
    assert all(moves(shuffled_wall(12, seed)._nodes) <= 2 * by_rows for seed in range(3))
    assert shuffled_wall(12).Z() == 12611311859677500
    assert sum(1 for _ in shuffled_wall(5).configurations()) == 429


def test_what_cannot_fit_is_refused():
    with pytest.raises(TooLarge, match="network of 625 nodes has more states than fit"):
        shuffled_wall(25).Z(memory="5M")


@pytest.mark.parametrize("n", range(1, 11))
def test_diagonally_symmetric_matrices(n):
    nodes = [(ICE, edges_at(row, column)) for column in range(n) for row in range(column)]
    nodes += [(dict.fromkeys(product((0, 1), repeat=2), 1), edges_at(i, i)[2:]) for i in range(n)]
    fixed = {("v", 0, i): 1 for i in range(n)} | {("h", i, n): 0 for i in range(n)}
    assert Network(nodes, fixed).Z() == KNOWN["dsasm"]["published"][n - 1]


@pytest.mark.parametrize("n", range(1, 7))
def test_half_turn_symmetric_matrices(n):
    nodes = [(ICE, edges_at(row, column)) for row in range(n) for column in range(2 * n)]
    nodes += [({(0, 1): 1, (1, 0): 1}, [("v", 0, i), ("v", 0, 2 * n - 1 - i)]) for i in range(n)]
    fixed = {("h", i, 0): 1 for i in range(n)} | {("h", i, 2 * n): 0 for i in range(n)}
    fixed |= {("v", n, i): 0 for i in range(2 * n)}
    assert Network(nodes, fixed).Z() == KNOWN["half_turn"]["published"][2 * n - 1]


@pytest.mark.parametrize("n", [1, 2, 3])
def test_off_diagonally_symmetric_matrices_with_weights(n):
    def W(x):
        return six_vertex(a=2 * x - 1 / (2 * x), b=2 / x - x / 2, c=Fraction(15, 4))

    x = list(map(Fraction, (5, 7, 11, 13, 17, 19)))
    nodes = [(W(x[i] * x[j]), edges_at(i, j)) for j in range(2 * n) for i in range(j)]
    nodes += [(SAME, edges_at(i, i)[2:]) for i in range(2 * n)]
    fixed = {("v", 0, i): 1 for i in range(2 * n)} | {("h", i, 2 * n): 0 for i in range(2 * n)}
    assert Network(nodes, fixed).Z() == Fraction(KNOWN["off_diagonal_pfaffian"]["values"][n - 1])


@pytest.mark.parametrize("n", range(1, 6))
def test_twenty_vertices_on_a_quadrangle(n):
    weights = {labels: 1 for labels in product((0, 1), repeat=6) if sum(labels[:3]) == sum(labels[3:])}
    points, steps = [(x, y) for x in range(1, n + 1) for y in range(2 - x, n + 1)], [(1, 0), (0, -1), (1, -1)]
    nodes = [
        (weights, [(x - back * dx, y - back * dy, dx, dy) for back in (1, 0) for dx, dy in steps]) for x, y in points
    ]
    full = {edge for k in range(1, n + 1) for edge in [(0, k, 1, 0), (k, 2 - k, 0, -1)]}
    ends = Counter(edge for _, edges in nodes for edge in edges)
    network = Network(nodes, {edge: int(edge in full) for edge in ends if ends[edge] == 1})
    assert network.Z() == KNOWN["twenty_vertex_quadrangle"]["published"][n - 1]


def test_a_node_with_many_edges_comes_first_if_that_is_the_only_way():
    leaves = [({(0,): 1, (1,): 2}, [i]) for i in range(40)]
    assert Network([*leaves, ({(0,) * 40: 1, (1,) * 40: 1}, range(40))]).Z() == 1 + 2**40


def test_residues_under_modular():
    @claim(n=range(1, 5))
    def as_a_grid(n, variables):
        x, y = variables("x y")
        model = six_vertex(a=x / (1 - y), c=y)
        grid, network = model.on(west=[1] * n, south=0, north=[1] * n, east=0), shuffled_wall(n, model=model)
        yield Equal(network.Z(), grid.Z())
        yield Equal(network.mean(lambda vertex, node: vertex[0]), grid.mean(lambda west, *others: west))

    result = as_a_grid(modular=True)
    assert (result.verdict, result.evidence) == ("holds", "modular")


def test_keys_follow_fixed_and_a_model_reads_its_labels():
    model = colored_model(a, b, colors=2)
    network = Network([(model, ["w", "s", "n", "e"])], {"e": FREE, "s": 0, "n": FREE, "w": numpy.int64(2)})
    assert list(network.Z_by_boundary().items()) == [
        ((frozenset(), frozenset({2})), 1),
        ((frozenset({2}), frozenset()), a),
    ]


def test_the_smallest_and_the_empty_network():
    weights = {(0, 0): flint.nmod(2, 7), (0, 1): 8}
    assert repr(Network([(weights, [0, 1])], {0: 0, 1: 1}).Z()) == "1"
    with observing() as seen:
        value = Network([(weights, [0, 1])], {0: 1, 1: 1}).Z()
    assert (type(value), value, seen.met_empty_lattice) == (flint.nmod, 0, True)


def test_networks_and_their_configurations_pickle():
    network = shuffled_wall(3, model=six_vertex(a=a, c=1 / (1 - b)))
    unused, first = pickle.dumps(network), next(network.configurations())
    copies = pickle.loads(pickle.dumps((network, first)))
    assert (copies[0].Z(), copies[1], copies[1].weight()) == (network.Z(), first, first.weight())
    assert pickle.dumps(network) == unused


LOOP = [(SAME, ["x", "x"])]


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: Network([*LOOP, ({(0,): 1}, ["x"])]), "'x' is named 3 times, at the nodes 0, 0, 1"),
        (lambda: Network([(SAME, ["x", "y"])], {"x": 0}), "'y' is named only once"),
        (lambda: Network(LOOP, {"x": 0}), "cannot be in fixed="),
        (lambda: Network(LOOP, {"z": 0}), "'z', which no node names"),
        (lambda: Network([({(0,): 1}, ["x"]), ({("0",): 1}, ["x"])]), "labels on the edge 'x' never match"),
        (lambda: Network([(SAME, ["x", "y"])], {"x": 0, "y": 2}), "on the edge 'y', 2 is none of"),
        (lambda: Network([(SAME, ["x", "y"])], {"x": 0, "y": [1]}), "is none of"),
        (lambda: Network([(SAME, ["x", "y"])], {"x": 0, "y": PERIODIC}), "name an edge twice"),
        (lambda: Network([(ICE, [0, 1, 1, 2])], {0: 0, 2: 5}), "not one of the model's horizontal"),
        (lambda: Network(LOOP, [0]), "fixed= must be a dict"),
        (lambda: Network([]), "at least one node"),
        (lambda: Network(SAME), "list of nodes"),
        (lambda: Network([(["x", "x"], SAME)]), r"at node 0, write a pair \(weights, edges\)"),
        (lambda: Network([({(0,): 1}, "top")]), r"each edge in \('t', 'o', 'p'\)"),
        (lambda: Network([(SAME, {"x", "y"})]), "in the order of the labels"),
        (lambda: Network([(SAME, [[0], [0]])]), "cannot name an edge"),
        (lambda: Network([(SAME, ["x", "x", "y"])]), "a label for each edge"),
        (lambda: Network([({0: 1}, ["x"])], {"x": 0}), "not a tuple"),
        (lambda: Network([({(): "one"}, [])]), "not a number"),
        (lambda: Network([({(): lambda row, column: 1}, [])]), "not a function"),
        (lambda: Network([({(): 0.5}, [])]).Z(), "node 0.*inexact"),
        (lambda: Network([(ICE, [0, 0])]), "four edges"),
        (lambda: Network([(colorblind_model(1, 1), [0, 1, 1, 0])]), "unbounded labels"),
        (lambda: Network([(six_vertex(a=lambda row, column: row + 1), [0, 1, 1, 0])]), "depend on row and column"),
        (lambda: Network([(Model(lambda *vertex: 1, labels=range(99)), [0, 1, 1, 0])]), "limit"),
        (lambda: Network(LOOP, positions=[]), "for each of the 1 nodes"),
        (lambda: Network(LOOP, positions=[(0, "a")]), "not a point"),
        (lambda: Network(LOOP).mean(lambda w, s, n, e, row, column: 1), "tuple of labels"),
        (lambda: next(Network(LOOP).configurations())["y"], "no edge 'y'"),
    ],
)
def test_mistakes_are_named(attempt, cause):
    with pytest.raises(InputError, match=cause) as caught:
        attempt()
    assert "\n" not in str(caught.value)
