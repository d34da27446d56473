"""Computer-algebra verification for lattice-path and vertex models.

>>> from cav import Z
>>> Z(3, x=1, t=1)
35
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from cav.version import __version__ as __version__

if TYPE_CHECKING:
    from cav.checking.bijection import Bijection as Bijection
    from cav.checking.claims import claim as claim
    from cav.checking.numeric import Close as Close
    from cav.checking.numeric import Converges as Converges
    from cav.checking.relations import Equal as Equal
    from cav.checking.relations import Erratum as Erratum
    from cav.checking.relations import Rejected as Rejected
    from cav.checking.runner import check as check
    from cav.checking.statistical import GoodnessOfFit as GoodnessOfFit
    from cav.checking.statistical import MeanNear as MeanNear
    from cav.checking.yang_baxter import YangBaxter as YangBaxter
    from cav.curves import Profile as Profile
    from cav.curves import arctic_curve as arctic_curve
    from cav.errors import CavError as CavError
    from cav.errors import InputError as InputError
    from cav.errors import TooLarge as TooLarge
    from cav.lattice import FREE as FREE
    from cav.lattice import Model as Model
    from cav.lattice import Z as Z
    from cav.lattice import Z_by_coloring as Z_by_coloring
    from cav.reports.curve_plots import plot as plot
    from cav.reports.pictures import draw as draw
    from cav.sampling import sample as sample

# Names are imported on first use: pytest loads this package in every project, and `cav --help` should not wait.
_MODULES = {
    "checking.bijection": ["Bijection"],
    "checking.claims": ["claim"],
    "checking.numeric": ["Close", "Converges"],
    "checking.relations": ["Equal", "Erratum", "Rejected"],
    "checking.runner": ["check"],
    "checking.statistical": ["GoodnessOfFit", "MeanNear"],
    "checking.yang_baxter": ["YangBaxter"],
    "curves": ["Profile", "arctic_curve"],
    "errors": ["CavError", "InputError", "TooLarge"],
    "lattice": ["FREE", "Model", "Z", "Z_by_coloring"],
    "reports.curve_plots": ["plot"],
    "reports.pictures": ["draw"],
    "sampling": ["sample"],
}

if not TYPE_CHECKING:
    __all__ = [name for names in _MODULES.values() for name in names]

    def __getattr__(name: str) -> Any:
        for module, names in _MODULES.items():
            if name in names:
                return getattr(import_module(f"cav.{module}"), name)
        raise AttributeError(f"module 'cav' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
