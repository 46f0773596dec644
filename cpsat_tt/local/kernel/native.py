"""What Numba has to be taught: masks of any width, and all the tables behind one pointer."""

import inspect
import operator
import os
from collections.abc import Callable, Sequence
from typing import Any, TypeVar, cast, get_type_hints

import numba
from llvmlite import ir
from numba import types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, lower_builtin, lower_getattr_generic, models, register_model, type_callable

from cpsat_tt.local.fields import Mask
from cpsat_tt.local.layout import ITEMS, SINGLE, Lesson, Tables, dtype_of
from cpsat_tt.rules import bits

F = TypeVar("F", bound=Callable[..., Any])

OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
_BITS, _WORD = ir.IntType(64 * int(os.environ["CPSAT_TT_WORDS"])), ir.IntType(64)


def _simple_type(name: str, representation: Any) -> Any:
    kind = type(name, (types.Type,), {})
    register_model(kind)(lambda manager, instance: models.PrimitiveModel(manager, instance, representation))
    return kind(name)


MASK = _simple_type("Mask", _BITS)
MASKS = _simple_type("Masks", _BITS.as_pointer())
POINTERS = _simple_type("Tables", ir.IntType(8).as_pointer().as_pointer())


def compiled(function: F) -> F:
    """For its annotations and no other types, and at once. So a function stands below those that it calls."""
    known = {
        int: types.int64,
        bool: types.boolean,
        float: types.float64,
        Mask: MASK,
        Tables: POINTERS,
        type(None): types.void,
    }
    *arguments, result = (known[hint] for hint in get_type_hints(function, include_extras=True).values())
    return cast(F, numba.njit(result(*arguments), **OPTIONS)(function))


def _primitive(function: Any, result: Any, *arguments: Any) -> Callable[[F], F]:
    """Have `function` on these types emitted by the one that is decorated, from a builder and the values."""

    def register(emit: F) -> F:
        def fits(*given: Any) -> Any:
            pairs = zip(given, arguments, strict=True)
            fitting = all(isinstance(x, types.Integer) if kind is types.int64 else x == kind for x, kind in pairs)
            return result(*arguments) if fitting else None

        fits.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
            [inspect.Parameter(f"x{n}", inspect.Parameter.POSITIONAL_OR_KEYWORD) for n in range(len(arguments))]
        )
        type_callable(function)(lambda _: fits)
        lower_builtin(function, *arguments)(lambda context, builder, _, values: emit(context, builder, *values))
        return emit

    return register


def _wide(builder: Any, number: Any) -> Any:
    return builder.zext(number, _BITS)


def _operator(name: str, instruction: str, right: Any) -> None:
    for function in getattr(operator, f"__{name}__"), getattr(operator, f"__i{name}__"):
        _primitive(function, MASK, MASK, right)(lambda _, b, x, y: getattr(b, instruction)(x, _wide(b, y)))


for _each in ("and", "and_"), ("or", "or_"), ("xor", "xor"):
    _operator(*_each, MASK)
for _each in ("lshift", "shl"), ("rshift", "lshr"), ("sub", "sub"):
    _operator(*_each, types.int64)
_primitive(operator.invert, MASK, MASK)(lambda _, b, x: b.not_(x))
_primitive(bool, types.boolean, MASK)(lambda _, b, x: b.icmp_unsigned("!=", x, _BITS(0)))
_primitive(operator.not_, types.boolean, MASK)(lambda _, b, x: b.icmp_unsigned("==", x, _BITS(0)))
_primitive(bits.count, types.int64, MASK)(lambda _, b, x: b.trunc(b.ctpop(x), _WORD))
_primitive(bits.first, types.int64, MASK)(lambda _, b, x: b.trunc(b.cttz(x, ir.IntType(1)(0)), _WORD))
_primitive(operator.getitem, MASK, MASKS, types.int64)(lambda _, b, masks, at: b.load(b.gep(masks, [at]), align=8))


@_primitive(operator.setitem, types.void, MASKS, types.int64, MASK)
def _store(context: Any, builder: Any, masks: Any, at: Any, mask: Any) -> Any:
    builder.store(mask, builder.gep(masks, [at]), align=8)
    return context.get_dummy_value()


