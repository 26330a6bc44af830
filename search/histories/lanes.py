"""Sixteen floats that a kernel adds or multiplies in one step.

numba vectorises a loop only if it is long and its arrays cannot overlap, and the loops of the
relaxation are neither. So this module teaches numba a type for one row of an array of float32 with
``LANES`` columns. ``+``, ``-`` and ``*`` work on two rows. It uses numba's extension interface,
which LLVM turns into the vector instructions of whatever processor it finds.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir
from numba import extending, types
from numba.extending import models, overload, register_model

LANES = 16

_VECTOR = ir.VectorType(ir.FloatType(), LANES)
_FLOAT_BYTES = 4

# numba's types, builders and values have no annotations, hence ``Any`` throughout.
intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = extending.intrinsic

Row: TypeAlias = Any
"""What ``load`` gives, inside a kernel."""


class _Row(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(name="SwitchboundRow")


@register_model(_Row)
class _RowModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, row: Any) -> None:
        super().__init__(manager, row, _VECTOR)


_ROW = _Row()
_TABLE = types.Array(types.float32, 2, "C")


def _address(context: Any, builder: Any, table: Any, index: Any) -> Any:
    data = context.make_array(_TABLE)(context, builder, table).data
    first = builder.gep(data, [builder.mul(index, index.type(LANES))])
    return builder.bitcast(first, _VECTOR.as_pointer())


def _lane(number: int) -> Any:
    return ir.IntType(32)(number)


@intrinsic
def load(typing: Any, table: Any, index: Any) -> Any:
    """``table[index]``."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, *arguments), align=_FLOAT_BYTES)

    return _ROW(_TABLE, types.intp), emit


@intrinsic
def store(typing: Any, table: Any, index: Any, row: Any) -> Any:
    """``table[index] = row``."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, *arguments[:2])
        builder.store(arguments[2], address, align=_FLOAT_BYTES)
        return context.get_dummy_value()

    return types.none(_TABLE, types.intp, _ROW), emit


@intrinsic
def filled(typing: Any, value: Any) -> Any:
    """A row with this value in every lane."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        row = builder.insert_element(_VECTOR(None), arguments[0], _lane(0))
        return builder.shuffle_vector(row, row, ir.VectorType(ir.IntType(32), LANES)(None))

    return _ROW(types.float32), emit


@intrinsic
def positive_part(typing: Any, row: Any) -> Any:
    """The row with 0 in place of each negative number."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        zero = _VECTOR(None)
        return builder.select(builder.fcmp_ordered(">", arguments[0], zero), arguments[0], zero)

    return _ROW(_ROW), emit


@intrinsic
def total(typing: Any, row: Any) -> Any:
    """The sum of the lanes."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        sums = arguments[0]
        for distance in (8, 4, 2, 1):
            partners = [_lane(lane ^ distance) for lane in range(LANES)]
            mask = ir.VectorType(ir.IntType(32), LANES)(partners)
            sums = builder.fadd(sums, builder.shuffle_vector(sums, sums, mask))
        return builder.extract_element(sums, _lane(0))

    return types.float32(_ROW), emit


def _define(symbol: Callable[[Any, Any], Any], instruction: str) -> None:
    """Let an operator on two rows stand for this LLVM instruction."""

    @intrinsic
    def apply(typing: Any, left: Any, right: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return getattr(builder, instruction)(*arguments, flags=["contract"])

        return _ROW(_ROW, _ROW), emit

    @overload(symbol)
    def choose(left, right):  # type: ignore[no-untyped-def]  # numba compares the signatures
        if left == right == _ROW:
            return lambda left, right: apply(left, right)
        return None


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
