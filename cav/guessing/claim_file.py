"""The text of a file with a claim that states a guess. Its other side is left for the user to derive."""

from cav.algebra.arithmetic.kinds import rational
from cav.guessing.conjectures import SPARE_SUBSCRIPTS, ClosedForm, Conjecture, keyword_of
from cav.guessing.linear.recurrences import Recurrence
from cav.guessing.linear.series import AlgebraicSeries
from cav.guessing.notation import split_name
from cav.guessing.terms import INDEX_NAMES, Terms, common_step

FURTHER_SIZES, MOST_SIZES = 3, 40
TEMPLATE = '''\
"""A conjecture, which `cav guess` proposed."""

{imports}

# {remark}
FORMULA = Formula(r"{latex}")


def term({arguments}):
    """Compute the term from its definition, such as a model's Z. Checking FORMULA against itself would show nothing."""
    raise NotImplementedError("fill in the function term, and delete this line")


# The cases go past the terms that the guess has seen.
@claim({ranges}, statement=r"{statement}")
def guessed({parameters}):
    """The terms follow the guessed {kind}."""
{body}
'''


def claim_file(conjecture: Conjecture, terms: Terms, statement: str, remark: str) -> str:
    indices = INDEX_NAMES[: len(next(iter(terms)))]
    parameters = arguments = list(indices)
    imports, latex = ["from cav import Equal, Formula, claim"], conjecture.latex
    if isinstance(conjecture, Recurrence):
        imports, body = ["from fractions import Fraction", "", *imports], _recurrence_body(conjecture)
    elif isinstance(conjecture, AlgebraicSeries):
        imports = [
            "from fractions import Fraction",
            "",
            *imports,
            "from cav.algebra import coefficients, indeterminates",
        ]
        latex, body = latex.removesuffix(" = 0"), _series_body(conjecture)
    else:
        assert isinstance(conjecture, ClosedForm)
        declarations = _declarations(conjecture.variables)
        parameters, arguments = parameters + ["variables"] * bool(declarations), arguments + list(declarations)
        keywords = ", ".join(f"{name}={name}" for name in arguments)
        body = [*declarations.values(), f"return Equal(term({', '.join(arguments)}), FORMULA({keywords}))"]
    return TEMPLATE.format(
        imports="\n".join(imports),
        remark=remark,
        latex=latex,
        arguments=", ".join(arguments),
        ranges=_ranges(terms, indices),
        statement=statement,
        parameters=", ".join(parameters),
        kind=conjecture.kind,
        body="\n".join(f"    {line}" for line in body),
    )


def _declarations(names: tuple[str, ...]) -> dict[str, str]:
    """Return the line that makes each variable, by its keyword."""
    lines = {}
    for name in sorted(names, key=lambda name: split_name(name)[1] or 0):
        keyword, subscript = keyword_of(name), split_name(name)[1]
        if subscript is None:
            lines[keyword] = f'({keyword},) = variables("{name}")'
        else:
            numbered = f'variables("{name.rstrip("0123456789")}", 2 * n + {subscript + SPARE_SUBSCRIPTS}, start=0)'
            lines[keyword] = f"{keyword} = dict(enumerate({numbered}))  # {keyword}[1] is the one with the subscript 1."
    return lines


def _recurrence_body(recurrence: Recurrence) -> list[str]:
    first, step = recurrence.first, recurrence.step
    span = step * (len(recurrence.coefficients) - 1)
    initial = ", ".join(f'{first + i * step}: "{rational(value)}"' for i, value in enumerate(recurrence.initial))
    return [
        f"initial = {{{initial}}}",
        "if n in initial:",
        "    return Equal(term(n), Fraction(initial[n]))",
        f"return FORMULA(n=n, a={{i: term(i) for i in range(n - {span}, n + 1{f', {step}' * (step > 1)})}})",
    ]


def _series_body(series: AlgebraicSeries) -> list[str]:
    return [
        f"if n == {series.first}:",
        f'    return Equal(term(n), Fraction("{series.constant}"))',
        '(x,) = indeterminates("x")',
        f"terms = [term(i) for i in range({series.first}, n + 1)]",
        "F = sum(value * x**i for i, value in enumerate(terms))",
        "return Equal(coefficients(FORMULA(x=x, F=F), x, len(terms) - 1), [0] * len(terms))",
    ]


def _ranges(terms: Terms, names: tuple[str, ...]) -> str:
    """Return the cases: a little past the terms, and for a triangle with k bounded by n."""
    points = list(terms)
    step = common_step(points) or 1
    first = points[0][0]
    end = min(points[-1][0], first + MOST_SIZES * step) + FURTHER_SIZES * step + 1
    found = [f"n=range({first}, {end}" + (f", {step})" if step > 1 else ")")]
    for axis, name in enumerate(names[1:], 1):
        low, tops = min(point[axis] for point in points), {point[0]: point[axis] for point in sorted(points)}
        if len(offsets := {top - n + 1 for n, top in tops.items()}) == 1:
            found.append(f"{name}=lambda n: range({low}, n + {offsets.pop()})".replace("+ -", "- ").replace(" + 0", ""))
        else:
            found.append(f"{name}=range({low}, {max(point[axis] for point in points) + 2})")
    return ", ".join(found)
