"""Calls. Python functions are interpreted from their source; nothing else runs unless allowed."""

import ast
import functools
from types import (
    BuiltinFunctionType,
    CodeType,
    FunctionType,
    MethodDescriptorType,
    MethodType,
    NoneType,
    WrapperDescriptorType,
)
from typing import Any

from verify.kernel.circuits import Circuit, Untraceable
from verify.kernel.results import Source
from verify.tracing.python import objects
from verify.tracing.python.builtins import KEYWORDS, MODELS, PURE
from verify.tracing.python.classes import is_stateful
from verify.tracing.python.comparisons import same_fields
from verify.tracing.python.methods import call_method
from verify.tracing.python.paths import RETURN, Run, known
from verify.tracing.python.scopes import Scope
from verify.tracing.python.source import find_definition
from verify.tracing.python.statements import RESULT, block, gather, generating
from verify.tracing.python.values import (
    MISSING,
    Closure,
    Frame,
    Method,
    Partial,
    Raised,
    Stream,
    SymbolicList,
    describe,
    full_name,
    is_plain,
    native,
)

_CACHED = type(functools.cache(abs))
_HASHABLE = (FunctionType, BuiltinFunctionType, WrapperDescriptorType, _CACHED)

_scopes: dict[tuple[CodeType, str], tuple[Scope, Source]] = {}


