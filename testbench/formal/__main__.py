"""Runs the formal proofs, reaches their covers, and finds their seeded bugs."""

import argparse
import os
import re
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path

from .checks import Check, checks_of
from .plan import Proof
from .proofs import PROOFS
from .solver import HERE, ProofError, Workspace, missing_tools, start_yosys

PROJECT = HERE.parent.parent


def main() -> int:
    arguments = parse_arguments()
    try:
        chosen = choose(arguments)
        if missing := missing_tools():
            raise ProofError(f"{missing[0]} is not on the PATH; `make prove` installs it")
        start_yosys()
    except ProofError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2

    def run(name: str) -> bool:
        proof, check = chosen[name]
        began = time.monotonic()
        try:
            workspace = Workspace(arguments.output / name, arguments.rtl, proof, arguments.timeout)
            passed, verdict = True, check(workspace)
        except (ProofError, OSError) as error:
            passed, verdict = False, f"FAILED: {error}"
        print(f"{name:<36}{time.monotonic() - began:5.0f} s  {verdict}", flush=True)
        return passed

    with ThreadPoolExecutor(arguments.jobs) as pool:
        failures = list(pool.map(run, chosen)).count(False)
    print(f"{len(chosen) - failures} of {len(chosen)} checks passed")
    return int(failures > 0)


def choose(arguments: argparse.Namespace) -> dict[str, tuple[Proof, Check]]:
    """The checks that the command line names, at its sizes."""
    if not (arguments.rtl / "common").is_dir():
        raise ProofError(f"{arguments.rtl} is not a copy of rtl/: it has no folder `common`")
    sizes = dict(arguments.set)
    every: dict[str, tuple[Proof, Check]] = {}
    for proof in PROOFS:
        parameters = {name: sizes.get(name, value) for name, value in proof.parameters.items()}
        resized = replace(proof, parameters=parameters)
        every |= {f"{proof.name}/{n}": (resized, check) for n, check in checks_of(proof).items()}

    chosen: dict[str, tuple[Proof, Check]] = {}
    for pattern in arguments.checks or ["*"]:
        names = [n for n in every if fnmatchcase(n, pattern) or n.startswith(f"{pattern}/")]
        if not names:
            raise ProofError(f"no check is called {pattern!r}; there are {', '.join(every)}")
        chosen |= {name: every[name] for name in names}
    for name in sizes:
        if not any(name in proof.parameters for proof, _ in chosen.values()):
            raise ProofError(f"none of these proofs has a size called {name}")
    return chosen


def positive(text: str) -> int:
    if not re.fullmatch(r"0*[1-9][0-9]{0,5}", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number from 1 to 999999")
    return int(text)


def size(text: str) -> tuple[str, int]:
    if not (match := re.fullmatch(r"(\w+)=([0-9]{1,6})", text)):
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=N, with N up to 999999")
    return match[1], int(match[2])


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="make prove", description=__doc__)
    add = parser.add_argument
    add("checks", nargs="*", help="proofs, or patterns such as '*/induction'; by default all")
    add("--set", type=size, action="append", default=[], metavar="NAME=N", help="another size")
    add("--rtl", type=Path, default=PROJECT / "rtl", help="the Verilog to prove")
    add("--output", type=Path, default=PROJECT / "build" / "formal", help="for logs and traces")
    add("--jobs", type=positive, default=os.cpu_count() or 1, help="checks to run at once")
    add("--timeout", type=positive, default=1800, help="seconds for each run of the solver")
    return parser.parse_args()


if __name__ == "__main__":
    sys.exit(main())
