"""The rule `residues`: ranges and congruences of integer circuits, with no solver.

`ranges` gives each term an exact linear form over atoms, and an interval. `polynomials` expands
the atoms that matter modulo q, and `tensors` compares the result with the specification.
"""

from verify.kernel.residues.rule import Failure, Findings, analyse, check
from verify.kernel.residues.statements import is_product, is_transform

__all__ = ["Failure", "Findings", "analyse", "check", "is_product", "is_transform"]
