"""A name with its subscripts and arguments. What it is bound to says whether a bracket after it is a call."""

from dataclasses import replace
from typing import Literal, NamedTuple

from cav.errors import InputError, TooLarge
from cav.formulas.bindings import UNKNOWN, VALUE, Role, key_of
from cav.formulas.guesses import ARGUMENT_SEPARATORS, RequiredName
from cav.formulas.layout.boxes import ROUND, SQUARE, BoxRow, Form, MathBox, contains, enclosed, latex_of
from cav.formulas.layout.spellings import GREEK_SMALL
from cav.formulas.parsing.actions import action_of
from cav.formulas.parsing.context import Context
from cav.formulas.parsing.lists import read_arguments
from cav.formulas.parsing.pieces import PieceMatch
from cav.formulas.parsing.subscripts import read_subscripts
from cav.formulas.problems import NeedsBinding, error_at
from cav.formulas.tree import FAMILY, Bound, Index, Loop, Node, apply, children

_FUNCTION = Role("function")


class Operand(NamedTuple):
    node: Node
    end: int
    """The place after its last box."""
    last: MathBox
    """The box whose superscript, if it has one, is an exponent that is yet to be read."""


class Subject(NamedTuple):
    """A name, before its subscripts and arguments are read."""

    node: Node
    role: Role
    box: MathBox
    """With the scripts that are no part of the name."""
    text: str
    leading: tuple[Node, ...] = ()
    """The indices that a piece mentions."""


def read_name(context: Context, row: BoxRow, place: int) -> Operand:
    box = row[place]
    bracket = _bracket_after(row, place + 1)
    if subject := find_subject(context, box):
        return _applied(context, subject, row, place + 1)
    if context.signature.is_guess:
        return _guessed(context, row, place, bracket)
    raise unbound(context, box)


def read_piece(context: Context, match: PieceMatch, row: BoxRow, place: int) -> Operand:
    text = latex_of(*match.piece)
    is_spelled_word = match.role.kind == "function" and len(match.piece) > 1 and text.isalpha()
    indices = [] if is_spelled_word else context.indices_in(match.piece)
    if indices and match.role.kind == "value":
        names = ", ".join(index.name.removesuffix(FAMILY) for index in indices)
        raise error_at(row[place].origin, f"{text} changes with {names}: bind it to a function of {names}")
    subject = Subject(Bound(text), match.role, match.last, text, tuple(index.use() for index in indices))
    return _applied(context, subject, row, place + len(match.piece))


def find_subject(context: Context, box: MathBox) -> Subject | None:
    """Look a name up: among the indices, then with its subscript as a part of it, then without."""
    whole, stem = key_of(box.without_superscript), key_of(box.stem)
    bare = replace(box, sub=None)
    if box.form is not Form.WORD:
        if box.sub and (index := context.index(whole)):
            return Subject(index.use(), index.role, bare, whole)
        if box.sub and (index := context.index(stem + FAMILY)):
            if index.is_generic and len(box.sub) == 1 and box.sub[0].is_letter and context.is_free(box.sub[0]):
                return Subject(apply("every", box.origin, index.use()), VALUE, bare, stem)
            return Subject(index.use(), Role("table", 1, entries=VALUE), box, stem)
        if (index := context.index(stem)) and not (box.sub and index.role is VALUE):
            return Subject(index.use(), index.role, box, stem)
        if not box.sub and stem not in context.names and (index := context.index(stem + FAMILY)):
            return Subject(apply("members", box.origin, index.use()), Role("table", 1, entries=VALUE), box, stem)
        if box.primes == 1 and (index := context.index(key_of(box.nucleus))) and index.role.is_partition:
            return Subject(apply("conjugate", box.origin, index.use()), index.role, box, stem)
    is_fixed = box.sub is not None and whole in context.names and not context.indices_in(box.sub)
    key = whole if is_fixed else stem
    if key not in context.names:
        return None
    if context.spellings.setdefault(key, box.form) is not box.form:
        advice = rf'bind the upright one in the first argument, as in {{r"\mathrm{{{box.text}}}": ...}}'
        raise error_at(box.origin, f"{key} is printed both upright and in italics: {advice}", NeedsBinding)
    return Subject(Bound(key), context.names[key], bare if is_fixed else box, key)


