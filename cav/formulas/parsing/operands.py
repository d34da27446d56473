"""One factor: a number, a name, a fraction, a bracket or a standard function, with its powers and factorials."""

from fractions import Fraction

from cav.errors import TooLarge
from cav.formulas.bindings import key_of
from cav.formulas.layout.boxes import GROUPING, ROUND, SQUARE, BoxRow, Form, MathBox, enclosed, latex_of
from cav.formulas.layout.parts import states_something
from cav.formulas.layout.spellings import BINARY, RELATIONS
from cav.formulas.parsing.conditions import read_collection, read_condition
from cav.formulas.parsing.context import Context
from cav.formulas.parsing.enclosures import needs_piece, read_binomial, read_bracket, read_cases
from cav.formulas.parsing.lists import read_list
from cav.formulas.parsing.names import (
    Operand,
    find_subject,
    is_label,
    is_mark,
    label_error,
    read_bare_argument,
    read_name,
    read_piece,
)
from cav.formulas.parsing.pieces import PieceMatch, piece_at
from cav.formulas.parsing.subscripts import read_subscripts
from cav.formulas.problems import DEEPEST, NeedsBinding, error_at
from cav.formulas.tree import ELEMENTARY, Node, Numeral, apply, arguments_of


def read_factor(context: Context, row: BoxRow, place: int) -> tuple[Node, int]:
    """Return the factor that begins at a place, and the place after it."""
    node, end, last = _operand(context, row, place)
    node = _raised(context, node, last)
    start = end
    while end < len(row) and row[end].form is Form.SYMBOL and row[end].text == "!":
        is_double = not row[end].has_scripts and end + 1 < len(row) and row[end + 1].text == "!"
        end += 1 + is_double
        mark = row[end - 1]
        if end - start > DEEPEST:
            raise error_at(mark.origin, f"the formula is nested more than {DEEPEST} deep", TooLarge)
        if mark.primes or (not mark.has_scripts and end < len(row) and row[end].text == "!"):
            raise error_at(mark.origin, "cav does not read this factorial", NeedsBinding)
        node = _raised(context, _factorial(context, node, mark, is_double, row[place]), mark)
    return node, end


def _factorial(context: Context, node: Node, mark: MathBox, is_double: bool, first: MathBox) -> Node:
    name = "double_factorial" if is_double else "factorial"
    if mark.sub:
        return apply(f"q_{name}", mark.origin, node, context.expression(mark.sub, mark))
    if first.is_bracket(SQUARE) and (q_integer := arguments_of(node, "q_integer")):
        return apply(f"q_{name}", mark.origin, *q_integer)
    return apply(name, mark.origin, node)


def _raised(context: Context, base: Node, box: MathBox) -> Node:
    if box.sup is None:
        return base
    subscripts = arguments_of(base, "entry", "part", "call")[1:] if box.is_name else ()
    is_level = bool(subscripts) and enclosed(box.sup, ROUND) is not None
    is_inverse_matrix = len(subscripts) > 1 and box.text.lstrip("\\")[0].isupper() and latex_of(*box.sup) == "-1"
    if is_level or is_inverse_matrix or (is_label(box.sup) if box.is_name else is_mark(box.sup)):
        raise label_error(box, f"the superscript {latex_of(*box.sup)} is no plain exponent")
    exponent = context.expression(box.sup, box)
    subjects = [
        find_subject(context, each) if each.is_name and not each.has_scripts else None
        for each in (box.without_superscript, box.sup[0])
    ]
    is_list = [bool(subject and subject.role.kind == "table") for subject in subjects]
    if (
        len(box.sup) == 1
        and subjects[1]
        and subjects[1].role.is_permutation
        and base == apply("neg", box.origin, Numeral(1))
    ):
        return apply("sgn", box.origin, exponent)
    return apply("monomial" if is_list[0] and len(box.sup) == 1 else "power", box.origin, base, exponent)


def _is_hidden_by_index(match: PieceMatch) -> bool:
    r"""An index k hides the pieces k and k^2. A piece such as \lambda^\vee is a function of its index."""
    mark = match.piece[0].sup
    return len(match.piece) == 1 and not (mark and (match.role.kind == "function" or is_label(mark)))


def _operand(context: Context, row: BoxRow, place: int) -> Operand:
    box = row[place]
    is_index = box.is_name and box.form is not Form.WORD and context.index(key_of(box.without_superscript))
    if (match := piece_at(context, row, place)) and not (is_index and _is_hidden_by_index(match)):
        return read_piece(context, match, row, place)
    if box.is_bracket(ROUND) and box.primes and context.signature.is_guess:  # As (f^q)', a derivative.
        return read_name(context, row, place)
    if box.is_name or box.form is Form.NUMBER:
        if standard := _standard_function(context, row, place):
            return standard
        return read_name(context, row, place) if box.is_name else Operand(_number(box), place + 1, box)
    if (
        box.is_bracket(SQUARE)
        and not box.has_scripts
        and any(each.text == "!" and each.sub for each in row[place + 1 : place + 2])
    ):
        return Operand(context.expression(box.rows[0], box), place + 1, box)  # [n]!_q is n!_q.
    if box.form is Form.BRACKET:
        return Operand(read_bracket(context, box, row, place), place + 1, box)
    if box.form is Form.TABLE and box.text == "cases":
        return Operand(read_cases(context, box), place + 1, box)
    if box.form is Form.COMMAND and box.text == r"\binom" and not box.primes:
        return Operand(read_binomial(context, box, *box.rows), place + 1, box)
    if box.form is Form.COMMAND and box.text in (r"\frac", r"\sqrt") and box.sub is None and not box.primes:
        if box.text == r"\frac" and _is_derivative(box):
            raise needs_piece(box, "cav does not read derivatives")
        parts = [context.expression(each, box) for each in box.rows]
        node = (
            apply("div", box.origin, *parts)
            if box.text == r"\frac"
            else apply("root", box.origin, *(*parts, Numeral(2))[:2])
        )
        return Operand(node, place + 1, box)
    if box.is_symbol(r"\#") and place + 2 == len(row) and row[-1].is_name:
        return Operand(apply("count", box.origin, read_collection(context, row[-1:], box)), place + 2, box)
    raise _unreadable(box)


