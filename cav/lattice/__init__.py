"""Vertex models on finite grids: partition functions by transfer sweeps, and configurations to check them against."""

from cav.lattice.arrangements import VertexConfiguration
from cav.lattice.configurations import (
    ColorblindConfiguration,
    Configuration,
    colorblind_configurations,
    colored_configurations,
)
from cav.lattice.grid import Grid
from cav.lattice.labels import FREE
from cav.lattice.model import Model
from cav.lattice.models import colorblind_model, colored_model, six_vertex, stochastic_six_vertex
from cav.lattice.partition import Z, Z_by_coloring
from cav.lattice.sliding import PathFamily, non_intersecting_paths, slide, unslide
from cav.lattice.weights import colorblind_weight, colored_weight
from cav.lattice.yang_baxter import r_matrices

__all__ = [
    "FREE",
    "ColorblindConfiguration",
    "Configuration",
    "Grid",
    "Model",
    "PathFamily",
    "VertexConfiguration",
    "Z",
    "Z_by_coloring",
    "colorblind_configurations",
    "colorblind_model",
    "colorblind_weight",
    "colored_configurations",
    "colored_model",
    "colored_weight",
    "non_intersecting_paths",
    "r_matrices",
    "six_vertex",
    "slide",
    "stochastic_six_vertex",
    "unslide",
]
