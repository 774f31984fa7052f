"""The single values that the model is made of, and their checks."""

import dataclasses
import gc
from collections.abc import Callable, Collection, ItemsView, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Literal, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import nearest_hint, quoted

Ints: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]
_Value = TypeVar("_Value")

UNPLANNED = 0
"""In a table of slots: there is no visit, or it has no slot yet."""
ANY_COPY = 0
"""In a table of rooms: none is said."""


def frozen(array: Ints) -> Ints:
    """Make an array read-only, and return it."""
    array.flags.writeable = False
    return array


def whole_number(value: object, what: str, least: int, most: int) -> int:
    """Return a checked whole number. Here and below, `what` is how a message calls it: "the deadline"."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, int | np.integer):
        raise InputError(tr("{what} must be a whole number, not {value}", what=what, value=quoted(value)))
    if not least <= value <= most:
        raise InputError(
            tr(
                "{what} must be from {least} to {most}, not {value}",
                what=what,
                least=number(least),
                most=number(most),
                value=quoted(value),
            )
        )
    return int(value)


def text(value: object, what: str) -> str:
    if not isinstance(value, str):
        raise InputError(tr("{what} must be text, not {value}", what=what, value=quoted(value)))
    try:
        value.encode()
    except UnicodeEncodeError:
        message = tr("{what} holds half of a Unicode character: {value}", what=what, value=quoted(value))
        raise InputError(message) from None
    return value


def name(value: object) -> str:
    checked = text(value, tr("the name"))
    if not checked.strip():
        raise InputError(tr("the name must not be empty"))
    return checked


def items(given: object, what: str) -> list[object]:
    """Return the items of a list, and refuse anything else. None is an empty list."""
    if isinstance(given, str | Mapping) or not isinstance(given, Iterable | None):
        raise InputError(tr("{what} must be a list, not {value}", what=what, value=quoted(given)))
    return list(given or ())


def fields_of(value: object, known: Collection[str], needed: Collection[str] = ()) -> dict[str, Any]:
    """Return the fields of an object in a file, without the null ones. Refuse an unknown or missing one."""
    if not isinstance(value, Mapping):
        raise InputError(tr("this must be an object in {{ }}, not {value}", value=quoted(value)))
    _check_keys(value, known)
    for key in needed:
        if value.get(key) is None:
            raise InputError(tr("the field {name} is missing", name=quoted(key)))
    return {key: each for key, each in value.items() if each is not None}


def arguments_for(kind: type[Any], value: object) -> dict[str, Any]:
    """Return `fields_of` an object that stands for a dataclass. The fields with no default are needed."""
    fields = dataclasses.fields(kind)
    needed = [each.name for each in fields if each.default is each.default_factory is dataclasses.MISSING]
    return fields_of(value, [each.name for each in fields], needed)


def non_defaults(record: Any) -> dict[str, Any]:
    """Return those fields of a dataclass that are not at their defaults, by name."""
    fields = ((each, getattr(record, each.name)) for each in dataclasses.fields(record))
    return {each.name: value for each, value in fields if value != each.default}


def object_of(given: object, known: Collection[str] | None = None) -> Mapping[str, Any]:
    """Return an object as it was given. Unlike `fields_of`, keep a null, for where that has a meaning."""
    if not isinstance(given, Mapping):
        raise InputError(tr("{value} is not an object", value=quoted(given)))
    if known is not None:
        _check_keys(given, known)
    return given


def _check_keys(keys: Iterable[object], known: Collection[str]) -> None:
    for key in keys:
        if key not in known:
            hint = nearest_hint(str(key), known)
            raise InputError(tr("unknown field {name}; {hint}", name=quoted(key), hint=hint))


def check_choice(field: str, choice: object, known: Iterable[str]) -> None:
    """Refuse a choice that is not known. None is no choice, which is always allowed."""
    if choice is not None and (word := text(choice, field)) not in known:
        hint = nearest_hint(word, known)
        raise InputError(tr("{what} cannot be {value}; {hint}", what=field, value=quoted(word), hint=hint))


def check_unique(names: tuple[str, ...], kind: Literal["jobs", "machines", "rooms", "resources"]) -> None:
    if len(set(names)) == len(names):
        return
    seen: dict[str, int] = {}
    for position, each in enumerate(names, 1):
        if seen.setdefault(each, position) != position:
            messages = {
                "jobs": tr("jobs {first} and {second} are both named {name}"),
                "rooms": tr("rooms {first} and {second} are both named {name}"),
                "resources": tr("resources {first} and {second} are both named {name}"),
                "machines": tr("machines {first} and {second} are both named {name}"),
            }
            raise InputError(messages[kind].format(first=seen[each], second=position, name=quoted(each)))


def made_unique(names: Iterable[str], taken: Iterable[str] = ()) -> list[str]:
    """Return `names` with " (2)", " (3)", … added to each repeat. A name that is fine never changes."""
    result = list(names)
    used = set(taken)
    reserved = used.union(result)
    counters: dict[str, int] = {}
    for position, each in enumerate(result):
        if each in used:
            suffix = counters.get(each, 2)
            while f"{each} ({suffix})" in reserved:
                suffix += 1
            counters[each] = suffix + 1
            result[position] = f"{each} ({suffix})"
            reserved.add(result[position])
        used.add(each)
    return result


class FrozenMap(Mapping[str, _Value]):
    """A mapping that cannot be changed, and so can be hashed."""

    __slots__ = ("_items",)

    def __init__(self, items: Mapping[str, _Value] | None = None) -> None:
        self._items = dict(items or {})

    def __getitem__(self, key: str) -> _Value:
        return self._items[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def items(self) -> ItemsView[str, _Value]:
        return self._items.items()  # Much quicker than the one that Mapping supplies.

    def __eq__(self, other: object) -> bool:
        return self._items == other._items if isinstance(other, FrozenMap) else super().__eq__(other)

    def __hash__(self) -> int:
        return hash(frozenset(self._items.items()))

    def __repr__(self) -> str:
        return repr(self._items)


class Notes(FrozenMap[str]):
    """The user's own notes, text to text: kept and shown, and never interpreted."""

    __slots__ = ()

    def __init__(self, items: object = None) -> None:
        if not isinstance(items, Mapping | None):
            raise InputError(tr("info must map text to text, not {value}", value=quoted(items)))
        present = ((key, value) for key, value in (items or {}).items() if value is not None)
        super().__init__(
            {text(key, tr("a key of info")): text(value, f"info {quoted(key)}") for key, value in present}
        )

    @classmethod
    def of(cls, items: object) -> "Notes":
        """Return checked notes. No notes at all are always `NO_NOTES` itself."""
        return (items if isinstance(items, Notes) else cls(items)) or NO_NOTES

    def __reduce__(self) -> tuple[object, ...]:
        return Notes.of, (self._items,)


NO_NOTES = Notes()


def consecutive_runs(numbers: Ints) -> list[Ints]:
    """Split rising numbers wherever one is skipped."""
    return np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1) if len(numbers) else []


def mapped(table: Ints, convert: Callable[[int], object], kind: type = np.int64) -> NDArray[Any]:
    """Return a table with each number converted. `convert` is called once for each distinct number."""
    distinct, back = np.unique(table, return_inverse=True)
    return np.array(list(map(convert, distinct.tolist())), kind)[back].reshape(table.shape)


def gaps_between(taken: Iterable[tuple[int, int]], start: int, stop: int) -> Iterator[tuple[int, int]]:
    """Yield the stretches from `start` to `stop` that lie in none of those taken. No stop is included.

    >>> list(gaps_between([(5, 7), (0, 2)], 1, 9))
    [(2, 5), (7, 9)]
    """
    free_from = start
    for begins, ends in [*sorted(taken), (stop, stop)]:
        if free_from < min(begins, stop):
            yield free_from, min(begins, stop)
        free_from = max(free_from, ends)


@contextmanager
def collection_paused() -> Iterator[None]:
    """Spare work that makes many objects and no garbage the collector, which takes a quarter of its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
