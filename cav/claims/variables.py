"""The `variables` that a claim is given: exact, or under --modular their values at a random point."""

from typing import Any

from cav.algebra.values.residues import RandomPoint
from cav.algebra.values.variables import indeterminates, make_variables
from cav.claims.diagnostics.user_code import is_users


class Variables:
    """Called like `cav.algebra.indeterminates`. Given a seed, it returns residues, each determined by its name."""

    def __init__(self, seed: str | None = None, order: int = 1) -> None:
        self._seed, self._order = seed, order
        self.point: RandomPoint | None = None
        """Set once residues have been handed out."""

    def __call__(self, n: int | str, count: int | None = None, *, start: int = 1) -> tuple[Any, ...]:
        if self._seed is None:
            return indeterminates(n, count, start=start)
        point = self.point = self.point or RandomPoint(self._seed, self._order, is_users)
        return make_variables(n, count, lambda names: list(map(point.variable, names)), start)

    def witness(self) -> dict[str, str]:
        if not self.point:
            return {}
        values = ", ".join(f"{name}={value}" for name, value in self.point.values.items())
        return {"point": f"{values} modulo {self.point.prime}"}
