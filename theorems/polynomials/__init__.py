"""Polynomials: sums, products, evaluation and interpolation, and what they cost."""
