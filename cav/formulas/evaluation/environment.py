"""The values that one evaluation sees, and its count of the work done."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from cav.errors import TooLarge
from cav.formulas.problems import MOST_TERMS, Undefined
from cav.formulas.tree import Node


@dataclass
class Environment:
    values: dict[str, Any]
    """What the call binds, by key."""
    ranges: Mapping[str, Any]
    evaluate: Callable[[Node, "Environment"], Any]
    """The evaluator's top function, which the lower ones reach through this field."""
    indices: dict[str, Any] = field(default_factory=dict)
    terms: int = 0
    repeats: float = 1
    """About how often the loops around the current place will come to it."""

    def value(self, node: Node) -> Any:
        return self.evaluate(node, self)

    def spend(self, count: int) -> None:
        """Count the values that an index is about to take. Refuse if these, or those still to come, are too many."""
        self.terms += count
        if self.terms > MOST_TERMS or count * self.repeats > MOST_TERMS:
            raise Undefined(f"the sums and products here have more than {MOST_TERMS:,} terms", TooLarge)
