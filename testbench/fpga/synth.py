#!/usr/bin/env python3
"""Synthesizes each block for a Lattice ECP5, then places, routes and times it.

Exit status: 0 all well; 1 a latch, an error in the Verilog, a table outside block RAM, a build
that does not fit or a seed below the target clock; 2 bad usage or a missing tool.

examples:
  make synth SYNTH_ARGS="--only ddr2 --seed 1 2 3"
  make synth SYNTH_ARGS="--only nvram --set BANKS=16 --quick"
"""

import argparse
import math
import re
import sys
from dataclasses import dataclass, field, replace
from pathlib import Path

from blocks import BLOCKS, Block
from flow import Device, FlowError, Workspace, missing_tools
from paths import describe, longest_paths
from results import CELL_NAMES, Cells, Layout

PROJECT = Path(__file__).resolve().parents[2]
# What the placer aims at for a block with no target.
AIM_MHZ = 125


@dataclass
class Outcome:
    """How far a block got."""

    block: Block
    cells: Cells | None = None
    layouts: list[Layout] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)

    def row(self) -> list[str]:
        counts = [f"{self.cells.counts.get(c, 0):,}" if self.cells else "-" for c in CELL_NAMES]
        fmax = min((layout.fmax_mhz for layout in self.layouts), default=None)
        clocks = [f"{mhz:.1f}" if mhz else "-" for mhz in (fmax, self.block.mhz)]
        return [*counts, *clocks]


def main() -> int:
    arguments = parse_arguments()
    if missing := missing_tools():
        print(f"error: {missing[0]} is not on the PATH; `make synth` installs it", file=sys.stderr)
        return 2
    outcomes = {name: Outcome(chosen_block(name, arguments)) for name in arguments.only}
    for name, outcome in outcomes.items():
        try:
            build(name, outcome, arguments)
        except FlowError as error:
            outcome.failures.append(str(error))
        except OSError as error:
            print(f"error: {error}", file=sys.stderr)
            return 2

    print_table(outcomes)
    for name, outcome in outcomes.items():
        for failure in outcome.failures:
            print(f"error: {name}: {failure}", file=sys.stderr)
    return int(any(outcome.failures for outcome in outcomes.values()))


def chosen_block(name: str, arguments: argparse.Namespace) -> Block:
    block, settings = BLOCKS[name], dict(arguments.set)
    return replace(
        block,
        parameters={key: settings.get(key, value) for key, value in block.parameters.items()},
        mhz=arguments.mhz or block.mhz,
        part=arguments.part or block.part,
    )


def build(name: str, outcome: Outcome, arguments: argparse.Namespace) -> None:
    block = outcome.block
    print(f"== {name}: {block}", flush=True)
    workspace = Workspace(arguments.output / name, arguments.rtl)
    outcome.cells = workspace.synthesize(block)
    print(f"  {outcome.cells.summary()}, no latches", flush=True)
    outcome.failures += [f"{t} is not in block RAM" for t in workspace.misplaced_tables(block)]

    if arguments.quick:
        paths = longest_paths(workspace.folder / "netlist.json")
        print(f"Longest paths, estimated\n{describe(paths, arguments.paths)}", flush=True)
        return

    device = Device(block.part, arguments.speed)
    mhz, reroutes = block.mhz or AIM_MHZ, block.mhz is not None and not arguments.draft
    print(f"Placing and routing on {device} for {mhz:g} MHz", flush=True)
    for seed in arguments.seed or [block.seed]:
        layout = workspace.place_and_route(device, mhz, seed, reroutes)
        print(f"  seed {seed}: {layout.summary()}", flush=True)
        outcome.layouts.append(layout)

    slowest = min(outcome.layouts, key=lambda layout: layout.fmax_mhz)
    print(f"Critical path of seed {slowest.seed}\n{slowest.critical_path()}")
    print(f"Its latest registers\n{slowest.latest_registers(arguments.paths)}", flush=True)
    if block.mhz and slowest.fmax_mhz < block.mhz:
        raise FlowError(
            f"seed {slowest.seed} reaches {slowest.fmax_mhz:.2f} MHz, "
            f"below the target of {block.mhz:g} MHz"
        )


def print_table(outcomes: dict[str, Outcome]) -> None:
    rows = [["block", *CELL_NAMES.values(), "Fmax, MHz", "target"]]
    rows += [[name, *outcome.row()] for name, outcome in outcomes.items()]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    print()
    for name, *figures in rows:
        print(name.ljust(widths[0]), *map(str.rjust, figures, widths[1:]), sep="  ", flush=True)


def setting(text: str) -> tuple[str, int]:
    if not (match := re.fullmatch(r"(\w+)=0*([1-9][0-9]{0,5})", text)):
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=N, with N from 1 to 999999")
    return match[1], int(match[2])


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--only", choices=BLOCKS, nargs="+", default=list(BLOCKS), help="default: all")
    add("--quick", action="store_true", help="only synthesize, and estimate the longest paths")
    add("--draft", action="store_true", help="route once, and do not reroute what is too slow")
    add("--paths", type=int, default=5, metavar="N", help="how many to list; default: 5")
    add("--set", type=setting, action="append", default=[], metavar="NAME=N", help="a parameter")
    add("--part", choices=["25k", "45k", "85k"], help="LFE5U size; default: the block's")
    add("--speed", type=int, choices=[6, 7, 8], default=6, help="grade; default: 6, the slowest")
    add("--seed", type=int, nargs="+", default=[], metavar="N", help="default: the block's")
    add("--mhz", type=float, help="the clock that every seed must reach; default: the block's")
    add("--rtl", type=Path, default=PROJECT / "rtl", metavar="DIR", help="default: rtl")
    add(
        "--output",
        type=Path,
        default=PROJECT / "build/synth",
        metavar="DIR",
        help="for netlists, logs and reports; default: build/synth",
    )

    arguments = parser.parse_args()
    known = sorted({key for name in arguments.only for key in BLOCKS[name].parameters})
    for key, _ in arguments.set:
        if key not in known:
            parser.error(f"--set: {key} is not one of {', '.join(known)}")
    if arguments.paths < 1:
        parser.error("--paths must be 1 or more")
    if not all(1 <= seed < 2**31 for seed in arguments.seed):
        parser.error(f"--seed must be 1 to {2**31 - 1}")
    if arguments.mhz is not None and not 0 < arguments.mhz < math.inf:
        parser.error("--mhz must be a positive number")
    if not any(arguments.rtl.rglob("*.sv")):
        parser.error(f"--rtl: there is no .sv file in {arguments.rtl}")
    if arguments.output.resolve().is_relative_to(arguments.rtl.resolve()):
        parser.error("--output must be outside --rtl")
    return arguments


if __name__ == "__main__":
    sys.exit(main())
