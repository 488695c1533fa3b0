"""Runs the regression's cases on some Verilog, through testbench/regress/examples/lockstep.rs."""

import argparse
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

from .common import PROJECT, CampaignError, in_parallel, private_copy
from .design import Design

SEEDS = 100
"""As many as `twindimm regress` runs by default."""


@dataclass(frozen=True)
class Outcome:
    microseconds: dict[str, int]
    """For each case that passed."""
    failed: str | None
    """The case at which the run stopped."""
    message: str


def add_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("lockstep", type=Path, help="the `lockstep` example of twindimm-regress")
    add("--rtl", type=Path, default=PROJECT / "rtl", metavar="DIR", help="default: rtl")


class Regression:
    """The cases of the default regression."""

    def __init__(self, arguments: argparse.Namespace, design: Design) -> None:
        self.rtl: Path = arguments.output.resolve() / "rtl"
        source = arguments.rtl.resolve()
        if self.rtl.is_relative_to(source) or source.is_relative_to(self.rtl):
            raise CampaignError(f"--rtl must lie apart from {self.rtl}, which is overwritten")
        self.program = private_copy(arguments.lockstep, arguments.output)
        rows = [line.split("\t") for line in self.call([], {}).stdout.splitlines()]
        self.builds = {name: tuple(builds) for name, *builds in rows}
        tops = {name: {it.split()[0] for it in builds} for name, builds in self.builds.items()}
        under = design.files_under(set().union(*tops.values()))
        self.files = {name: set().union(*(under[top] for top in tops[name])) for name in tops}

    def cases_using(self, file: str) -> list[str]:
        return [name for name, files in self.files.items() if file in files]

    def run(self, cases: list[str], environment: dict[str, str]) -> Outcome:
        """Runs `cases` on the Verilog in `self.rtl`, in this order, until one fails."""
        done = self.call([str(self.rtl), *cases], environment)
        lines = done.stdout.splitlines()
        passed = [line.split("\t") for line in lines if "\t" in line]
        failed = cases[len(passed)] if done.returncode else None
        message = "\n".join(lines[len(passed) :])
        return Outcome({name: int(time) for name, time in passed}, failed, message)

    def run_all(self, environment: dict[str, str], jobs: int) -> dict[str, int]:
        """Gives each case's microseconds. Every case must pass."""
        groups: dict[str, list[str]] = {}
        for name, builds in self.builds.items():
            groups.setdefault(builds[0], []).append(name)
        microseconds: dict[str, int] = {}
        runs = in_parallel(lambda build: self.run(groups[build], environment), groups, jobs)
        for build, outcome in runs:
            if outcome.failed:
                raise CampaignError(f"{outcome.failed} fails on {self.rtl}:\n{outcome.message}")
            print(f"  {len(groups[build])} cases pass on {build}", flush=True)
            microseconds |= outcome.microseconds
        return microseconds

    def call(
        self, arguments: list[str], environment: dict[str, str]
    ) -> subprocess.CompletedProcess[str]:
        command = [str(self.program), str(SEEDS), *arguments]
        done = subprocess.run(
            command, env=os.environ | environment, capture_output=True, text=True, check=False
        )
        # Only a mismatch gives 1. A failed build or a crash must not pass for one.
        if done.returncode not in (0, 1):
            raise CampaignError(f"the regression ended with {done.returncode}:\n{done.stderr}")
        return done
