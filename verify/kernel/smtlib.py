"""A statement as an SMT-LIB script.

The ring, sequences and defined functions are uninterpreted, so `unsat` holds whatever they are.
Each quotient is a named value with Python's rounding spelt out; the solver's own `div` and `mod`
are not used. No name from the outside reaches the script.
"""

import re
from decimal import Decimal

from verify.kernel.terms import TRUE, Term, all_of, implies, ite, make, walk

_NATIVE = {"add": "+", "sub": "-", "mul": "*", "le": "<="}
_LOGICAL = {"eq": "=", "implies": "=>", "not": "not", "and": "and", "or": "or", "ite": "ite"}
_PRELUDE = "(set-logic ALL)(declare-sort Ring 0)(declare-sort IntSeq 0)(declare-sort RingSeq 0)"


def script(assertion: Term, linear: bool = False) -> tuple[str, dict[Term, str]]:
    """A script that is satisfiable if the assertion is, and the name that each node has there.

    If it is `linear`, products of two unknowns are uninterpreted too.
    """
    facts: dict[Term, Term] = {}
    roots = [assertion]
    while roots:
        new = {t: _fact(t) for t in walk(*roots) if t.op in _DESCRIBED and t not in facts}
        facts.update(new)
        roots = list(new.values())
    whole = all_of([*facts.values(), assertion])

    names: dict[Term, str] = {}
    symbols: dict[object, str] = {}
    declarations, bindings = [_PRELUDE], list[str]()

    def declare(key: object, term: Term, args: tuple[Term, ...]) -> str:
        if key not in symbols:
            symbols[key] = f"s{len(symbols)}"
            sorts = " ".join(arg.sort for arg in args)
            declarations.append(f"(declare-fun {symbols[key]} ({sorts}) {term.sort})")
        return symbols[key]

    for term in walk(whole):
        if term.op == "const":
            names[term] = _constant(term.value)
        elif not term.args or (term.op in ("div", "mod") and term.args[1].op == "const"):
            names[term] = declare(term, term, ())
        else:
            head = _LOGICAL.get(term.op)
            opaque = linear and term.op == "mul" and all(a.op != "const" for a in term.args)
            if head is None and term.args[0].sort == "Int" and not opaque:
                head = _NATIVE.get(term.op)
            head = head or declare((term.op, term.sort, term.value), term, term.args)
            names[term] = f"t{len(bindings)}"
            operands = " ".join(names[arg] for arg in term.args)
            bindings.append(f"(let (({names[term]} ({head} {operands})))")
    body = "\n".join([*bindings, names[whole] + ")" * len(bindings)])
    return "\n".join([*declarations, f"(assert {body})", "(check-sat)\n"]), names


_DESCRIBED = ("div", "mod", "bitand")


def _fact(term: Term) -> Term:
    """What the solver is told of an operation that it does not have."""
    x, y = term.args
    if term.op == "bitand":
        return _mask(term, x, y)
    if term.op == "div":
        # Mentioning the remainder brings in its fact, which defines the pair.
        return make("le", x % y, x % y + 1)
    quotient = x // y
    in_range = ite(y > 0, (term >= 0) & (term < y), (term <= 0) & (term > y))
    return (x == quotient * y + term) & ite(y == 0, quotient == 0, in_range)


def _mask(term: Term, x: Term, y: Term) -> Term:
    """Exact for a constant mask; for two unknowns, some true facts."""
    if x.op == "const":
        x, y = y, x
    if y.op == "const":
        if y.value < 0:
            return term == x - (x & ~y)
        runs = re.finditer("1+", f"{y.value:b}"[::-1])
        return term == sum((x % 2 ** r.end() - x % 2 ** r.start() for r in runs), 0)
    facts = TRUE
    for p, q in ((x, y), (y, x)):
        facts &= implies(p == -1, term == q) & implies(p >= 0, (term >= 0) & (term <= p))
        facts &= implies(p == 1, term == q % 2)
    negative = implies((x < 0) & (y < 0), (term > x + y) & (term <= x) & (term <= y))
    return facts & negative & implies(x == y, term == x)


def _constant(value: int) -> str:
    if type(value) is bool:
        return str(value).lower()
    digits = f"{Decimal(abs(value)):f}"  # `str` refuses integers past 4,300 digits.
    return f"(- {digits})" if value < 0 else digits
