"""Choosing a sampler, and refusing what is out of its reach."""

import random
import secrets
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, SupportsFloat

from cav.algebra.arithmetic.kinds import whole_number
from cav.errors import InputError, TooLarge
from cav.lattice import Configuration
from cav.lattice.paths.boundary import Exits
from cav.lattice.paths.fast.state_spaces import Colorblind
from cav.markup import counted
from cav.sampling.gibbs import Gibbs

if TYPE_CHECKING:
    from cav.sampling.chain import Mixing

METHODS = ("transfer", "hook-content", "coupling", "chain")
"""In the order of preference. All but the last are exact."""
NEEDS = {
    "transfer": "a boundary no larger than the domain wall with 8 paths",
    "hook-content": "t = 0, q = 1 and equal x",
    "coupling": "t = 0",
}
MOST_PATHS = {"transfer": 12, "hook-content": 2000, "coupling": 400, "chain": 400}
WIDEST = 5
"""The grid may have this many times the vertices of the largest domain wall."""
MOST_TRANSFER_WORK = 10**5
"""States times vertices: enough for the domain wall with 8 paths."""
MOST_STEPS = 5 * 10**7
PATH_OVERHEAD = 10
"""In the limit on steps, a path itself counts as so many."""
MOST_SWEEPS = 10**7


@dataclass(frozen=True, repr=False)
class Samples:
    """A list of configurations, and how they were drawn.

    >>> samples = sample(3, count=2, seed=1)
    >>> len(samples), samples.method, samples.exact, samples[0].exits
    (2, 'transfer', True, (0, 1, 2))
    """

    configurations: list[Configuration]
    method: str
    seed: int
    gibbs: Gibbs
    mixing: "Mixing | None" = None

    @property
    def exact(self) -> bool:
        """Whether the method draws from the measure itself. The chain only approaches it."""
        return self.method != "chain"

    @property
    def warning(self) -> str:
        """Why the samples may be far from the true law, or nothing if the chain gave no sign of that."""
        if self.mixing is None or self.mixing.met:
            return ""
        areas, powers = (" and ".join(map(str, pair)) for pair in (self.mixing.areas, self.mixing.t_powers))
        return (
            f"the two chains have not met after {self.mixing.sweeps} sweeps (areas {areas}, powers of t {powers}), "
            "so the samples may be far from the true law: ask for more sweeps"
        )

    def __len__(self) -> int:
        return len(self.configurations)

    def __getitem__(self, index: int) -> Configuration:
        return self.configurations[index]

    def __iter__(self) -> Iterator[Configuration]:
        return iter(self.configurations)

    def __repr__(self) -> str:
        samples = counted(len(self), "exact sample" if self.exact else "approximate sample")
        text = f"{samples} of {counted(self.gibbs.boundary.paths, 'path')} (method {self.method}, seed {self.seed})"
        if self.mixing:
            outcome = "met" if self.mixing.met else "did not meet"
            text += f"; two far-apart starts {outcome} in {self.mixing.sweeps} sweeps"
        return text


def sample(
    exits: Exits,
    *,
    x: SupportsFloat | Iterable[SupportsFloat] = 1,
    t: SupportsFloat = 0,
    q: SupportsFloat | None = None,
    q_scaled: SupportsFloat | None = None,
    count: int = 1,
    seed: int | None = None,
    method: str | None = None,
    sweeps: int | None = None,
    spacing: int | None = None,
) -> Samples:
    """Draw colored configurations with probability proportional to their weight.

    exits, x, t, q: as for `Z`, but positive numbers; t may be 0. q_scaled stands for q = q_scaled^(1/n).
    seed: by default a fresh one, which the result records.
    method: one of "transfer", "hook-content", "coupling" and "chain". By default the first that applies.
    sweeps: the chain's burn-in. By default it runs until two far-apart starts have met, and warns if they do not.
    spacing: the sweeps of a chain between two of its samples. By default 10 autocorrelation times of the area or of the
        power of t, whichever is longer.

    >>> sample(4, t=0.5, count=10, seed=1)
    10 exact samples of 4 paths (method transfer, seed 1)
    """
    gibbs = Gibbs.of(exits, x, t, q, q_scaled)
    count, seed = (
        whole_number("count", count, 1),
        secrets.randbits(32) if seed is None else whole_number("seed", seed, 0),
    )
    sweeps = None if sweeps is None else whole_number("sweeps", sweeps, 1)
    spacing = None if spacing is None else whole_number("spacing", spacing, 1)
    most_sweeps = max(sweeps or 0, spacing or 0)
    steps = sum(gibbs.boundary.exits) + PATH_OVERHEAD * gibbs.boundary.paths
    if count * steps > MOST_STEPS or most_sweeps > MOST_SWEEPS:
        raise TooLarge(f"the limits are {MOST_STEPS:.0e} steps in all samples together, and {MOST_SWEEPS:.0e} sweeps")
    method = _choose_method(gibbs, "chain" if method is None and most_sweeps else method)
    if most_sweeps and method != "chain":
        raise InputError(f"sweeps and spacing belong to the chain, and not to the method {method}")
    sampler = import_module(f"cav.sampling.{method.replace('-', '_')}")
    if method == "transfer":
        return Samples(sampler.draw(gibbs, count, random.Random(seed)), method, seed, gibbs)
    from numpy.random import default_rng

    if method != "chain":
        return Samples(sampler.draw(gibbs, count, default_rng(seed)), method, seed, gibbs)
    configurations, mixing = sampler.draw(gibbs, count, default_rng(seed), sweeps, spacing)
    samples = Samples(configurations, method, seed, gibbs, mixing)
    if samples.warning:
        warnings.warn(samples.warning, RuntimeWarning, stacklevel=2)
    return samples


def _choose_method(gibbs: Gibbs, method: str | None) -> str:
    boundary = gibbs.boundary
    vertices = boundary.rows * boundary.columns
    small = boundary.paths <= MOST_PATHS["transfer"] and Colorblind(boundary).states() * vertices <= MOST_TRANSFER_WORK
    applies = {
        "transfer": small,
        "hook-content": gibbs.touching and gibbs.equal_rows and gibbs.log_q == 0,
        "coupling": gibbs.touching,
        "chain": True,
    }
    method = method or next(name for name in METHODS if applies[name])
    if method not in METHODS:
        raise InputError(f"there is no method {method!r}: choose from {', '.join(METHODS)}")
    if not applies[method]:
        raise InputError(f"the method {method} needs {NEEDS[method]}")
    most = MOST_PATHS[method]
    if method != "transfer" and (boundary.paths > most or vertices > WIDEST * most**2):
        raise TooLarge(
            f"the method {method} takes at most {most} paths and {WIDEST * most**2} vertices, and this grid has "
            f"{boundary.paths} and {vertices}. Hook-content takes {MOST_PATHS['hook-content']} paths"
        )
    return method
