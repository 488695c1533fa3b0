"""Reads and formats the reports of Yosys and nextpnr."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from wrapper import INSTANCE

CELL_NAMES = {
    "LUT4": "LUTs",
    "CCU2C": "carry cells",
    "TRELLIS_FF": "flip-flops",
    "TRELLIS_DPR16X4": "16 x 4 RAMs",
    "DP16KD": "block RAMs",
    "MULT18X18D": "multipliers",
}


@dataclass(frozen=True)
class Cells:
    """How many cells of each type a netlist has."""

    counts: dict[str, int]

    @classmethod
    def read(cls, path: Path) -> Self:
        return cls(json.loads(path.read_text())["design"]["num_cells_by_type"])

    def summary(self) -> str:
        others = {kind: kind for kind in self.counts if kind not in CELL_NAMES}
        names = CELL_NAMES | others
        return ", ".join(f"{self.counts.get(kind, 0):,} {name}" for kind, name in names.items())


@dataclass(frozen=True)
class Step:
    """One delay of a path, through a cell or along a net."""

    kind: str
    delay_ns: float
    cell: str


@dataclass(frozen=True)
class Layout:
    """One run of place and route."""

    seed: int
    fmax_mhz: float
    lut_sites_used: int
    lut_sites: int
    path: list[Step]
    # When the last signal reaches each register or memory.
    arrivals_ns: dict[str, float]

    @classmethod
    def read(cls, path: Path, seed: int) -> Self:
        report = json.loads(path.read_text())
        ((clock, fmax),) = report["fmax"].items()
        (critical,) = (
            entry["path"]
            for entry in report["critical_paths"]
            if entry["from"] == entry["to"] == f"posedge {clock}"
        )
        sites = report["utilization"]["TRELLIS_COMB"]
        steps = [Step(step["type"], step["delay"], step["to"]["cell"]) for step in critical]
        ends = sorted(
            (max(end["delay"]), register_name(end["cell"]))
            for net in report["detailed_net_timings"]
            for end in net["endpoints"]
        )
        arrivals = {register: ns for ns, register in ends}
        return cls(seed, fmax["achieved"], sites["used"], sites["available"], steps, arrivals)

    def summary(self) -> str:
        return f"{self.fmax_mhz:.1f} MHz, {self.lut_sites_used:,} of {self.lut_sites:,} LUT sites"

    def critical_path(self) -> str:
        total = sum(step.delay_ns for step in self.path)
        nets = [step.delay_ns for step in self.path if step.kind == "routing" and step.delay_ns]
        return (
            f"  from {register_name(self.path[0].cell)}\n"
            f"  to   {register_name(self.path[-1].cell)}\n"
            f"  {total:.2f} ns: {total - sum(nets):.2f} in cells, "
            f"{sum(nets):.2f} along {len(nets)} nets"
        )

    def latest_registers(self, count: int) -> str:
        latest = sorted(self.arrivals_ns.items(), key=lambda end: -end[1])[:count]
        return "\n".join(f"  {ns:6.2f} ns  {register}" for register, ns in latest)


def register_name(cell: str) -> str:
    """A cell's name without what the tools added to the Verilog's."""
    name = re.sub(r"(_TRELLIS_|_LUT4|_CCU2C|\$|(\.\d+)+$|(\.\d+)+\$).*", "", cell)
    return name.removeprefix(f"{INSTANCE}.")
