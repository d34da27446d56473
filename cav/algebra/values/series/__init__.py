"""Power series and Laurent series that track their precision. The coefficients are any of the other values."""