def unbound(context: Context, box: MathBox) -> InputError:
    stem, whole = key_of(box.stem), key_of(box.without_superscript)
    advice = f"pass {_binding(stem)}"
    if box.sub:
        is_fixed = not context.indices_in(box.sub)
        advice += " with a list, a dict or a function" + (f", or {_binding(whole)}" if is_fixed else "")
    return error_at(box.origin, f"{latex_of(box.stem)} is not bound: {advice}", NeedsBinding)


def _binding(key: str) -> str:
    return f"{key}=..." if key.isidentifier() else f'{{r"{key}": ...}}'


def label_error(box: MathBox, problem: str) -> InputError:
    """Return the error for a superscript that may be a part of a name."""
    name = latex_of(replace(box, sub=None))
    return error_at(box.origin, f"{problem}: if it is a part of the name, pass {_binding(name)}", NeedsBinding)


def is_label(superscript: BoxRow) -> bool:
    """Say whether a superscript is surely no exponent, as * and (k) are."""
    inside = enclosed(superscript, ROUND)
    is_level = inside is not None and (len(inside) == 1 or contains(inside, {","}))
    return is_level or is_mark(superscript) or contains(superscript, {","})


def is_mark(script: BoxRow) -> bool:
    """Say whether a script has only signs in it, as + and * have."""
    return all(box.form is Form.SYMBOL and not box.is_letter for box in script)


def _bracket_after(row: BoxRow, place: int, *shapes: str) -> MathBox | None:
    """Return the bracket at a place, unless a subscript makes it a symbol such as (a; q)_n."""
    box = row[place] if place < len(row) else None
    return box if box and box.is_bracket(ROUND, *shapes) and box.sub is None and not box.primes else None


def _applied(context: Context, subject: Subject, row: BoxRow, end: int) -> Operand:
    node, role, box, text, leading = subject
    if role.kind == "function":
        return _call(context, subject, row, end)
    if role.is_permutation and box.sup and latex_of(*box.sup) == "-1":
        node, box = apply("inverse", box.origin, node), box.without_superscript
    if box.sub or leading:
        if role.kind == "value":
            advice = (
                f"bind it to a list, a dict or a function, or pass {_binding(key_of(replace(row[end - 1], sup=None)))}"
            )
            raise error_at(box.origin, f"{text} has a subscript, but is bound to one value: {advice}", NeedsBinding)
        counts = range(role.depth - len(leading), role.depth - len(leading) + 1) if role.depth else None
        subscripts = [*leading, *(read_subscripts(context, box, counts) if box.sub else ())]
        is_padded = role.is_partition or (isinstance(node, Index) and role is UNKNOWN and box.text in GREEK_SMALL)
        node = apply("part" if is_padded and len(subscripts) == 1 else "entry", box.origin, node, *subscripts)
        role = (role.entries or VALUE) if len(subscripts) >= (role.depth or 0) else Role("table")
        if role.kind == "function":
            return _call(context, Subject(node, role, replace(box, sub=None), text), row, end)
        role = VALUE if role is UNKNOWN else role
    bracket = _bracket_after(row, end)
    if bracket is None or role.kind == "value":
        return Operand(node, end, box)
    inside = bracket.rows[0]
    if role is UNKNOWN and (box.sup or not (len(inside) == 1 or contains(inside, ARGUMENT_SEPARATORS))):
        return Operand(node, end, box)  # As k(k + 1). If k is no number after all, the product fails.
    if box.sup:
        raise label_error(box, f"the superscript of {text} has no meaning for a list")
    arguments = read_arguments(context, bracket)
    if role.is_permutation and len(arguments) == 1 and (action := action_of(context, node, arguments[0], box)):
        return Operand(action, end + 1, bracket)
    if not arguments:
        return Operand(node, end, box)
    return Operand(apply("entry", box.origin, node, *arguments), end + 1, bracket)


