"""A study's command line, and its way of running twindimm."""

import argparse
import json
import os
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
FORMAT_VERSION = 1


class StudyError(Exception):
    """Something that keeps the page from being written."""


@dataclass(frozen=True)
class Bench:
    binary: Path
    # The public traces, in block/ and memory/.
    traces: Path
    # An empty folder for the study's own files.
    scratch: Path

    def require(self, traces: Iterable[str]) -> None:
        if missing := [name for name in traces if not (self.traces / name).is_file()]:
            raise StudyError(f"{self.traces} lacks {', '.join(missing)}")

    def run(self, arguments: list[str]) -> str:
        command = [str(self.binary), *arguments]
        finished = subprocess.run(command, capture_output=True, text=True, check=False)
        if finished.returncode:
            raise StudyError(f"`{shlex.join(command)}` failed:\n{finished.stderr.rstrip()}")
        return finished.stdout

    def results(self, arguments: list[str], settings: Iterable[str]) -> dict[str, Any]:
        sets = [f"--set={setting}" for setting in settings]
        results: dict[str, Any] = json.loads(self.run([*arguments, *sets, "--json", "-"]))
        if results["format_version"] != FORMAT_VERSION:
            raise StudyError(f"twindimm's results are not of version {FORMAT_VERSION}")
        return results


def check_claims(template: Path, claims: dict[str, bool]) -> None:
    """A template's numbers follow the results, but its words cannot."""
    if untrue := [claim for claim, holds in claims.items() if not holds]:
        raise StudyError(f"{template} says what the results do not show: {'; '.join(untrue)}")


def main(
    description: str, study: Callable[[Bench], dict[str, str]], needs_traces: bool = True
) -> None:
    """Writes the files whose texts `study` gives by their names."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--twindimm", type=Path, default=ROOT / "target/release/twindimm")
    parser.add_argument("--output", type=Path, default=ROOT / "docs", help="a folder")
    options = parser.parse_args()
    try:
        traces = _public_traces() if needs_traces else Path()
        options.output.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as scratch:
            files = study(Bench(options.twindimm.resolve(), traces, Path(scratch)))
        for name, text in files.items():
            (options.output / name).write_text(text, encoding="utf-8")
            print(f"wrote {options.output / name}")
    except (StudyError, OSError) as error:
        sys.exit(f"error: {error}")


def _public_traces() -> Path:
    if shared := os.environ.get("TWINDIMM_SHARED"):
        return Path(shared, "traces")
    raise StudyError("set TWINDIMM_SHARED to the folder that holds the public traces/")
