"""Certificates: a proved result and its evidence as JSON, and the way back.

`terms` lists nodes as [operation, arguments, ...], where an argument is an earlier node's position.
A function's signature comes before its calls, and its body before any other function uses it.
Reading rebuilds everything through the kernel's own constructors, so it trusts nothing.
"""

import json
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from verify.kernel import definitions
from verify.kernel.definitions import Function
from verify.kernel.errors import Rejected
from verify.kernel.evaluation import Assignment
from verify.kernel.judge import Theorem
from verify.kernel.proofs import Proof, steps
from verify.kernel.results import Result, Source, Verdict
from verify.kernel.terms import SORTS, Term, lift, make, node, variable, walk

SCHEMA = 1
_COPIED = {"id": str, "subject": str, "scope": str, "method": str, "all_sizes": bool}


def dump(result: Result, theorems: Sequence[Theorem]) -> str:
    writer = _Writer()
    order = {step: i for i, step in enumerate(steps(*(theorem.proof for theorem in theorems)))}
    document = {
        "schema": SCHEMA,
        **{name: getattr(result, name) for name in _COPIED},
        "assumptions": result.assumptions,
        "sources": [asdict(source) for source in result.sources],
        "theorems": [
            {
                "statement": f"{theorem.proof.statement!r:.400}",
                "step": order[theorem.proof],
                "modulus": hex(theorem.witness.modulus),
                "witness": [
                    [*writer.add(name), hex(v) if isinstance(v, int) else [*map(hex, v)]]
                    for name, v in theorem.witness.values.items()
                ],
            }
            for theorem in theorems
        ],
        "steps": [
            [step.rule, [order[p] for p in step.premises], writer.add(step.statement, *step.data)]
            for step in order
        ],
        "terms": writer.rows,
    }
    return json.dumps(document, separators=(",", ":")) + "\n"


class _Writer:
    def __init__(self) -> None:
        self.rows: list[list[Any]] = []
        self.places: dict[Term | Function, int] = {}

    def add(self, *roots: Term) -> list[int]:
        for term in walk(*(root for root in roots if root not in self.places)):
            if term.op in ("call", "stuck"):
                self._define(term.value)
            if term not in self.places:
                row: list[Any] = [term.op, [self.places[arg] for arg in term.args]]
                if term.op in ("call", "stuck"):
                    row.append(self.places[term.value])
                elif term.op == "var":
                    row += [term.value, term.sort]
                elif term.op == "const":
                    row.append(term.value if type(term.value) is bool else hex(term.value))
                self._append(term, row)
        return [self.places[root] for root in roots]

    def _define(self, f: Function) -> None:
        if f not in self.places:
            extras = [None if t is None else self.add(t)[0] for t in (f.measure, f.index)]
            self._append(f, ["function", self.add(*f.parameters), f.name, f.sort, *extras])
            self.rows.append(["body", [self.places[f], *self.add(definitions.BODIES[f])]])

    def _append(self, item: Term | Function, row: list[Any]) -> None:
        self.places[item] = len(self.rows)
        self.rows.append(row)


def load(text: str) -> tuple[Result, list[Theorem]]:
    """The claimed result, as `unknown`, and the evidence for `judge` to check."""
    try:
        document = json.loads(text)
        if document["schema"] != SCHEMA:
            raise Rejected(f"its schema is {document['schema']!r}; this release reads {SCHEMA}")
        if any(type(document[name]) is not kind for name, kind in _COPIED.items()):
            raise TypeError
        draft = Result(
            verdict=Verdict.UNKNOWN,
            expected=Verdict.PROVED,
            assumptions=tuple(map(str, document["assumptions"])),
            sources=tuple(
                Source(str(s["path"]), str(s["sha256"]), str(s["module"]))
                for s in document["sources"]
            ),
            **{name: document[name] for name in _COPIED},
        )
        return draft, _theorems(document, _nodes(document["terms"]))
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        raise Rejected("it is not a well-formed certificate") from None


def _nodes(rows: list[Any]) -> list[Any]:
    nodes: list[Any] = []
    for op, places, *rest in rows:
        args = [nodes[place] for place in places]
        if op == "const":
            nodes.append(lift(rest[0] if type(rest[0]) is bool else int(rest[0], 16)))
        elif op == "var":
            nodes.append(variable(*rest))
        elif op == "function":
            name, sort, *extras = rest
            measure, index = (None if place is None else nodes[place] for place in extras)
            if sort not in SORTS:
                raise TypeError
            nodes.append(Function(str(name), tuple(args), sort, measure, index))
        elif op == "body":
            definitions.complete(*args)
            nodes.append(None)
        elif op in ("call", "stuck"):
            call = nodes[rest[0]](*args)
            nodes.append(node(op, call.args, call.sort, call.value))
        else:
            nodes.append(make(op, *map(lift, args)))
    return nodes


def _theorems(document: dict[str, Any], nodes: list[Any]) -> list[Theorem]:
    proofs: list[Proof] = []
    for rule, premises, places in document["steps"]:
        statement, *data = (lift(nodes[place]) for place in places)
        proofs.append(Proof(str(rule), statement, tuple(proofs[p] for p in premises), tuple(data)))
    theorems = []
    for entry in document["theorems"]:
        values = {
            nodes[place]: int(v, 16) if isinstance(v, str) else tuple(int(x, 16) for x in v)
            for place, v in entry["witness"]
        }
        proof = proofs[entry["step"]]
        if f"{proof.statement!r:.400}" != entry["statement"]:
            raise Rejected("its proof is of another statement than the one that it shows")
        theorems.append(Theorem(proof, Assignment(values, int(entry["modulus"], 16))))
    return theorems
