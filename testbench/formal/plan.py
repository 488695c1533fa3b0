"""What a proof consists of."""

from collections.abc import Mapping
from dataclasses import dataclass, field

Parameters = Mapping[str, int]


@dataclass(frozen=True)
class Layer:
    """Assertions that are proved together, by induction over `depth` clocks.

    A layer takes those before it as given. One with no patterns has all that are left.
    """

    name: str
    patterns: tuple[str, ...] = ()
    depth: int = 1


@dataclass(frozen=True)
class Search:
    """A look at every run from reset that lasts `depth` clocks, with no lemmas."""

    depth: int
    parameters: Parameters = field(default_factory=dict)


@dataclass(frozen=True)
class Seed:
    """A bug, made by replacing `old` in a copy of `file`, that must break a named property."""

    name: str
    file: str
    old: str
    new: str
    breaks: str
    search: Search


@dataclass(frozen=True)
class Proof:
    """The module `NAME_proof` in `folder`, and the checks on it.

    `prepare` has Yosys commands of its own, and `boot` is the clocks
    before its signal `is_running` rises. It holds for ever if it has layers, and
    otherwise for the depth of each of `bounded`.
    """

    name: str
    folder: str
    parameters: Parameters
    covers: tuple[Search, ...]
    seeds: tuple[Seed, ...]
    prepare: str = ""
    boot: int = 0
    layers: tuple[Layer, ...] = ()
    bounded: tuple[Search, ...] = ()
