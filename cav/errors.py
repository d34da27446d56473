"""The exceptions that cav raises on purpose. Each message is one line that a user can act on."""

__all__ = ["CavError", "InputError", "TooLarge"]


class CavError(Exception):
    """A request that cav cannot carry out."""


class InputError(CavError, ValueError):
    """Input that is malformed or outside the domain of the function."""


class ClusterLost(CavError):
    """The cluster went away during a run."""


class TooLarge(InputError):
    """Input past a stated limit, refused before the work starts."""