@_primitive(bits.run, MASK, types.int64, types.int64)
def _run(_: Any, builder: Any, start: Any, length: Any) -> Any:
    return builder.shl(builder.sub(builder.shl(_BITS(1), _wide(builder, length)), _BITS(1)), _wide(builder, start))


@_primitive(bits.through, MASK, MASK)
def _through(_: Any, builder: Any, mask: Any) -> Any:
    """The highest bit of a mask is never set."""
    length = builder.sub(_BITS(_BITS.width), builder.ctlz(mask, ir.IntType(1)(0)))
    return builder.sub(builder.shl(_BITS(1), length), _BITS(1))


def _array(context: Any, builder: Any, kind: Any, data: Any, length: Any) -> Any:
    array, size = (
        context.make_array(kind)(context, builder),
        _WORD(context.get_abi_sizeof(context.get_data_type(kind.dtype))),
    )
    data = builder.bitcast(data, array.data.type)
    context.populate_array(array, data=data, shape=[length], strides=[size], itemsize=size, meminfo=None)
    return array._getvalue()


def _table_type(name: str) -> Any:
    item = numba.from_dtype(dtype_of(ITEMS[name]))
    return MASKS if ITEMS[name] is Mask else item if name in SINGLE else types.Array(item, 1, "C")


def _address(builder: Any, tables: Any, name: str) -> Any:
    address = builder.load(builder.gep(tables, [_WORD(list(ITEMS).index(name))]))
    address.set_metadata("invariant.load", builder.module.add_metadata([]))
    return address


@infer_getattr
class _TableTypes(AttributeTemplate):  # type: ignore[misc]
    key = type(POINTERS)

    def generic_resolve(self, _: Any, name: str) -> Any:
        return _table_type(name) if name in ITEMS else None


def _table(context: Any, builder: Any, _: Any, tables: Any, name: str) -> Any:
    """Its length is given as 0, so that no time goes on negative indices."""
    address, kind = _address(builder, tables, name), _table_type(name)
    if isinstance(kind, types.Array):
        return _array(context, builder, kind, address, _WORD(0))
    return builder.bitcast(address, context.get_value_type(kind))


lower_getattr_generic(type(POINTERS))(_table)


def each(t: Tables, position: int) -> Sequence[int]:
    """The list that stands at a position."""
    return t.lists[position + 1 : position + 1 + t.lists[position]]


@_primitive(each, _table_type("lists"), POINTERS, types.int64)
def _each_of(context: Any, builder: Any, tables: Any, position: Any) -> Any:
    head = builder.gep(builder.bitcast(_address(builder, tables, "lists"), _WORD.as_pointer()), [position])
    return _array(context, builder, _table_type("lists"), builder.gep(head, [_WORD(1)]), builder.load(head))


def lessons_of(t: Tables, course: int) -> Sequence[Lesson]:
    return t.lessons[t.courses[course].first : t.courses[course].last]


@_primitive(lessons_of, _table_type("lessons"), POINTERS, types.int64)
def _lessons_of(context: Any, builder: Any, tables: Any, course: Any) -> Any:
    def row(name: str, number: Any, offset: int = 0) -> Any:
        start = builder.add(builder.mul(number, _WORD(dtype_of(ITEMS[name]).itemsize)), _WORD(offset))
        return builder.gep(_address(builder, tables, name), [start])

    offsets = (dtype_of(ITEMS["courses"]).fields[name][1] for name in ("first", "last"))  # type: ignore[index]
    first, last = (builder.load(builder.bitcast(row("courses", course, at), _WORD.as_pointer())) for at in offsets)
    return _array(context, builder, _table_type("lessons"), row("lessons", first), builder.sub(last, first))


def opened(address: int) -> Tables:
    """The tables whose addresses stand at this one."""
    raise NotImplementedError


_primitive(opened, POINTERS, types.int64)(
    lambda _, b, address: b.inttoptr(address, ir.IntType(8).as_pointer().as_pointer())
)
