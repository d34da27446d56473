"""What `.factor()` returns: flint's pair, which a notebook shows as a product."""

from cav.algebra.arithmetic.kinds import Value

MOST_CHARACTERS = 2000
"""A longer product is not typeset, nor is one with a factor that is too long to show in full."""


class Factorization(tuple[Value, list[tuple[Value, int]]]):
    """A number, and a list of factors with their exponents. Apart from its display it is a plain tuple."""

    __slots__ = ()

    def _repr_latex_(self) -> str | None:
        from cav.markup.typesetting import for_notebook

        number, factors = self
        above = [_power(base, exponent) for base, exponent in factors if exponent > 0]
        below = [_power(base, -exponent) for base, exponent in factors if exponent < 0]
        size = abs(number.numerator)
        text = "*".join([str(size)] * (size != 1) + above) or "1"
        if denominator := "*".join([str(number.denominator)] * (number.denominator != 1) + below):
            text += f"/({denominator})"
        if len(text) > MOST_CHARACTERS or "..." in text:
            return None
        return for_notebook(text if number >= 0 else f"-({text})")


def _power(base: Value, exponent: int) -> str:
    return f"({base._short_text()})" + (f"^{exponent}" if exponent != 1 else "")
