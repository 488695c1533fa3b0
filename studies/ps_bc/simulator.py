"""Runs twindimm, once for each case and policy."""

import csv
import sys
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from ..common.command import Bench
from .plan import SERVERS, Case
from .results import Run, Slice


class Simulator:
    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._done: dict[tuple[Case, str], Run] = {}
        bench.require(sorted({f"block/{trace}" for case in SERVERS for trace in case.traces}))

    def __call__(self, case: Case, policy: str) -> Run:
        # PS-BC's settings mean nothing to the other policies.
        is_own = policy.startswith("ps_bc")
        settings = tuple(it for it in case.settings if is_own or not it.startswith("ps_bc."))
        key = (replace(case, name="", settings=settings), policy)
        if key not in self._done:
            print(f"{case.preset}, {case.name}: {policy}", file=sys.stderr)
            self._done[key] = self._run(*key)
        return self._done[key]

    def _run(self, case: Case, policy: str) -> Run:
        path = self._bench.scratch / "activity.csv"
        arguments = ["host", *(str(self._trace(source)) for source in case.traces), "--engine=tlm"]
        arguments += [f"--preset={case.preset}", f"--policy={policy}", f"--activity={path}"]
        (results,) = self._bench.results(arguments, case.settings)["results"]
        activity = defaultdict(list)
        with path.open(encoding="utf-8") as file:
            for row in csv.DictReader(file):
                activity[row["device"]].append(Slice.parse(row))
        return Run(results, dict(activity))

    def _trace(self, source: str | int) -> Path:
        if isinstance(source, str):
            return self._bench.traces / "block" / source
        path = self._bench.scratch / f"laptop-{source}.csv"
        if not path.exists():
            self._bench.run(["generate", "synthetic-laptop", f"--seed={source}", f"-o={path}"])
        return path
