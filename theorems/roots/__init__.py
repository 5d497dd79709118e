"""Roots of unity in a commutative ring: the lemmas, the theorems, and their false variants."""
