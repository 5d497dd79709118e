"""Fast multiplication and pattern matching.

`multiply`, `convolve` and `find_all` choose the fastest method for their input. The textbook
algorithms are the submodules.
"""

from algorithms.fast.choice import convolve, find_all, multiply

__all__ = ["convolve", "find_all", "multiply"]
