"""Runs twindimm, once for each point."""

import json
import shlex
import subprocess
import sys
from pathlib import Path

from .plan import WORKLOADS, Point, Synthetic
from .results import Comparison, StudyError


class Simulator:
    def __init__(self, binary: Path, traces: Path, scratch: Path) -> None:
        """`traces` holds the public traces. The synthetic ones are written to `scratch`."""
        self._binary, self._traces, self._scratch = binary, traces, scratch
        self._done: dict[Point, Comparison] = {}
        public = [workload.source for workload in WORKLOADS if isinstance(workload.source, str)]
        if missing := [name for name in public if not (traces / name).is_file()]:
            raise StudyError(f"{traces} lacks {', '.join(missing)}")

    def __getitem__(self, point: Point) -> Comparison:
        if point not in self._done:
            self._done[point] = self._compare(point)
        return self._done[point]

    def _compare(self, point: Point) -> Comparison:
        label = f"{point.workload.name}, {point.cache_mib} MiB, {point.variant.name}"
        print(f"{point.engine}: {label}", file=sys.stderr)
        arguments = ["host", str(self._trace(point.workload.source)), "--engine", point.engine]
        arguments += ["--preset", "fbdimm-800", "--policy", "lru,bottom_most", "--json", "-"]
        arguments += [f"--set={setting}" for setting in point.settings()]
        if point.first_requests:
            arguments.append(f"--first-requests={point.first_requests}")
        return Comparison.parse(json.loads(self._run(arguments)))

    def _trace(self, source: Synthetic | str) -> Path:
        if isinstance(source, str):
            return self._traces / source
        path = self._scratch / f"{source.kind}-{source.seconds}.csv"
        if not path.exists():
            self._run(["generate", source.kind, f"--seconds={source.seconds}", f"--output={path}"])
        return path

    def _run(self, arguments: list[str]) -> str:
        command = [str(self._binary), *arguments]
        finished = subprocess.run(command, capture_output=True, text=True, check=False)
        if finished.returncode:
            raise StudyError(f"`{shlex.join(command)}` failed:\n{finished.stderr.rstrip()}")
        return finished.stdout
