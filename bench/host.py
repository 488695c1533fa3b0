#!/usr/bin/env python3
"""Measures `model` on FB-DIMM under load or, given block traces, `tlm` against `model`.

example:
  cargo build --release
  bench/host.py
  bench/host.py traces/* --options="--speedup 10"
"""

import argparse
import json
import shlex
import statistics
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from process import BenchmarkError, Finished, measure
from report import table
from speed import cpu_model

RELEASE_BUILD = Path(__file__).resolve().parent.parent / "target/release/twindimm"
TIMEOUT_S = 1200
REQUESTS = 1_000_000
LOADS = {
    "random, 2 reads to a write": ["random"],
    "random reads": ["random", "--write-fraction", "0"],
    "random writes": ["random", "--write-fraction", "1"],
    "sequential reads": ["stream", "--write-fraction", "0"],
    "sequential writes": ["stream", "--write-fraction", "1"],
}
# A longer run is not repeated.
SHORT_RUN_S = 10


def median_run(command: Sequence[str], repeats: int) -> Finished:
    runs = [measure(command, TIMEOUT_S)]
    if runs[0].cpu_s < SHORT_RUN_S:
        runs += [measure(command, TIMEOUT_S) for _ in range(repeats - 1)]
    middle = statistics.median_low(run.cpu_s for run in runs)
    return next(run for run in runs if run.cpu_s == middle)


def loads(program: str, repeats: int) -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        trace = str(Path(folder, "trace"))
        for name, kind in LOADS.items():
            sizes = ["--requests", str(REQUESTS), "--footprint", "4GiB"]
            measure([program, "generate", *kind, *sizes, "-o", trace], TIMEOUT_S)
            command = [program, "run", trace, "--preset", "fbdimm-800", "--json", "-"]
            runs = [median_run([*command, *extra], repeats) for extra in ([], ["--no-check"])]
            rates = [f"{REQUESTS / run.cpu_s / 1e6:.2f}" for run in runs]
            yield [name, f"{json.loads(runs[0].stdout)['bandwidth_gb_s']:.2f}", *rates]


def engines(program: str, trace: Path, options: str, repeats: int) -> list[str]:
    command = [program, "host", str(trace), "--policy", "lru", "--json", "-"]
    command += [*shlex.split(options), "--engine"]
    model, tlm = (median_run([*command, engine], repeats) for engine in ("model", "tlm"))
    exact, priced = (json.loads(run.stdout)["results"][0] for run in (model, tlm))
    memory_error = priced["energy_j"]["memory"] / exact["energy_j"]["memory"] - 1
    dram_error = priced["dram_energy_j"] / exact["dram_energy_j"] - 1
    return [
        trace.name,
        f"{sum(exact['lines'].values()):,}",
        f"{model.cpu_s:.3f}",
        f"{model.peak_mib:.1f}",
        f"{tlm.cpu_s:.4f}",
        f"{model.cpu_s / tlm.cpu_s:.0f}x",
        f"{memory_error:+.3%}",
        f"{dram_error:+.3%}",
    ]


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("traces", type=Path, nargs="*", metavar="TRACE")
    parser.add_argument("--options", default="", help="more options for `twindimm host`")
    parser.add_argument("--twindimm", default=str(RELEASE_BUILD), metavar="FILE")
    parser.add_argument("--repeats", type=int, default=5, help="default: 5")
    arguments = parser.parse_args()
    program, repeats = arguments.twindimm, arguments.repeats

    print(f"CPU: {cpu_model()}. Times are whole-process CPU time, median of {repeats}.\n")
    try:
        if arguments.traces:
            heading = ["trace", "lines", "`model`, s", "its peak MiB", "`tlm`, s", "ratio"]
            heading += ["error in memory energy", "in DRAM energy alone"]
            rows = (engines(program, path, arguments.options, repeats) for path in arguments.traces)
            print(table("`tlm` against `model`, with LRU", heading, rows))
        else:
            heading = ["load", "simulated GB/s", "million requests/s", "with `--no-check`"]
            print(table("`model` on `fbdimm-800`", heading, loads(program, repeats)))
    except (BenchmarkError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