def _call(context: Context, subject: Subject, row: BoxRow, end: int) -> Operand:
    node, role, box, text, leading = subject
    bracket = _bracket_after(row, end, SQUARE)
    if bracket and box.sup:
        raise label_error(
            replace(row[end - 1], sup=box.sup), f"the superscript of the function {text} has several readings"
        )
    arguments = read_arguments(context, bracket) if bracket else []
    if not (bracket or box.sub or leading):
        if end < len(row) and row[end - 1].form is Form.WORD and not box.sup:
            argument, end = read_bare_argument(context, row, end)
            return Operand(apply("call", box.origin, node, argument), end, box)
        raise error_at(box.origin, f"{text} is bound to a function, but has no arguments here", NeedsBinding)
    taken = len(leading) + len(arguments)
    is_open = any(isinstance(each, Loop) and each.operation == "list" for each in arguments)
    counts = range(0 if is_open else role.arity.start - taken, role.arity.stop - (0 if is_open else taken))
    subscripts = read_subscripts(context, box, counts) if box.sub else []
    call = apply("call", box.origin, node, *leading, *subscripts, *arguments)
    return Operand(call, end + 1, bracket) if bracket else Operand(call, end, box)


def read_bare_argument(context: Context, row: BoxRow, place: int) -> tuple[Node, int]:
    r"""Read the argument of a function that has no brackets, as in \sin 2x, and return the place after it."""
    if row[place].text == r"\sum":
        return context.expression(row[place:], row[place]), len(row)
    end = place + 1
    if end < len(row) and row[place].form is Form.NUMBER and row[end].is_letter:
        end += 1
    if end < len(row) and row[end].is_symbol("!"):
        end += 1
    after = row[end + 1 : end + 2] if end < len(row) and row[end].is_symbol("/") else row[end : end + 1]
    if after and not (after[0].form is Form.WORD or after[0].text in (r"\cdot", r"\times", r"\sum", r"\prod")):
        problem = f"it is not clear where the argument of {latex_of(row[place - 1])} ends: put it in brackets"
        raise error_at(after[0].origin, problem, NeedsBinding)
    return context.expression(row[place:end], row[place - 1]), end


def _guessed(context: Context, row: BoxRow, place: int, bracket: MathBox | None) -> Operand:
    """Read a name that is not bound yet as what it looks like, and note that a call must bind it."""
    box, guesses = row[place], context.guesses
    is_called = bracket is not None and guesses.is_called(box, bracket.rows[0])
    is_numbered_function = is_called and [each.form for each in box.sub or ()] == [Form.NUMBER]
    is_fixed = (
        box.sub and (guesses.has_fixed_subscript(box) or is_numbered_function) and not context.indices_in(box.sub)
    )
    has_label = box.sup and (is_called or is_label(box.sup) or all(each.form is Form.WORD for each in box.sup))
    name = replace(box, sub=box.sub if is_fixed else None, sup=box.sup if has_label else None)
    rest = replace(box, sub=None if is_fixed else box.sub, sup=None if has_label else box.sup)
    key = key_of(name)
    leading = () if key.isidentifier() else tuple(index.use() for index in context.indices_in((name,)))
    kind: Literal["value", "list", "function"] = "list" if rest.sub else "value"
    if is_called or leading or (rest.sub and not box.text.lstrip("\\").islower()):
        kind = "function"
    role = {"value": VALUE, "list": Role("table"), "function": _FUNCTION}[kind]
    visible = row if is_called else row[: place + 1]
    try:
        found = _applied(context, Subject(Bound(key), role, rest, key, leading), visible, place + 1)
    except InputError as error:  # Z_{+-} or w(+, -) can still be bound as a piece.
        raise error if isinstance(error, TooLarge) else NeedsBinding(str(error)) from None
    given = children(found.node)[1:]
    count = None if kind == "value" or any(isinstance(each, Loop) for each in given) else len(given)
    guesses.require(RequiredName(key, kind, count))
    return found
