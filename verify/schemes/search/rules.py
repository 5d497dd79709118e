"""What a user asks of a sequence."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from verify.schemes.analysis import bits_lost, shifts_negatives
from verify.schemes.matrices import Row
from verify.schemes.programs import WEIGHTS, Cost, Program


@dataclass(frozen=True)
class Rules:
    weights: Cost = WEIGHTS
    negative_shifts: bool = True  # May a value that can be negative be divided by an even number?
    most_bits_lost: int | None = None
    modulus: int = 1  # Every divisor must be a unit modulo this.

    def allow(self, program: Program, rows: Sequence[Row]) -> bool:
        return (
            (self.negative_shifts or not shifts_negatives(program, rows))
            and (self.most_bits_lost is None or bits_lost(program) <= self.most_bits_lost)
            and all(math.gcd(step.divisor, self.modulus) == 1 for step in program.steps)
        )

    def factor_price(self, factor: int) -> int:
        if factor in (1, -1):
            return 0
        return self.weights.shift if factor.bit_count() == 1 else self.weights.multiply

    def divisor_price(self, divisor: int) -> int:
        if divisor in (1, -1):
            return 0
        return self.weights.shift if divisor.bit_count() == 1 else self.weights.divide
