"""Subscripts. Whether a_{ij} has two of them or one product depends on what a is bound to."""

from dataclasses import replace

from cav.formulas.bindings import key_of
from cav.formulas.layout.boxes import ROUND, BoxRow, Form, MathBox, contains, enclosed, latex_of, split_at
from cav.formulas.parsing.context import Context
from cav.formulas.parsing.lists import read_list, read_shape
from cav.formulas.problems import NeedsBinding, error_at
from cav.formulas.tree import Node, apply


def read_subscripts(context: Context, box: MathBox, counts: range | None) -> list[Node]:
    """Return the subscripts of a name that takes so many of them, or an unknown number."""
    row = box.sub or ()
    if enclosed(row, ROUND) is not None:
        return [read_shape(context, row)]
    if context.is_piece(row):
        return [context.expression(row, box)]
    if len(row) == 1 and row[0].is_symbol(r"\emptyset"):
        return [apply("tuple", box.origin)]
    if contains(row, {",", ";"}):
        return [item for group in split_at(row, ";") for item in read_list(context, group, box)]
    if len(row) == 3 and row[1].is_symbol("/") and row[0].text[0] == row[2].text[0] == "\\" and row[0].is_letter:
        return [context.expression(row[:1], box), context.expression(row[2:], box)]  # A skew shape.
    separate = _side_by_side(context, row)
    if len(separate) > 1:
        if counts is None or context.signature.is_guess:
            is_several = row[0].form is not Form.NUMBER
        else:
            is_several = len(separate) in counts
            if is_several and 1 in counts:
                if row[0].form is not Form.NUMBER:
                    problem = f"{latex_of(*row)} may be {len(separate)} subscripts or one product"
                    advice = "bind a function with a fixed number of arguments"
                    raise error_at(box.origin, f"{problem}: {advice}", NeedsBinding)
                is_several = False
        if is_several:
            return [context.expression(each, box) for each in separate]
    return [context.expression(row, box)]


def _side_by_side(context: Context, row: BoxRow) -> list[BoxRow]:
    r"""Cut ij, 12 or i\sigma(i) into single subscripts. Return nothing if there is a sign in the row."""
    found: list[BoxRow] = []
    for box in row:
        before = found[-1][-1] if found else None
        role = context.role(key_of(before)) if before else None
        if box.is_bracket(ROUND) and before and before.is_name and (role is None or role.kind != "value"):
            found[-1] += (box,)
        elif box.form is Form.NUMBER and not box.has_scripts and box.text.isdigit():
            found += [(replace(box, text=digit),) for digit in box.text]
        elif box.is_name or box.is_bracket(ROUND):
            found.append((box,))
        else:
            return []
    return found
