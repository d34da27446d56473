"""The meanings of control sequences, and how the end of a group undoes the definitions made in it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from cav.errors import TooLarge
from cav.tex.definitions import MacroDefinition, Meaning, Primitive, UnknownMeaning

MOST_OPEN_GROUPS = 255
"""As in TeX."""


@dataclass
class _Group:
    opening: str
    r"""A brace, a dollar sign, \begingroup, \[ or the name of an environment."""
    doubt: str = ""
    """Why the definitions in it may outlast it, if they may."""
    outer_meanings: dict[str, Meaning] = field(default_factory=dict)


class Scopes:
    def __init__(self, meanings: Mapping[str, Meaning]) -> None:
        self.meanings = dict(meanings)
        self.global_names: set[str] = set()
        self._groups = [_Group("")]

    def __getitem__(self, name: str) -> Meaning:
        return self.meanings.get(name) or Primitive(name)

    @property
    def innermost(self) -> str:
        """What opened the innermost group, or "" outside all groups."""
        return self._groups[-1].opening

    @property
    def local_names(self) -> set[str]:
        """The names that were defined in the groups that are still open, or outside all groups."""
        return {name for group in self._groups for name in group.outer_meanings}

    def is_macro(self, name: str) -> bool:
        return isinstance(self[name], MacroDefinition)

    def define(self, name: str, meaning: Meaning, *, is_global: bool = False) -> None:
        if is_global:
            self.global_names.add(name)
            for group in self._groups:
                group.outer_meanings.pop(name, None)
        else:
            self._groups[-1].outer_meanings.setdefault(name, self[name])
        self.meanings[name] = meaning

    def mark_unknown(self, name: str, reason: str, other: Meaning | None = None, *, is_global: bool = False) -> None:
        """Record that a name has either its present meaning or another one."""
        candidates = [m for m in (self[name], other) if isinstance(m, MacroDefinition | UnknownMeaning)]
        body = tuple(text for candidate in dict.fromkeys(m.body for m in candidates) for text in candidate)
        self.define(name, UnknownMeaning(reason, body), is_global=is_global)

    def open(self, opening: str, doubt: str = "") -> None:
        if len(self._groups) > MOST_OPEN_GROUPS:
            raise TooLarge(f"the LaTeX has more than {MOST_OPEN_GROUPS} groups inside each other")
        self._groups.append(_Group(opening, doubt))

    def close(self, opening: str) -> str:
        """End the innermost group of this kind, with any that were left open in it. Return its doubt."""
        if not opening or not any(group.opening == opening for group in reversed(self._groups)):
            return ""
        while True:
            group = self._groups.pop()
            for name, outer in group.outer_meanings.items():
                inner, self.meanings[name] = self[name], outer
                if group.doubt and inner != outer:
                    self.mark_unknown(name, group.doubt, inner)
            if group.opening == opening:
                return group.doubt
