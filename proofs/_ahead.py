"""What many claims need. A run of many does it once, before it gives each claim a copy of its process."""

from importlib import import_module

from cav import Equal, Z, arctic_curve
from cav.lattice import colored_configurations
from cav.sampling import transitions

for name in ("networkx", "numpy.random", "sympy.physics.units", "sympy.tensor.tensor"):
    import_module(name)  # SymPy imports the last two late, in `simplify` and in a sum.

# These load cav's larger modules, and run the tangent method, whose formulas serve every profile.
Z(2)
for q in (1, 2):
    curve = arctic_curve("u", q)
    Equal(curve.junction[1], -1)  # A relation is judged as it is made.
arctic_curve("u").implicit()
list(transitions(next(colored_configurations(2))))  # This starts the compiler of the samplers.
