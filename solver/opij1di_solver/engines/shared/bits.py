"""Sets of small whole numbers as the bits of a Python integer, so that one `&` intersects two of them.

Bit k is set if k is a member. A negative integer has endless ones on the left: `~blocked` is the set of all
numbers but a few. Intersect it with a finite set before counting or listing its members.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from opij1di_solver.values import Flags, Ints

Bits = int


def only(number: int) -> Bits:
    return 1 << number


def below(count: int) -> Bits:
    """Return the set of 0, 1, …, count − 1."""
    return (1 << count) - 1


def run(first: int, count: int) -> Bits:
    """Return the set of `count` numbers in a row, from `first` on."""
    return (1 << count) - 1 << first


def reaching(bits: Bits, length: int) -> Bits:
    """Return the numbers from which a run of this length holds some member."""
    covered = 1
    while covered < length:  # Each round doubles what is covered, so a long run takes few.
        more = min(covered, length - covered)
        bits |= bits >> more
        covered += more
    return bits


def covered(bits: Bits, length: int) -> Bits:
    """Return the numbers that a run of this length holds, if it begins at some member."""
    return reaching(bits << length - 1, length)


def mirrored(bits: Bits, count: int) -> Bits:
    """Return a set of numbers below `count`, with 0 and count − 1 changing places, and so on."""
    return int(format(bits, f"0{count}b")[::-1], 2)


def of(numbers: Iterable[int]) -> Bits:
    bits = 0
    for number in numbers:
        bits |= 1 << number
    return bits


def of_flags(flags: Flags) -> Bits:
    """Return the positions of the flags that are set."""
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def as_flags(bits: Bits, count: int) -> Flags:
    """Return, for each number below `count`, whether it is a member."""
    raw = np.frombuffer((bits & below(count)).to_bytes(count // 8 + 1, "little"), np.uint8)
    return np.unpackbits(raw, count=count, bitorder="little").view(bool)


def at_least(bits: Bits, least: int) -> Bits:
    """Return the members from `least` on."""
    return bits >> least << least


def lowest(bits: Bits) -> int:
    """Return the least member of a set that is not empty. `bits & -bits` keeps just that bit."""
    return (bits & -bits).bit_length() - 1


def highest(bits: Bits) -> int:
    """Return the greatest member of a finite set, or −1 for an empty one."""
    return bits.bit_length() - 1


def span(bits: Bits) -> Bits:
    """Return all the numbers from the least member of a finite set, not empty, to its greatest."""
    return (1 << bits.bit_length()) - (bits & -bits)


def runs(bits: Bits) -> Iterator[Bits]:
    """Yield each longest run of members of a finite set, in rising order."""
    while bits:
        rest = bits + (bits & -bits) & bits  # The carry clears the lowest run.
        yield bits ^ rest
        bits = rest


def nearest(bits: Bits, number: int) -> int:
    """Return the member of a finite set, not empty, that is nearest to a number. Of two, the lower."""
    lower = bits & below(number)
    higher = at_least(bits, number)
    choices = ([highest(lower)] if lower else []) + ([lowest(higher)] if higher else [])
    return min(choices, key=lambda member: abs(member - number))


def members(bits: Bits) -> Iterator[int]:
    """Yield the members of a finite set in rising order."""
    while bits:
        lowest_bit = bits & -bits
        yield lowest_bit.bit_length() - 1
        bits ^= lowest_bit


def as_array(bits: Bits) -> Ints:
    """Return the members in rising order, more quickly than `members` for a large set."""
    raw = np.frombuffer(bits.to_bytes(bits.bit_length() // 8 + 1, "little"), np.uint8)
    return np.flatnonzero(np.unpackbits(raw, bitorder="little"))
