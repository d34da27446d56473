"""Random configurations from the Gibbs measure (5.1): exactly where a method exists, else by the paper's chain."""

from cav.sampling.row_law import RowLaw
from cav.sampling.samples import Samples, sample
from cav.sampling.transitions import Transition, transitions

__all__ = ["RowLaw", "Samples", "Transition", "sample", "transitions"]
