"""Choosing a sampler for a lattice, and saying why the others do not apply."""

import math
import random
import secrets
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from cav.algebra.arithmetic.kinds import whole_number
from cav.algebra.equality.descriptions import describe
from cav.errors import InputError, TooLarge
from cav.lattice.samplers.real_weights import NoConfiguration, NoLaw
from cav.lattice.shapes.rectangle import Rectangle
from cav.lattice.shapes.wiring import Wiring
from cav.lattice.sweep.move_graph import graph_of
from cav.lattice.sweep.observables import random_vertices
from cav.lattice.sweep.order import Route
from cav.lattice.sweep.state_count import cheapest_route
from cav.memory import OVERRIDE, format_size

LARGE_EXACT_METHODS = ("forward", "coupling")
"""In the order of preference."""
METHODS = ("transfer", *LARGE_EXACT_METHODS, "chain")
MOST_MOVES_OF_QUICK_TRANSFER = 2 * 10**6
"""Some seconds. A domain wall of 15 x 15 has fewer."""
UPDATES_PER_MOVE = 100
"""A move of the transfer takes about as long as so many updates of a face do in coupling."""
MOST_SWEEPS = 10**7
BYTES_PER_SAMPLED_VERTEX = 120
SAMPLE_OVERHEAD = 4
"""The objects around a sample take as much as so many vertices."""
BYTES_PER_PACKED_VERTEX, BYTES_PER_PACKED_SAMPLE = 2, 600
WORKING_BYTES_PER_VERTEX = 30
LARGEST_DEFAULT_TRANSFER = 1e12
"""Even with no limit on memory, the default goes on to the other methods where the transfer needs more bytes."""


class Draws(NamedTuple):
    vertices: Iterable[Any]
    """For each sample, a dict of the vertices by node, or for a grid `PackedVertices`."""
    method: str
    warning: str = ""


@dataclass(frozen=True)
class SampleRequest:
    count: int
    seed: int
    method: str | None
    sweeps: int | None
    spacing: int | None
    memory: float

    @classmethod
    def of(
        cls, count: int, seed: int | None, method: str | None, sweeps: int | None, spacing: int | None, memory: float
    ) -> "SampleRequest":
        count = whole_number("count", count, 1)
        seed = secrets.randbits(64) if seed is None else whole_number("seed", seed, 0)
        if method is not None and not (isinstance(method, str) and method in METHODS):
            raise InputError(f"there is no method {describe(method)}: choose from {', '.join(METHODS)}")
        sweeps = None if sweeps is None else whole_number("sweeps", sweeps, 1)
        spacing = None if spacing is None else whole_number("spacing", spacing, 1)
        if (sweeps or spacing) and method != "chain":
            raise InputError('sweeps= and spacing= belong to method="chain"')
        if max(sweeps or 0, spacing or 0) > MOST_SWEEPS:
            raise TooLarge(f"the limit is {MOST_SWEEPS:.0e} sweeps")
        return cls(count, seed, method, sweeps, spacing, memory)


def draw_samples(wiring: Wiring, request: SampleRequest) -> Draws:
    if request.method == "transfer" or (request.method is None and not isinstance(wiring, Rectangle)):
        return _by_transfer(wiring.with_cache(), request, request.memory)
    if not isinstance(wiring, Rectangle):
        raise InputError(
            f"the method {request.method} needs the rows and columns of a grid. A network has only transfer"
        )
    try:
        return _by_method(request.method, wiring, request) if request.method else _by_exact_method(wiring, request)
    except NoLaw as error:
        raise InputError(str(error)) from None
    except InputError as error:
        if request.method is None:
            raise
        raise type(error)(f"the method {request.method} does not apply: {error}") from None


def _by_exact_method(rectangle: Rectangle, request: SampleRequest) -> Draws:
    memory, reasons = min(request.memory, LARGEST_DEFAULT_TRANSFER), []
    try:
        _refuse_too_many(rectangle, request, _unpacked_size(rectangle, request.count))
        cached = rectangle.with_cache()
        moves = _moves_of_transfer(cached, memory)
        return _by_quicker_method(rectangle, request, moves) or _by_transfer(cached, request, memory)
    except TooLarge as error:
        reasons.append(f"transfer: {error}")
    _refuse_too_many(rectangle, request, _packed_size(rectangle, request.count))
    for method in LARGE_EXACT_METHODS:
        try:
            return _by_method(method, rectangle, request)
        except NoLaw:
            raise
        except InputError as error:
            reasons.append(f"{method}: {error}")
    summary = (
        f'no exact method fits this {rectangle.description}. method="chain" gives approximate samples, if a number of '
        "paths is conserved and moves of single faces connect the configurations."
    )
    raise TooLarge("\n- ".join([summary, *reasons]))


def _moves_of_transfer(rectangle: Rectangle, memory: float) -> float:
    """Estimate its work, or refuse it. Nothing is timed, so that a seed gives the same samples on each run."""
    states = cheapest_route(Route.possible(rectangle, by_boundary=False), memory, most_variables=-1)
    return states.moves * rectangle.size / max(len(states.by_node), 1)  # The count may have stopped early.


def _by_quicker_method(rectangle: Rectangle, request: SampleRequest, moves: float) -> Draws | None:
    """Draw by another exact method, if a transfer of so many moves would take long and that method would not."""
    if moves <= MOST_MOVES_OF_QUICK_TRANSFER:
        return None
    most_updates = (moves + request.count * rectangle.size) * UPDATES_PER_MOVE / (request.count + 1)
    for method in LARGE_EXACT_METHODS:
        try:
            return _by_method(method, rectangle, request, most_updates)
        except NoConfiguration:
            raise
        except Exception:  # These methods also ask for weights that the transfer never needs, which may be undefined.
            continue
    return None


def _by_transfer(wiring: Wiring, request: SampleRequest, memory: float) -> Draws:
    _refuse_too_many(wiring, request, _unpacked_size(wiring, request.count))
    graph = graph_of(wiring, memory)
    return Draws(random_vertices(graph, memory, request.count, random.Random(request.seed)), "transfer")


def _by_method(method: str, rectangle: Rectangle, request: SampleRequest, most_updates: float = math.inf) -> Draws:
    from numpy.random import default_rng

    from cav.lattice.samplers import chain, coupling, forward

    _refuse_too_many(rectangle, request, _packed_size(rectangle, request.count))
    sampler: forward.ForwardSampler | coupling.CouplingSampler | chain.ChainSampler
    if method == "forward":
        sampler = forward.forward_sampler(rectangle, request.memory, may_trust=request.method == method)
    elif method == "coupling":
        sampler = coupling.CouplingSampler(rectangle, most_updates)
    else:
        sampler = chain.ChainSampler(rectangle, request.sweeps, request.spacing)
    found = list(sampler.draw(request.count, default_rng(request.seed)))
    return Draws(found, method, sampler.warning)


def _unpacked_size(wiring: Wiring, count: int) -> int:
    return count * (wiring.size + SAMPLE_OVERHEAD) * BYTES_PER_SAMPLED_VERTEX


def _packed_size(rectangle: Rectangle, count: int) -> int:
    each = rectangle.size * BYTES_PER_PACKED_VERTEX + BYTES_PER_PACKED_SAMPLE
    return count * each + rectangle.size * WORKING_BYTES_PER_VERTEX


def _refuse_too_many(wiring: Wiring, request: SampleRequest, size: int) -> None:
    if size > request.memory:
        samples = f"{request.count} samples of this {wiring.description}"
        raise TooLarge(f"{samples} do not fit in {format_size(request.memory)}. {OVERRIDE}")
