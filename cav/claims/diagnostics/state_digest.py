"""Digests of the state of Python objects, by way of pickle. They can be compared within one process only.

Pickle stores a function, a class or a module by its name. For those of the user, what they hold is stored instead.
Whatever pickle refuses raises here too, so no state is passed over in silence.
"""

import functools
import gc
import hashlib
import inspect
import io
import pickle
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from types import FunctionType, GetSetDescriptorType, MappingProxyType, MemberDescriptorType, MethodType, ModuleType
from typing import Any

from cav.algebra.arithmetic.kinds import NAMED_POLYNOMIALS, RATIONALS, Kind, kind_of
from cav.claims.diagnostics.user_code import is_users_function, is_users_module

StandIns = Mapping[type, Callable[[Any], list[object]]]
"""By class, a function that lists the state of an object, in the place of its pickled form."""

MOST_TERMS = 10**5
"""Writing out a larger polynomial of flint's would take long, and could not be interrupted."""
TRACKED = "__cav_tracked__"
"""Marks a `functools.cache` whose results are watched one by one."""
CACHED_FUNCTION: Any = type(functools.cache(int))
_STATELESS = (GetSetDescriptorType, MemberDescriptorType, type(vars(Mapping)["_abc_impl"]))
_PICKLED_BY_VALUE = RATIONALS | {Kind.SYMPY}
_PICKLE_HOOKS = ("__getstate__", "__reduce__", "__reduce_ex__")


def is_immutable(value: Any) -> bool:
    """Return True for the values that are known never to change."""
    cls: Any = type(value)
    if cls in (tuple, frozenset):
        return all(map(is_immutable, value))
    return cls in (str, float, type(None)) or kind_of(value) in _PICKLED_BY_VALUE or _is_cav_value(cls)


@functools.cache
def _is_cav_value(cls: Any) -> bool:
    """Say whether a class is one of cav's polynomials, quotients or residues, or is `Formula` or `Draft`."""
    module = str(cls.__module__)
    return module.startswith("cav.formulas.") or (module.startswith("cav.algebra.values") and hasattr(cls, "__pow__"))


def _is_special(name: str) -> bool:
    return name[:2] == name[-2:] == "__"


class Digester(pickle.Pickler):
    """Digests one value after another. An object that several of them hold counts in the first."""

    def __init__(self, stand_ins: StandIns, deadline: float) -> None:
        super().__init__(self, protocol=5)
        self._deadline, self._hash = deadline, hashlib.blake2b()
        self._stand_ins = {**_STAND_INS, **stand_ins}
        self._namespaces: dict[int, dict[str, Any]] = {}

    def digest(self, value: object) -> bytes:
        self._hash = hashlib.blake2b()
        self.dump(value)
        return self._hash.digest()

    def global_variables(self) -> Iterator[tuple[str, object]]:
        """Yield the variables of the user's modules that digests have met, or meet while this runs."""
        done: set[int] = set()
        while waiting := [key for key in self._namespaces if key not in done]:
            done.add(waiting[0])
            yield from ((name, value) for name, value in self._namespaces[waiting[0]].items() if not _is_special(name))

    def write(self, data: bytes) -> None:
        if time.process_time() > self._deadline:
            raise TimeoutError
        self._hash.update(data)

    def reducer_override(self, value: Any) -> Any:
        if value is tuple or (parts := self._parts(value)) is None:
            return NotImplemented
        return tuple, (), parts  # Nothing is ever unpickled. As the state of an object, the parts may refer back to it.

    def _parts(self, value: Any) -> list[object] | None:
        """Return what stands for an object, or None if pickle's own form of it does."""
        cls: Any = type(value)
        if kind_of(value) in _PICKLED_BY_VALUE:
            return None
        if is_immutable(value) or cls in _STATELESS or _is_idle_stream(value):
            return [id(value)]
        if isinstance(value, ModuleType):
            if is_users_module(value):
                self._namespaces[id(vars(value))] = vars(value)
            return [id(value)]
        if isinstance(value, type):
            return _parts_of_class(value)
        if cls is FunctionType:
            if is_users_function(value):
                self._namespaces[id(value.__globals__)] = value.__globals__
            elif not value.__closure__ or _is_importable(value):
                return [id(value.__code__)]
            return [id(value.__code__), value.__defaults__, value.__kwdefaults__, vars(value), _cell_values(value)]
        if cls is CACHED_FUNCTION:
            is_untracked = is_users_function(inspect.unwrap(value)) and not hasattr(value, TRACKED)
            return [vars(value), value.cache_info() if is_untracked else None]
        if str(cls.__module__).startswith("flint.types"):
            return _parts_of_flint(value)
        if cls in self._stand_ins:
            return self._stand_ins[cls](value)
        if derived := _cached_properties(cls):
            return [
                cls,
                {name: each for name, each in vars(value).items() if name not in derived and not _is_special(name)},
            ]
        if cls.__reduce__ is not object.__reduce__ and _is_users_class(cls):  # A base such as deque has its own form.
            form = [list(part) if isinstance(part, Iterator) else part for part in value.__reduce_ex__(5)]
            return [form, object.__getstate__(value)]
        return None


