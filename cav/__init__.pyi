from .claims.claim import claim as claim
from .claims.relations.base import Relation as Relation
from .claims.relations.bijection import Bijection as Bijection
from .claims.relations.equality import Equal as Equal
from .claims.relations.equality import Erratum as Erratum
from .claims.relations.equality import Rejected as Rejected
from .claims.relations.findings import Finding as Finding
from .claims.relations.numeric import Close as Close
from .claims.relations.numeric import Converges as Converges
from .claims.relations.statistical import GoodnessOfFit as GoodnessOfFit
from .claims.relations.statistical import MeanNear as MeanNear
from .claims.relations.yang_baxter import YangBaxter as YangBaxter
from .curves import Profile as Profile
from .curves import arctic_curve as arctic_curve
from .errors import CavError as CavError
from .errors import InputError as InputError
from .errors import TooLarge as TooLarge
from .lattice import FREE as FREE
from .lattice import Model as Model
from .lattice import Z as Z
from .lattice import Z_by_coloring as Z_by_coloring
from .reports.pictures.curve_plots import plot as plot
from .reports.pictures.drawing import draw as draw
from .running.check import check as check
from .sampling import sample as sample

__version__: str
