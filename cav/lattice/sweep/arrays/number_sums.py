"""The sweep on arrays for weights that are numbers: in blocks where that is quicker, and else with keys."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any

import flint

from cav.algebra.arithmetic import budget
from cav.algebra.arithmetic.kinds import Element, Kind, kind_of
from cav.algebra.arithmetic.rings import is_word
from cav.algebra.numbers.chinese_remainders import PRIME_WORD_BITS, from_residues, primes_for
from cav.compiling import is_worth_compiling
from cav.lattice.shapes.labels import Label
from cav.lattice.sweep.arrays import packed
from cav.lattice.sweep.arrays.job import ArrayJob
from cav.lattice.sweep.arrays.numbering import LastStates, NumberedNode

if TYPE_CHECKING:
    from cav.lattice.sweep.arrays.blocks.sweeps import BlockSweeps

LastValues = tuple[LastStates, list[Any]]
SECONDS_PER_OBJECT_MOVE, SECONDS_PER_PRODUCT_OF_WORDS = 1e-7, 2e-9
"""A move with keys on Python's numbers, and what long numbers add to that."""
FEWEST_MOVES_PER_NODE = 3000
"""Fewer are done with keys before their blocks are planned."""
SECONDS_PER_REDUCTION = 2e-7
"""To reduce a weight modulo a prime."""


class NumberSums:
    def __init__(self, job: ArrayJob) -> None:
        self._job, count, one = job, job.count, job.ring.one
        self._is_compiled = (is_word(one) or kind_of(one) is not Kind.MODULAR) and (
            is_worth_compiling(count.moves * SECONDS_PER_OBJECT_MOVE) or count.keyed_size > job.memory
        )
        is_wide = count.moves > FEWEST_MOVES_PER_NODE * len(job.nodes) or count.keyed_size > job.memory
        self.blocks = job.blocks if self._is_compiled and is_wide else None

    def sums(self) -> dict[tuple[Label, ...], Element]:
        job = self._job
        budget.spend(job.count.moves)
        return job.by_labels(*(self._residues() if kind_of(job.ring.one) is Kind.MODULAR else self._rationals()))

    def _residues(self) -> LastValues:
        job, one = self._job, self._job.ring.one
        if not self.blocks and not (self._is_compiled and packed.fits_in_words(job.nodes)):
            return self._with_keys(job.weights, one)
        modulus, weights = int(one.modulus()), [list(map(int, own)) for own in job.weights]
        if self.blocks:
            # Dividing the weights of a node by one of them turns its products into copies.
            for node, own in zip(job.nodes, weights, strict=True):
                if 1 not in own and math.gcd(divisor := _commonest_lone_weight(node, own), modulus) == 1:
                    one, inverse = one * divisor, pow(divisor, -1, modulus)
                    own[:] = [weight * inverse for weight in own]
            states, (values,) = self.blocks.plan.last_states, self.blocks.of_whole_weights(weights, [modulus])
        else:
            job.count.refuse_if_above(job.memory, job.count.keyed_size)
            states, values = packed.sweep_words(job.nodes, weights, modulus)
        return states, [one * value for value in values]

    def _rationals(self) -> LastValues:
        """Each configuration takes one weight at each node, so the denominators there are divided out at the end."""
        job = self._job
        scales = [math.lcm(*(int(weight.denominator) for weight in own)) for own in job.weights]
        whole = [[int(weight * scale) for weight in own] for own, scale in zip(job.weights, scales, strict=True)]
        states, values = (self.blocks and self._by_primes(self.blocks, whole)) or self._with_keys(whole, 1)
        if kind_of(job.ring.one) is Kind.INTEGER:
            return states, values
        denominator = flint.fmpz(math.prod(scales))
        return states, [flint.fmpq(value, denominator) for value in values]

    def _by_primes(self, blocks: "BlockSweeps", weights: list[list[int]]) -> LastValues | None:
        """Return None if the numbers are so long, and the states so few, that keys are quicker."""
        count, distinct = self._job.count, set(chain.from_iterable(weights))
        bits = blocks.bits([list(map(abs, own)) for own in weights])
        words, weight_words = (each // PRIME_WORD_BITS + 1 for each in (bits, max(map(int.bit_length, distinct))))
        with_keys = count.moves * (SECONDS_PER_OBJECT_MOVE + words * weight_words * SECONDS_PER_PRODUCT_OF_WORDS)
        in_blocks = words * (blocks.seconds + len(distinct) * SECONDS_PER_REDUCTION)
        if with_keys < in_blocks and count.keyed_size <= self._job.memory:
            return None
        primes = primes_for(bits)
        return blocks.plan.last_states, from_residues(blocks.of_whole_weights(weights, primes), primes)

    def _with_keys(self, weights: Sequence[Sequence[Element]], one: Element) -> LastValues:
        job = self._job
        job.count.refuse_if_above(job.memory, job.count.keyed_size)
        return packed.sweep_objects(job.nodes, weights, one)


def _commonest_lone_weight(node: NumberedNode, weights: Sequence[int]) -> int:
    """Return the commonest weight of the fillings that are alone in writing their labels, or 1 if none is."""
    writers = Counter(written for _, written in node.fillings)
    lone = [weight for (_, written), weight in zip(node.fillings, weights, strict=True) if writers[written] == 1]
    return Counter(lone or [1]).most_common(1)[0][0]
