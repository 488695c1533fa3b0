"""Estimates the longest paths of a netlist that has not been placed."""

import json
import math
from collections import Counter
from dataclasses import dataclass
from graphlib import TopologicalSorter
from pathlib import Path

from results import register_name
from wrapper import TOP

# Rounded from nextpnr's delays at speed grade 6, in nanoseconds.
LAUNCH = {"TRELLIS_FF": 0.5, "DP16KD": 5.8}
THROUGH = {"LUT4": 0.24, "TRELLIS_DPR16X4": 0.24, "CCU2C": 0.45, "MULT18X18D": 3.9}
CARRY = 0.07
NET, NET_PER_DOUBLING = 0.6, 0.2


@dataclass(frozen=True)
class Arrival:
    """The slowest way to a net."""

    ns: float
    nets: int
    source: str


def is_through(kind: str, port: str) -> bool:
    """Whether this input reaches the cell's outputs in the same clock."""
    return port == "RAD" if kind == "TRELLIS_DPR16X4" else kind in THROUGH


def longest_paths(netlist: Path) -> dict[str, Arrival]:
    """The slowest way to each register or memory."""
    cells = json.loads(netlist.read_text())["modules"][TOP]["cells"]
    drivers: dict[int, str] = {}
    inputs: dict[str, list[tuple[str, int]]] = {name: [] for name in cells}
    for name, cell in cells.items():
        for port, bits in cell["connections"].items():
            nets = [bit for bit in bits if isinstance(bit, int)]
            if cell["port_directions"][port] == "output":
                drivers |= dict.fromkeys(nets, name)
            else:
                inputs[name] += [(port, net) for net in nets]
    fanout = Counter(net for pins in inputs.values() for _, net in pins)

    def pins(name: str, through: bool) -> list[tuple[str, int]]:
        kind = cells[name]["type"]
        driven = [(port, net) for port, net in inputs[name] if net in drivers]
        return [(port, net) for port, net in driven if is_through(kind, port) == through]

    outputs: dict[str, Arrival] = {}

    def arrive(port: str, net: int, cell_ns: float) -> Arrival:
        before = outputs[drivers[net]]
        if port == "CIN":
            return Arrival(before.ns + CARRY, before.nets, before.source)
        net_ns = NET + NET_PER_DOUBLING * math.log2(fanout[net])
        return Arrival(before.ns + net_ns + cell_ns, before.nets + 1, before.source)

    graph = {name: [drivers[net] for _, net in pins(name, True)] for name in cells}
    for name in TopologicalSorter(graph).static_order():
        kind = cells[name]["type"]
        ways = [arrive(port, net, THROUGH[kind]) for port, net in pins(name, True)]
        launch = Arrival(LAUNCH.get(kind, 0), 0, register_name(name))
        outputs[name] = max(ways, key=lambda way: way.ns, default=launch)

    ends = [(arrive(*pin, 0), register_name(name)) for name in cells for pin in pins(name, False)]
    return {register: way for way, register in sorted(ends, key=lambda end: end[0].ns)}


def describe(paths: dict[str, Arrival], count: int) -> str:
    longest = sorted(paths.items(), key=lambda path: -path[1].ns)[:count]
    return "\n".join(
        f"  {way.ns:6.1f} ns, {way.nets:2} nets  {way.source} -> {end}" for end, way in longest
    )
