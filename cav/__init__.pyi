from .checking.bijection import Bijection as Bijection
from .checking.claims import claim as claim
from .checking.findings import Finding as Finding
from .checking.numeric import Close as Close
from .checking.numeric import Converges as Converges
from .checking.relations import Equal as Equal
from .checking.relations import Erratum as Erratum
from .checking.relations import Rejected as Rejected
from .checking.runner import check as check
from .checking.statements import Relation as Relation
from .checking.statistical import GoodnessOfFit as GoodnessOfFit
from .checking.statistical import MeanNear as MeanNear
from .checking.yang_baxter import YangBaxter as YangBaxter
from .curves import Profile as Profile
from .curves import arctic_curve as arctic_curve
from .errors import CavError as CavError
from .errors import InputError as InputError
from .errors import TooLarge as TooLarge
from .lattice import FREE as FREE
from .lattice import Model as Model
from .lattice import Z as Z
from .lattice import Z_by_coloring as Z_by_coloring
from .reports.curve_plots import plot as plot
from .reports.pictures import draw as draw
from .sampling import sample as sample

__version__: str
