"""Runs twindimm, once for each case and policy."""

import csv
import subprocess
import sys
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from ..common.command import Bench
from .plan import CLOUD_PHYSICS, PAUSE_S, SERVERS, STAGE_6_S, Case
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
        traces = [str(self._trace(source, case.is_aligned)) for source in case.traces]
        arguments = ["host", *traces, "--engine=tlm"]
        arguments += [f"--preset={case.preset}", f"--policy={policy}", f"--activity={path}"]
        settings = case.settings
        if case.speedup != 1:
            arguments.append(f"--speedup={case.speedup}")
        if case.first_seconds:
            arguments.append(f"--first-seconds={case.first_seconds}")
            settings += ("buffer_cache.flush_at_end=false",)
        if case.preset == "laptop" and policy.startswith("ps_bc"):
            settings += (f"ps_bc.scale_from_s={self._stage_6_s(case, policy)}",)
        (results,) = self._bench.results(arguments, settings)["results"]
        activity = defaultdict(list)
        with path.open(encoding="utf-8") as file:
            for row in csv.DictReader(file):
                activity[row["device"]].append(Slice.parse(row))
        return Run(results, dict(activity))

    def _stage_6_s(self, case: Case, policy: str) -> float:
        """When stage 6 begins in the run, whose waits put it later than in the trace."""
        if "ps_bc.scale_period_s=0" in case.settings:
            return 0
        before = self(case.without_scale().until(STAGE_6_S), policy)
        return round(before.time_s("completion") + PAUSE_S / case.speedup, 3)

    def _trace(self, source: str | int, is_aligned: bool) -> Path:
        if isinstance(source, str):
            path = self._bench.traces / "block" / source
            return self._aligned(path) if is_aligned and source == CLOUD_PHYSICS else path
        path = self._bench.scratch / f"laptop-{source}.csv"
        if not path.exists():
            self._bench.run(["generate", "synthetic-laptop", f"--seed={source}", f"-o={path}"])
        return path

    def _aligned(self, recorded: Path) -> Path:
        """Its last column is the sector."""
        path = self._bench.scratch / "aligned.csv"
        if not path.exists():
            text = subprocess.check_output(["zstd", "-dc", str(recorded)], text=True)
            header, *rows = text.splitlines()
            split = (row.rpartition(",") for row in rows)
            moved = (f"{others},{int(sector) + 1}" for others, _, sector in split)
            path.write_text("\n".join([header, *moved, ""]), encoding="utf-8")
        return path
