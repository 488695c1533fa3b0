"""The command line. `make bottom-most` runs it."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from . import page
from .results import StudyError
from .simulator import Simulator

ROOT = Path(__file__).resolve().parents[2]


def public_traces() -> Path:
    if shared := os.environ.get("TWINDIMM_SHARED"):
        return Path(shared, "traces", "block")
    raise StudyError("set TWINDIMM_SHARED to the folder that holds the public traces/block")


def main() -> None:
    parser = argparse.ArgumentParser(description="Write bottom-most.md and its plots.")
    parser.add_argument("--twindimm", type=Path, default=ROOT / "target/release/twindimm")
    parser.add_argument("--output", type=Path, default=ROOT / "docs", help="a folder")
    options = parser.parse_args()
    try:
        traces = public_traces()
        options.output.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as scratch:
            files = page.files(Simulator(options.twindimm.resolve(), traces, Path(scratch)))
        for name, text in files.items():
            (options.output / name).write_text(text, encoding="utf-8")
            print(f"wrote {options.output / name}")
    except (StudyError, OSError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
