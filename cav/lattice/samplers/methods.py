"""Choosing a sampler for a lattice, and saying why the others do not apply."""

import random
import secrets
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from cav.algebra.arithmetic.kinds import whole_number
from cav.algebra.equality.descriptions import describe
from cav.errors import InputError, TooLarge
from cav.lattice.samplers.real_weights import NoLaw
from cav.lattice.shapes.rectangle import Rectangle
from cav.lattice.shapes.wiring import Wiring
from cav.lattice.sweep.move_graph import graph_of
from cav.lattice.sweep.observables import random_vertices
from cav.memory import OVERRIDE, format_size

METHODS = ("transfer", "forward", "coupling", "chain")
"""In the order of preference. All but the last are exact."""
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
        return _by_transfer(wiring, request, request.memory)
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
    reasons = []
    try:
        return _by_transfer(rectangle, request, min(request.memory, LARGEST_DEFAULT_TRANSFER))
    except TooLarge as error:
        reasons.append(f"Transfer: {error}")
    _refuse_too_many(rectangle, request, _packed_size(rectangle, request.count))
    for method in METHODS[1:-1]:
        try:
            return _by_method(method, rectangle, request)
        except NoLaw:
            raise
        except InputError as error:
            reasons.append(f"{method.capitalize()}: {error}")
    raise TooLarge(
        f'no exact method fits this {rectangle.description}. For conserved paths and open sides, method="chain" gives '
        f"approximate samples. {'. '.join(reasons)}"
    )


def _by_transfer(wiring: Wiring, request: SampleRequest, memory: float) -> Draws:
    _refuse_too_many(wiring, request, request.count * (wiring.size + SAMPLE_OVERHEAD) * BYTES_PER_SAMPLED_VERTEX)
    graph = graph_of(wiring.with_cache(), memory)
    return Draws(random_vertices(graph, memory, request.count, random.Random(request.seed)), "transfer")


def _by_method(method: str, rectangle: Rectangle, request: SampleRequest) -> Draws:
    from numpy.random import default_rng

    from cav.lattice.samplers import chain, coupling, forward

    _refuse_too_many(rectangle, request, _packed_size(rectangle, request.count))
    sampler: forward.ForwardSampler | coupling.CouplingSampler | chain.ChainSampler
    if method == "forward":
        sampler = forward.forward_sampler(rectangle, may_trust=request.method == method)
    elif method == "coupling":
        sampler = coupling.CouplingSampler(rectangle)
    else:
        sampler = chain.ChainSampler(rectangle, request.sweeps, request.spacing)
    found = list(sampler.draw(request.count, default_rng(request.seed)))
    return Draws(found, method, sampler.warning)


def _packed_size(rectangle: Rectangle, count: int) -> int:
    each = rectangle.size * BYTES_PER_PACKED_VERTEX + BYTES_PER_PACKED_SAMPLE
    return count * each + rectangle.size * WORKING_BYTES_PER_VERTEX


def _refuse_too_many(wiring: Wiring, request: SampleRequest, size: int) -> None:
    if size > request.memory:
        samples = f"{request.count} samples of this {wiring.description}"
        raise TooLarge(f"{samples} do not fit in {format_size(request.memory)}. {OVERRIDE}")
