"""`guess`: the way in."""

import numbers
from collections.abc import Callable, Iterable, Mapping

from cav.algebra.arithmetic.kinds import Kind, Value, kind_of
from cav.errors import InputError
from cav.guessing.result import Guess
from cav.guessing.terms import Indices, first_index, terms_of


def guess(
    terms: Iterable[Value] | Mapping[int | Indices, Value] | Callable[[int], Value],
    first: int | None = None,
    *,
    timeout: float | None = None,
) -> Guess:
    r"""Conjecture a formula for a sequence or an array. docs/guessing.md says which formulas are tried.

    terms: a list; a dict such as {n: value} or {(n, k): value}; text, as for `cav guess`; or a function of n, which is
        called only until a formula is supported. A term is an exact number, a polynomial or a rational function.
    first: the n of the first term, by default 1.
    timeout: the seconds after which a function is asked for no more terms, by default 30.

    >>> g = guess([1, 2, 7, 42, 429, 7436, 218348])
    >>> g.status, g(8)
    ('supported', 10850216)
    >>> print(g.latex)
    \prod_{j=0}^{n-1} \frac{(3j+1)!}{(n+j)!}
    """
    # These load NumPy.
    from cav.guessing.inputs.incremental import DEFAULT_SECONDS, guess_from_function
    from cav.guessing.inputs.parse_terms import parse_terms
    from cav.guessing.judge import Judge
    from cav.guessing.search import search

    if callable(terms) and (kind_of(terms) is Kind.OTHER or kind_of(terms) is Kind.SYMPY):
        if timeout is not None and not (isinstance(timeout, numbers.Real) and timeout > 0):
            raise InputError(f"timeout must be a positive number of seconds, not {timeout!r}")
        return guess_from_function(terms, first_index(first), DEFAULT_SECONDS if timeout is None else float(timeout))
    if timeout is not None:
        raise InputError("timeout= limits the calls of a function, and these terms are given already")
    if kind_of(terms) is not Kind.OTHER:
        raise InputError("give the terms as a list, a dict or a function of n, not as a single value")
    given = parse_terms(terms, first) if isinstance(terms, str) else terms_of(terms, first)  # type: ignore[arg-type]
    return search(Judge(given))