_STAND_INS: StandIns = {
    MappingProxyType: lambda proxy: [dict(proxy)],
    **dict.fromkeys([type({}.keys()), type({}.values()), type({}.items())], list),
    MethodType: lambda method: [method.__func__, method.__self__],
    property: lambda value: [value.fget, value.fset, value.fdel],
    functools.cached_property: lambda value: [value.func],
    **dict.fromkeys([staticmethod, classmethod], lambda method: [method.__func__]),
}


@functools.cache
def _cached_properties(cls: Any) -> set[str]:
    """Return the attributes that a class of cav's or a graph works out when they are first asked for."""
    names = dir(cls) if str(cls.__module__).startswith(("cav.", "networkx.")) else []
    return {name for name in names if isinstance(getattr(cls, name, None), functools.cached_property)}


def _is_idle_stream(value: object) -> bool:
    """Say whether a value is a closed file, as `with open(...) as f` leaves one, or is where output goes."""
    return issubclass(type(value), io.IOBase) and (getattr(value, "closed", False) or value is sys.stderr)


def _is_users_class(cls: type) -> bool:
    return (module := sys.modules.get(cls.__module__)) is None or is_users_module(module)


def _cell_values(function: FunctionType) -> list[object]:
    return [gc.get_referents(cell) for cell in function.__closure__ or ()]  # An empty cell has none.


def _is_importable(function: FunctionType) -> bool:
    module = sys.modules.get(function.__module__)
    return not is_users_module(module) and getattr(module, function.__name__, None) is function


def _parts_of_class(cls: type) -> list[object]:
    if not _is_users_class(cls):
        return [id(cls)]
    for hook in _PICKLE_HOOKS:
        if is_users_function(vars(cls).get(hook)):
            raise pickle.PicklingError(f"{hook} may leave state out")
    # Python fills in some of the special attributes late, and a named tuple has a descriptor for each field.
    fields = getattr(cls, "_fields", ()) if issubclass(cls, tuple) else ()
    held = {name: value for name, value in vars(cls).items() if not _is_special(name) or callable(value)}
    return [cls.__bases__, {name: value for name, value in held.items() if name not in fields}]


def _parts_of_flint(value: Any) -> list[object]:
    """Few of flint's types can be pickled, but each has an exact text, or entries that have one."""
    if kind_of(value) in NAMED_POLYNOMIALS and len(value) > MOST_TERMS:
        raise TimeoutError
    entries = getattr(value, "entries", None) or getattr(value, "coeffs", list)
    return [value.repr() if hasattr(value, "repr") else repr(value), entries()]
