"""Pickling for those of flint's values that lack it, since a model and its results may hold them."""

import copyreg

import flint

from cav.algebra.values.pickling import recipe


def register_flint_types() -> None:
    for cls in (flint.nmod, flint.fmpz_mpoly, flint.fmpq_mpoly):
        copyreg.pickle(cls, recipe)
    copyreg.pickle(flint.fmpz_poly, lambda value: (flint.fmpz_poly, (value.coeffs(),)))
    copyreg.pickle(flint.fmpq_poly, lambda value: (flint.fmpq_poly, (value.coeffs(),)))
    copyreg.pickle(flint.nmod_poly, lambda value: (flint.nmod_poly, (value.coeffs(), value.modulus())))
    copyreg.pickle(flint.arb, lambda ball: (flint.arb, (ball.mid().man_exp(), ball.rad().man_exp())))
    copyreg.pickle(flint.acb, lambda ball: (flint.acb, (ball.real, ball.imag)))