class Interpreter(Run):
    def call(self, function: Any, /, *arguments: Any, **keywords: Any) -> Any:
        kind, settings = type(function), self.settings
        if kind is Closure:
            frame = function.frame
            defaults = function.defaults, function.keyword_defaults
            return self._enter(function.scope, frame.function, frame, defaults, arguments, keywords)
        if kind is Method and type(function.function) is str:
            return call_method(self, function.receiver, function.function, *arguments, **keywords)
        if kind is Method:
            return self.call(function.function, function.receiver, *arguments, **keywords)
        if kind in _HASHABLE or objects.is_class(function):
            if function in settings.stand_ins:
                return self._stand_in(function, arguments, keywords)
            if function in settings.replacements:
                new = settings.replacements[function]
                self.assumptions[f"{full_name(function)} acts as {full_name(new)} does"] = None
                return self.call(new, *arguments, **keywords)
            if function in settings.pure:
                return self._trusted(function, arguments, keywords)
            if function in PURE and is_plain([*arguments, keywords]):
                return native(function, *arguments, **keywords)
            allowed = KEYWORDS.get(function, ())
            if function in MODELS and (allowed is None or all(k in allowed for k in keywords)):
                return MODELS[function](self, *arguments, **keywords)
        return self.invoke(function, arguments, keywords)

    def invoke(self, function: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        """Call it, with no regard to what stands in for it."""
        kind = type(function)
        if kind is FunctionType and not is_stateful(function.__globals__.get("__name__")):
            return self._function(function, arguments, keywords)
        if kind is MethodType:
            return self.call(function.__func__, function.__self__, *arguments, **keywords)
        if kind is functools.partial or kind is Partial:
            return self.call(
                function.func, *function.args, *arguments, **function.keywords | keywords
            )
        if kind is _CACHED:
            return self._cached(function, arguments, keywords)
        if kind is MethodDescriptorType and arguments:
            if objects.type_of(arguments[0]) is function.__objclass__:
                return call_method(
                    self, arguments[0], function.__name__, *arguments[1:], **keywords
                )
        elif objects.is_class(function) and function not in PURE:
            return objects.instantiate(self, function, arguments, keywords)
        elif (method := objects.special(self, function, "__call__")) is not MISSING:
            return self.call(method, *arguments, **keywords)
        named = kind in (*_HASHABLE, MethodDescriptorType) or objects.is_class(function)
        symbolic = next((a for a in arguments if not is_plain(a)), MISSING)
        what = full_name(function) if named else describe(function)
        raise Untraceable(
            f"a call of {what}" + ("" if symbolic is MISSING else f" on {describe(symbolic)}")
        )

    def _function(self, function: FunctionType, arguments: tuple[Any, ...], keywords: Any) -> Any:
        code = function.__code__
        if code.co_filename == "<string>" and arguments:
            owner = objects.dataclass_of(function, arguments[0])
            if owner and function.__name__ == "__init__":
                return objects.initialise_fields(self, function, owner, *arguments, **keywords)
            if owner and function.__name__ == "__eq__":
                return same_fields(self, owner, *arguments)
        if (key := (code, code.co_filename)) not in _scopes:
            tree, source = find_definition(function)
            _scopes[key] = Scope(tree, None, code.co_filename), source
        scope, source = _scopes[key]
        self.sources[source] = None
        self.functions.add((code.co_filename, code.co_qualname))
        defaults = function.__defaults__ or (), function.__kwdefaults__ or {}
        return self._enter(scope, function, None, defaults, arguments, keywords)

    def _enter(
        self,
        scope: Scope,
        function: FunctionType,
        parent: Frame | None,
        defaults: tuple[tuple[Any, ...], dict[str, Any]],
        arguments: tuple[Any, ...],
        keywords: dict[str, Any],
    ) -> Any:
        tree = scope.tree
        assert isinstance(tree, ast.FunctionDef | ast.Lambda)
        frame = Frame(self, function, parent, self._bind(tree.args, *defaults, arguments, keywords))
        if scope.compiled is None:
            body = tree.body if isinstance(tree.body, list) else []
            last = ast.Return(None if body else tree.body, lineno=tree.end_lineno)  # type: ignore[arg-type]
            scope.compiled = (generating if scope.generates else block)([*body, last], scope)
        if scope.generates:
            frame.owner = Stream(self, scope.compiled(frame))
            return frame.owner
        self.step()
        place = self.place
        self.descend()
        try:
            gather(frame, scope.compiled, RETURN)
        finally:
            self.depth -= 1
        self.place = place
        return known(frame.variables[RESULT])

    def _bind(
        self,
        formal: ast.arguments,
        defaults: tuple[Any, ...],
        keyword_defaults: dict[str, Any],
        arguments: tuple[Any, ...],
        keywords: dict[str, Any],
    ) -> dict[str, Any]:
        names = [parameter.arg for parameter in formal.posonlyargs + formal.args]
        bound, spare = dict(zip(names, arguments, strict=False)), dict[str, Any]()
        wrong = len(arguments) > len(names) and not formal.vararg
        by_name = [parameter.arg for parameter in formal.args + formal.kwonlyargs]
        for name, value in keywords.items():
            wrong |= name in bound if name in by_name else not formal.kwarg
            (bound if name in by_name else spare)[name] = value
        fallback = dict(zip(reversed(names), reversed(defaults), strict=False))
        fallback |= {
            p.arg: keyword_defaults[p.arg] for p in formal.kwonlyargs if p.arg in keyword_defaults
        }
        bound = fallback | bound
        if wrong or len(bound) < len(names) + len(formal.kwonlyargs):
            raise Raised(TypeError("the arguments do not fit the function"))
        if formal.vararg:
            bound[formal.vararg.arg] = arguments[len(names) :]
        if formal.kwarg:
            bound[formal.kwarg.arg] = self.adopt(spare)
        return bound

    def _stand_in(self, function: Any, arguments: tuple[Any, ...], keywords: Any) -> Any:
        """One that gives a circuit says itself what it needs and assumes."""
        new = self.settings.stand_ins[function]
        result = new(*arguments, **keywords)
        if type(result) is not Circuit:
            result = Circuit(
                result, assumptions=(f"{full_name(function)} acts as {new.__name__} does",)
            )
        for guard in result.guards:
            self.guard(guard.condition, guard.what)
        self.sources |= dict.fromkeys(result.sources)
        self.assumptions |= dict.fromkeys(result.assumptions)
        return (
            self.adopt(result.value) if type(result.value) in (list, SymbolicList) else result.value
        )

    def _trusted(self, function: Any, arguments: tuple[Any, ...], keywords: Any) -> Any:
        if not is_plain([*arguments, keywords]):
            raise Untraceable(f"a call of {full_name(function)}, which is not traced, on a symbol")
        self.assumptions[
            f"{full_name(function)} depends on its arguments alone, and has no effect that matters"
        ] = None
        return native(function, *arguments, **keywords)

    def _cached(self, function: Any, arguments: tuple[Any, ...], keywords: Any) -> Any:
        """A cache is unseen if the function has no effect, and nobody writes to its result."""
        evicts = function.cache_info().maxsize is not None
        kinds = tuple(map(type, (*arguments, *keywords.values())))
        # True shares its entry with 1, which the comparison below sees only if the entry stays.
        if not {int, str, NoneType, *(() if evicts else [bool])}.issuperset(kinds):
            raise Untraceable(f"a call of {full_name(function)}, which hashes its arguments")
        key = function, arguments, tuple(keywords.items()), kinds
        if key not in self.cached:
            deepest, self.deepest = self.deepest, self.depth
            with self.speculation():
                traced = self.call(function.__wrapped__, *arguments, **keywords)
            real = native(function, *arguments, **keywords) if is_plain(traced) else MISSING
            if not is_plain(real) or repr(real) != repr(traced):
                raise Untraceable(f"the cache of {full_name(function)}, which holds other data")
            self.cached[key] = real, self.deepest - self.depth
            self.reach(deepest)
        result, levels = self.cached[key]
        # The real call recurses anew if its entry was evicted, or was made on another path.
        self.reach(self.depth + levels)
        if not evicts and not self.waiting:
            self.cached[key] = result, 0
        return result
