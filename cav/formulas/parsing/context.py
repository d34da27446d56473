"""What the parser knows at a place in a formula: the bound names, and the indices of the loops around it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from cav.formulas.bindings import Role, Signature, key_of
from cav.formulas.guesses import Guesses
from cav.formulas.layout.boxes import BoxRow, Form, MathBox, all_boxes
from cav.formulas.problems import error_at
from cav.formulas.tree import FAMILY, SHADOW, Index, Node


@dataclass
class ScopedIndex:
    name: str
    key: str
    role: Role
    operation: str
    """Of the loop that runs over it."""
    is_given: bool = False
    """Its range comes from the call."""
    is_generic: bool = False
    """A condition without dots is being read in its range. There the k_i of a family stands for each member."""
    is_used: bool = False
    """By anything that has been read after its range."""
    has_body: bool = False
    """A factor that uses it has been read to its end. A product may have ended after that factor."""
    siblings: tuple[str, ...] = ()
    """The keys of all the indices under its sign."""

    def use(self) -> Index:
        self.is_used = True
        return Index(self.key)


@dataclass
class Context:
    signature: Signature
    guesses: Guesses
    read_expression: Callable[["Context", BoxRow], Node]
    """The parser's top rule, which the lower ones reach through this field."""
    scope: list[ScopedIndex] = field(default_factory=list)
    spellings: dict[str, Form] = field(default_factory=dict)
    """For each keyword that has been used, whether it was printed upright."""

    def __post_init__(self) -> None:
        self.names = dict(self.signature.names)

    def expression(self, row: BoxRow, near: MathBox) -> Node:
        if not row:
            raise error_at(near.origin, "something is missing here")
        return self.read_expression(self, row)

    def index(self, name: str) -> ScopedIndex | None:
        return next((index for index in reversed(self.scope) if index.name == name), None)

    def role(self, name: str) -> Role | None:
        """Return the role of an index or of a bound name, or None for a name that is not known."""
        return index.role if (index := self.index(name)) else self.names.get(name)

    def declare(self, name: str, role: Role, operation: str) -> ScopedIndex:
        key = SHADOW * sum(index.name == name for index in self.scope) + name
        self.scope.append(ScopedIndex(name, key, role, operation))
        return self.scope[-1]

    @contextmanager
    def inner_scope(self) -> Iterator[None]:
        """Forget afterwards the indices that are declared inside."""
        size = len(self.scope)
        yield
        del self.scope[size:]

    def indices_in(self, row: BoxRow) -> list[ScopedIndex]:
        """Return the indices that some boxes mention, in their order."""
        found: dict[str, ScopedIndex] = {}
        for box in all_boxes(row) if self.scope else ():
            if box.is_name and box.form is not Form.WORD:
                names = [key_of(box.without_superscript), key_of(box.stem), key_of(box.nucleus)]
                names += [key_of(box.stem) + FAMILY] if box.sub else []
                if index := next(filter(None, map(self.index, names)), None):
                    found.setdefault(index.key, index)
        return list(found.values())

    def is_bound(self, box: MathBox) -> bool:
        """Say whether the call binds a name, as a keyword or as a piece."""
        return key_of(box) in self.names or self.is_piece((box,))

    def is_piece(self, row: BoxRow) -> bool:
        return any(piece == row for piece, _ in self.signature.pieces)

    def is_free(self, box: MathBox) -> bool:
        return not self.is_known(box) and (box.text in ("i", "j") or not self.signature.is_guess)

    def is_known(self, box: MathBox) -> bool:
        return self.is_bound(box) or (box.form is not Form.WORD and self.index(key_of(box)) is not None)
