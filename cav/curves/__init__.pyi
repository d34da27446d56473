from .branches import Branch as Branch
from .curve import ArcticCurve as ArcticCurve
from .deriving import arctic_curve as arctic_curve
from .dual_path import DualPath as DualPath
from .estimates import NumericalCurve as NumericalCurve
from .numerical import numerical_curve as numerical_curve
from .profiles import Profile as Profile
from .tangent import tangent_method as tangent_method
