from .choose_method import arctic_curve as arctic_curve
from .closed_form.branches import Branch as Branch
from .closed_form.curve import ArcticCurve as ArcticCurve
from .closed_form.tangent import tangent_method as tangent_method
from .numerical.curve import numerical_curve as numerical_curve
from .numerical.dual_path import DualPath as DualPath
from .numerical.estimates import NumericalCurve as NumericalCurve
from .profiles.profile import Profile as Profile