def _unreadable(box: MathBox) -> Exception:
    if box.is_among(BINARY - {r"\pm", r"\mp"} | {"!", ".", "&"}):
        return error_at(box.origin, f"this {box.text} has nothing to act on")
    if box.form is Form.PROSE:
        return error_at(box.origin, "cav cannot read these words", NeedsBinding)
    if box.form is Form.SYMBOL and box.text[0] == "\\" and box.text[1:].isalpha() and box.text not in RELATIONS:
        advice = "give its definition in macros, or bind the piece that it stands in"
        return error_at(box.origin, f"cav does not read the command {box.text}: {advice}", NeedsBinding)
    text = latex_of(box.nucleus)
    return error_at(
        box.origin,
        f"cav cannot read {text if len(text) < 30 else 'this'} here: bind the piece that it stands in",
        NeedsBinding,
    )


def _number(box: MathBox) -> Numeral:
    if box.sub is not None or box.primes:
        raise needs_piece(box, "cav does not read a subscript or a prime on a number")
    if box.text[0] == "0" and box.text[1:2].isdigit():
        raise error_at(box.origin, f"the number {box.text} begins with a 0")
    value = Fraction(box.text)
    return Numeral(value.numerator if value.denominator == 1 else value)


def _is_derivative(fraction: MathBox) -> bool:
    top, bottom = fraction.rows
    return (
        bool(top)
        and len(bottom) > 1
        and top[0].text == bottom[0].text == "d"
        and bottom[1].is_name
        and not bottom[0].has_scripts
    )


def _standard_function(context: Context, row: BoxRow, place: int) -> Operand | None:
    """Read a function that needs no binding. A binding of its name goes first."""
    box = row[place]
    if box.primes:
        return None
    after = row[place + 1] if place + 1 < len(row) else None
    bracket = after if after and after.is_bracket(*GROUPING) and after.sub is None and not after.primes else None
    is_one = latex_of(*(box.rows[0] if box.rows else (box.nucleus,))) in ("1", "I", r"\chi", r"\delta")
    condition = box.sub if box.sub else bracket.rows[0] if bracket else ()
    condition = enclosed(condition, *GROUPING) or condition
    if is_one and states_something(condition) and not (box.form is Form.NUMBER and box.sub is None):
        node = apply("indicator", box.origin, read_condition(context, condition, box))
        return Operand(node, place + 1, box) if box.sub or not bracket else Operand(node, place + 2, bracket)
    if box.form is Form.NUMBER:
        return None
    subject = find_subject(context, box)
    if box.text == r"\delta" and (subject is None or (subject.role.kind == "value" and subject.box.sub)):
        subscripts = read_subscripts(context, box, range(2, 3)) if box.sub and len(box.sub) > 1 else []
        if len(subscripts) == 2 and box.sup is None:
            return Operand(apply("delta", box.origin, *subscripts), place + 1, box)
    if subject or box.form is not Form.WORD:
        return None
    if box.text in ("min", "max", "gcd") and bracket and not box.has_scripts:
        return Operand(apply(box.text, box.origin, *read_list(context, bracket.rows[0], box)), place + 2, bracket)
    if box.text in ("sgn", "sign") and after and not box.has_scripts:
        argument = context.expression(bracket.rows[0] if bracket else (after,), box)
        return Operand(apply("sgn", box.origin, argument), place + 2, bracket or box)
    if box.text in ELEMENTARY:
        return _elementary(context, row, place, bracket)
    return None


def _elementary(context: Context, row: BoxRow, place: int, bracket: MathBox | None) -> Operand:
    box = row[place]
    if place + 1 == len(row):
        raise error_at(box.origin, f"{box.text} lacks an argument")
    if (box.sub and box.text != "log") or (box.sup and [each.form for each in box.sup] != [Form.NUMBER]):
        raise needs_piece(box, "cav does not know what this script means")
    if bracket and bracket.sup and (box.sup or box.text != "exp"):
        raise error_at(
            bracket.origin, f"this power may be of the argument or of the {box.text}: add brackets", NeedsBinding
        )
    argument, end = (
        (context.expression(bracket.rows[0], box), place + 2)
        if bracket
        else read_bare_argument(context, row, place + 1)
    )
    base = [context.expression(box.sub, box)] if box.sub else []
    return Operand(
        apply(ELEMENTARY[box.text], box.origin, argument, *base), end, bracket if bracket and bracket.sup else box
    )
