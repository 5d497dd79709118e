"""Simulated annealing over elimination plans.

A plan lists which register to combine with which, to what aim, and in which of the ways. Any
list is a plan: orders that no longer apply are dropped, and a greedy elimination finishes the
rest. The budget counts plans, not seconds, so a result does not depend on the machine.
"""

import math
import random
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from verify.schemes.analysis import bits_lost
from verify.schemes.matrices import Row
from verify.schemes.programs import Program, Step, names, positive_first
from verify.schemes.search.moves import ANTISYMMETRIC, SYMMETRIC, Moves
from verify.schemes.search.rules import Rules

Order: TypeAlias = tuple[int, int, int, int]  # Target register, source register, aim, way.


class Plan(NamedTuple):
    cost: float
    orders: list[Order]


_FAILED = Plan(math.inf, [])
_MOST_REMEMBERED = 300_000
_HEAT = 0.07  # At the start of a run, as a share of the sum of the weights.
_MOST_FOR_GREED = 11  # With more points, a greedy start mostly runs into a dead end.
_SAMPLE = 4  # How many equally good orders the greedy elimination prices.


def search(rows: Sequence[Row], rules: Rules, budget: int, seed: int = 0) -> Program | None:
    """The cheapest sequence that takes `rows` to the identity among about `budget` plans.

    Many openings are annealed briefly; the better half goes on, again and again.
    """
    annealer = _Annealer(rows, rules, seed)
    rounds = max(1, min(8, (budget // len(rows) ** 3).bit_length()))
    plans = [annealer.opening() for _ in range(1 << (rounds - 1))]
    for _ in range(rounds):
        plans = [annealer.anneal(plan, budget // rounds // len(plans)) for plan in plans]
        plans = sorted(plans, key=lambda plan: plan.cost)[: (len(plans) + 1) // 2]
    if plans[0].cost == math.inf:
        return None
    program = annealer.program(plans[0].orders)
    return program if rules.allow(program, rows) else None


class _Annealer:
    def __init__(self, rows: Sequence[Row], rules: Rules, seed: int) -> None:
        self.rows, self.rules = rows, rules
        # Only `random()` is promised to give the same numbers in every version of Python.
        self.random = random.Random(seed).random
        self.forget()

    def forget(self) -> None:
        self.moves = Moves(self.rules)
        self.start = [self.moves.value(row) for row in self.rows]

    def below(self, limit: int) -> int:
        return int(self.random() * limit)

    def opening(self) -> Plan:
        """A greedy plan, which may begin by making some rows symmetric."""
        if len(self.rows) > _MOST_FOR_GREED:
            return self.play(self.orderly(), math.inf)
        count, chance = len(self.rows), self.random() * self.below(2)
        orders = [
            (i, j, (SYMMETRIC, ANTISYMMETRIC)[self.below(2)], 0)
            for i in range(count)
            for j in range(count)
            if i != j and self.rows[i][0] and self.random() < chance / 2
        ]
        orders.sort(key=lambda _: self.random())
        for _ in range(self.below(5)):
            orders += self.any_order(orders)
        return self.play(orders, math.inf)

    def orderly(self) -> list[Order]:
        """Split opposite points into an even and an odd half, then eliminate by columns."""
        moves, count = self.moves, len(self.rows)
        mirrors = [tuple(-x if k % 2 else x for k, x in enumerate(row)) for row in self.rows]
        pairs = [
            (i, self.rows.index(row)) for i, row in enumerate(mirrors) if row in self.rows[i + 1 :]
        ]
        orders = [order for i, j in pairs for order in ((i, j, 0, 0), (j, i, 1, 0))]
        waiting = sorted(range(count), key=lambda _: self.random())
        columns = [0, count - 1, *sorted(range(1, count - 1), reverse=self.random() < 0.5)]
        for column in columns:
            rows = [moves.values[value][0] for value in self.replay(orders)[1]]
            users = [i for i in waiting if moves.rows[rows[i]][column]]
            if users:
                pivot = min(
                    users,
                    key=lambda i: (
                        moves.supports[rows[i]].bit_count(),
                        sum(map(abs, moves.rows[rows[i]])),
                    ),
                )
                waiting.remove(pivot)
                orders += [(i, pivot, column, 0) for i in users if i != pivot]
        return orders

    def anneal(self, plan: Plan, steps: int) -> Plan:
        best = plan
        heat = max(1, sum(self.rules.weights)) * _HEAT
        for step in range(steps):
            if len(self.moves.known) > _MOST_REMEMBERED:
                self.forget()
            limit = plan.cost - heat * (1 - 0.7 * step / steps) * math.log(1 - self.random())
            trial = self.play(self.mutate(plan.orders), limit)
            if trial is not _FAILED:
                plan = trial
                if plan.cost <= best.cost:
                    best = plan
        return best

    def mutate(self, old: list[Order]) -> list[Order]:
        orders = list(old)
        if not orders:
            return orders
        at, kind = self.below(len(orders)), self.random()
        i, j, aim, way = orders[at]
        if kind < 0.3:
            orders.insert(self.below(len(orders)), orders.pop(at))
        elif kind < 0.45:
            orders[at] = (i, j, aim, self.below(6) * self.below(2))
        elif kind < 0.55:  # The result overwrites the other operand instead.
            swap = {i: j, j: i}
            orders[at:] = [(j, i, aim, way)] + [
                (swap.get(x, x), swap.get(y, y), u, v) for x, y, u, v in orders[at + 1 :]
            ]
        elif kind < 0.6:
            del orders[at]
        elif kind < 0.8:
            orders = self.rebuild(orders, self.below(at + 1), i)
        elif kind < 0.85:
            orders[at : at + 1] = self.any_order(orders[:at], i)
        elif kind < 0.95:
            orders[at:at] = self.any_order(orders[:at])
        else:  # The whole plan starts afresh from here.
            del orders[at:]
            for _ in range(1 + self.below(4)):
                orders += self.any_order(orders)
        return orders

    def rebuild(self, old: list[Order], at: int, target: int) -> list[Order]:
        """One register starts afresh from here, and takes the large gains that come its way."""
        moves = self.moves
        orders = old[:at] + self.any_order(old[:at], target)
        held = self.replay(orders)[1]
        for order in old[at:]:
            if order[0] != target:
                _, held, kept = self.replay([order], held)
                orders += kept
                rows = moves.values[held[target]][0], moves.values[held[order[0]]][0]
                for gain, aim in moves.aims(*rows)[:1]:
                    if self.random() < gain * 0.5 - 0.3:
                        _, held, kept = self.replay([(target, order[0], aim, 0)], held)
                        orders += kept
        return orders

    def any_order(self, before: list[Order], target: int | None = None) -> list[Order]:
        """A random order that can follow these, if there is one. Large gains are favoured."""
        held = self.replay(before)[1]
        rows = [self.moves.values[value][0] for value in held]
        unsolved = [i for i, value in enumerate(held) if not self.moves.solved[value]] or [0]
        i = unsolved[self.below(len(unsolved))] if target is None else target
        options = [
            (self.random() * (1 + gain), (i, j, aim, 0))
            for j, source in enumerate(rows)
            if j != i
            for gain, aim in self.moves.aims(rows[i], source)
        ]
        return [max(options)[1]] if options else []

    def greedy_order(self, held: list[int], unsolved: list[int]) -> Order | None:
        """Of the orders that cancel the most entries, one of the cheapest."""
        moves = self.moves
        rows = [moves.values[value][0] for value in held]
        supports = [moves.supports[row] for row in rows]
        most, candidates = 1, list[Order]()
        for i in unsolved:
            outside = ~supports[i]
            for j, support in enumerate(supports):
                if not support & outside and j != i:
                    for gain, aim in moves.aims(rows[i], rows[j]):
                        if gain < most:
                            break
                        if gain > most:
                            most, candidates = gain, []
                        candidates.append((i, j, aim, 0))
        if len(candidates) > _SAMPLE:
            candidates = [candidates[self.below(len(candidates))] for _ in range(_SAMPLE)]
        noise = self.rules.weights.add + 1

        def score(order: Order) -> float:
            return (
                moves.ways(held[order[0]], held[order[1]], order[2])[0].rank + self.random() * noise
            )

        return min(candidates, key=score, default=None)

    def replay(
        self, orders: list[Order], start: Sequence[int] = ()
    ) -> tuple[int, list[int], list[Order]]:
        """The cost, the values held at the end, and the orders that applied."""
        known, held = self.moves.known, list(start or self.start)
        cost, kept = 0, []
        for order in orders:
            i, j, aim, way = order
            ways = known.get((held[i], held[j], aim))
            if ways is None:
                ways = self.moves.ways(held[i], held[j], aim)
            if ways:
                move = ways[way] if way < len(ways) else ways[0]
                cost += move[0]
                held[i], held[j] = move[1], move[2]
                kept.append(order)
        return cost, held, kept

    def play(self, orders: list[Order], limit: float) -> Plan:
        """The plan, finished greedily, unless it costs more than the limit."""
        moves, add = self.moves, self.rules.weights.add
        cost, held, kept = self.replay(orders)
        while unsolved := [i for i, value in enumerate(held) if not moves.solved[value]]:
            if cost + add * len(unsolved) > limit:
                return _FAILED
            if (order := self.greedy_order(held, unsolved)) is None:
                return _FAILED
            i, j, aim, _ = order
            move = moves.ways(held[i], held[j], aim)[0]
            cost += move.cost
            held[i], held[j] = move.target, move.source
            kept.append(order)
        cost += sum(map(moves.owed, held))
        if cost <= limit and self.rules.most_bits_lost is not None:
            excess = bits_lost(self.program(kept)) - self.rules.most_bits_lost
            cost += max(0, excess) * sum(self.rules.weights)
        return Plan(cost, kept) if cost <= limit else _FAILED

    def program(self, orders: list[Order]) -> Program:
        moves, held = self.moves, list(self.start)
        inputs = names("w", len(held))
        steps: list[Step] = []

        def rescale(register: str, factor: int, divisor: int) -> None:
            """Divide in the step that made the value, if nothing has read it since."""
            for at in reversed(range(len(steps) if factor == 1 else 0)):
                if steps[at].target == register:
                    steps[at] = steps[at]._replace(divisor=divisor * steps[at].divisor)
                    return
                if any(name == register for _, name in steps[at].terms):
                    break
            steps.append(Step(register, ((factor, register),), divisor))

        for i, j, aim, way in orders:
            ways = moves.ways(held[i], held[j], aim)
            move = ways[way] if way < len(ways) else ways[0]
            if move.target_divisor != 1:
                rescale(inputs[i], 1, move.target_divisor)
            if (move.source_factor, move.source_divisor) != (1, 1):
                rescale(inputs[j], move.source_factor, move.source_divisor)
            terms = positive_first([(move.alpha, inputs[i]), (move.beta, inputs[j])])
            steps.append(Step(inputs[i], terms))
            held[i], held[j] = move.target, move.source
        outputs = {}
        for register, value in zip(inputs, held, strict=True):
            row, scale = moves.values[value]
            if scale != 1:
                rescale(register, -1 if scale < 0 else 1, abs(scale))
            outputs[register] = f"c{moves.supports[row].bit_length() - 1}"
        return Program(inputs, _name_outputs(steps, outputs), names("c", len(held)))


def _name_outputs(steps: list[Step], outputs: dict[str, str]) -> tuple[Step, ...]:
    """Give each register the name of its coefficient, from its last assignment on."""
    last = {step.target: at for at, step in enumerate(steps)}
    renamed = {register: name for register, name in outputs.items() if register not in last}
    named = [Step(name, ((1, register),)) for register, name in renamed.items()]
    for at, (target, terms, divisor) in enumerate(steps):
        terms = tuple((factor, renamed.get(name, name)) for factor, name in terms)
        if last[target] == at:
            renamed[target] = outputs[target]
        named.append(Step(renamed.get(target, target), terms, divisor))
    return tuple(named)
