"""The named families of polynomials. symfn gives the coefficients of the symmetric ones, and cav evaluates them."""
