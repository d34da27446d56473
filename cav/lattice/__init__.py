"""The finite models: partition functions by transfer sweeps, and explicit configurations to check them against."""

from cav.lattice.configurations import (
    ColorblindConfiguration,
    Configuration,
    colorblind_configurations,
    colored_configurations,
)
from cav.lattice.partition import Z, Z_by_coloring
from cav.lattice.sliding import PathFamily, non_intersecting_paths, slide, unslide
from cav.lattice.weights import colorblind_weight, colored_weight

__all__ = [
    "ColorblindConfiguration",
    "Configuration",
    "PathFamily",
    "Z",
    "Z_by_coloring",
    "colorblind_configurations",
    "colorblind_weight",
    "colored_configurations",
    "colored_weight",
    "non_intersecting_paths",
    "slide",
    "unslide",
]
