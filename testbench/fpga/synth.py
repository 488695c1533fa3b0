#!/usr/bin/env python3
"""Synthesizes the DDR2 controller for a Lattice ECP5, then places and routes it.

steps:
  check   synthesize the default build, and count its cells
  route   synthesize, place and route the build that the options name, and time it

Both fail on any latch. Exit status: 0 all well; 1 a latch, an error in the Verilog, a build that
does not fit or a seed below the target clock; 2 bad usage or a missing tool.

example:
  testbench/fpga/synth.py --only route --speed 8 --seed 1 2 3
"""

import argparse
import math
import sys
from pathlib import Path

from flow import Device, FlowError, Sizes, Workspace, missing_tools
from results import Cells

PROJECT = Path(__file__).resolve().parents[2]
CHECKED_BUILDS = {
    "dram_controller": "CHANNELS=1 RANKS=2 QUEUE_DEPTH=32",
    "fbdimm_controller": "CHANNELS=1 DIMMS=2 QUEUE_DEPTH=8",
    "amb": "WRITE_FIFO_WORDS=36",
}


def main() -> int:
    arguments = parse_arguments()
    if missing := missing_tools():
        print(f"error: {missing[0]} is not on the PATH; `make synth` installs it", file=sys.stderr)
        return 2
    try:
        if arguments.only != "route":
            check(arguments)
        if arguments.only != "check":
            route(arguments)
    except (FlowError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2 if isinstance(error, OSError) else 1
    return 0


def check(arguments: argparse.Namespace) -> None:
    for top, parameters in CHECKED_BUILDS.items():
        print(f"Synthesizing {top} {parameters}", flush=True)
        workspace = Workspace(arguments.output / "check" / top, arguments.rtl)
        print_cells(workspace.synthesize(top, parameters))


def route(arguments: argparse.Namespace) -> None:
    sizes = Sizes(arguments.channels, arguments.ranks, arguments.queue_depth)
    device = Device(arguments.part, arguments.speed)
    print(f"Synthesizing {sizes}, with a register on every port", flush=True)
    workspace = Workspace(arguments.output / "route", arguments.rtl)
    print_cells(workspace.synthesize("registered_controller", str(sizes)))

    print(f"Placing and routing on {device} for {arguments.mhz:g} MHz", flush=True)
    layouts = []
    for seed in arguments.seed:
        layout = workspace.place_and_route(device, arguments.mhz, seed)
        print(f"  seed {seed}: {layout.summary()}", flush=True)
        layouts.append(layout)

    slowest = min(layouts, key=lambda layout: layout.fmax_mhz)
    print(f"Critical path of seed {slowest.seed}\n{slowest.critical_path()}", flush=True)
    if slowest.fmax_mhz < arguments.mhz:
        raise FlowError(
            f"seed {slowest.seed} reaches {slowest.fmax_mhz:.2f} MHz, "
            f"below the target of {arguments.mhz:g} MHz"
        )


def print_cells(cells: Cells) -> None:
    print(f"  no latches\n{cells.table()}", flush=True)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--only", choices=["check", "route"], help="run one step")
    add("--rtl", type=Path, default=PROJECT / "rtl", metavar="DIR", help="default: rtl")
    add(
        "--output",
        type=Path,
        default=PROJECT / "build/synth",
        metavar="DIR",
        help="for netlists, logs and reports; default: build/synth",
    )

    add = parser.add_argument_group("route").add_argument
    add("--channels", type=int, choices=[1, 2, 4, 8], default=1, help="default: 1")
    add("--ranks", type=int, default=1, metavar="N", help="1 to 16; default: 1")
    add("--queue-depth", type=int, default=8, metavar="N", help="2 to 64; default: 8")
    add("--part", choices=["25k", "45k", "85k"], default="25k", help="LFE5U size; default: 25k")
    add("--speed", type=int, choices=[6, 7, 8], default=6, help="grade; default: 6, the slowest")
    add("--seed", type=int, nargs="+", default=[1], metavar="N", help="one run each; default: 1")
    add("--mhz", type=float, default=125, help="the clock that every seed must reach; default: 125")

    arguments = parser.parse_args()
    if not 1 <= arguments.ranks <= 16:
        parser.error("--ranks must be 1 to 16")
    if not 2 <= arguments.queue_depth <= 64:
        parser.error("--queue-depth must be 2 to 64")
    if not all(1 <= seed < 2**31 for seed in arguments.seed):
        parser.error(f"--seed must be 1 to {2**31 - 1}")
    if not 0 < arguments.mhz < math.inf:
        parser.error("--mhz must be a positive number")
    if not any(arguments.rtl.rglob("*.sv")):
        parser.error(f"--rtl: there is no .sv file in {arguments.rtl}")
    if arguments.output.resolve().is_relative_to(arguments.rtl.resolve()):
        parser.error("--output must be outside --rtl")
    return arguments


if __name__ == "__main__":
    sys.exit(main())
