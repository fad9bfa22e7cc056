"""Bitsets as arrays of 64-bit words, and the processor instructions that numba lacks."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from dilworth.support.arrays import Words
from dilworth.support.jit import inline

LINE_WORDS = 8
"""The words in a cache line, which `or_line` handles as one vector."""


@inline
def word_count(bits: int) -> int:
    return (bits + 63) >> 6


@inline
def bit(index: int) -> np.uint64:
    """The mask of bit `index` within its word."""
    return np.uint64(1) << np.uint64(index & 63)


@inline
def has_bit(words: Words, index: int) -> bool:
    return words[np.uint64(index >> 6)] & bit(index) != 0


@inline
def set_bit(words: Words, index: int) -> None:
    words[np.uint64(index >> 6)] |= bit(index)


@inline
def or_into(target: Words, source: Words) -> None:
    # An index that starts at 0 needs no test for wraparound, so the loop vectorises.
    for word in range(len(source)):
        target[word] |= source[word]


@intrinsic
def _lowest_bit(_typing: Any, _word: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.Constant(ir.IntType(1), 0))

    return types.int64(types.uint64), generate


@intrinsic
def _count_bits(_typing: Any, _word: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.int64(types.uint64), generate


@intrinsic
def _or_line(_typing: Any, words: Any, _target: Any, _source: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        line = ir.VectorType(ir.IntType(64), LINE_WORDS).as_pointer()
        target, source = (builder.bitcast(builder.gep(data, [at]), line) for at in arguments[1:])
        merged = builder.or_(builder.load(target, align=8), builder.load(source, align=8))
        builder.store(merged, target, align=8)

    return types.void(words, types.int64, types.int64), generate


@intrinsic
def _prefetch(_typing: Any, array: Any, _index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        pointer, number = ir.IntType(8).as_pointer(), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [pointer, number, number, number])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [pointer], kind)
        address = builder.bitcast(builder.gep(data, [arguments[1]]), pointer)
        builder.call(hint, [address, number(0), number(3), number(1)])  # read, keep, data

    return types.void(array, types.int64), generate


prefetch: Any = _prefetch
"""``prefetch(array, index)``: start to load an entry that will be read soon."""
lowest_bit: Any = _lowest_bit
"""``lowest_bit(word)``: the index of the lowest set bit."""
count_bits: Any = _count_bits
"""``count_bits(word)``: how many bits are set."""
or_line: Any = _or_line
"""``or_line(words, target, source)``: OR the line at one offset into the line at another."""


def aligned_zeros(words: int) -> Words:
    """Zeroed words that start on a cache line."""
    padded = np.zeros(words + LINE_WORDS, np.uint64)
    skip = -padded.ctypes.data // 8 % LINE_WORDS
    return padded[skip : skip + words]
