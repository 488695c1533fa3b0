#!/usr/bin/env python3
"""Compares the buffer cache with libCacheSim: the hit counts must be equal; speeds are reported.

  hits   LRU and CLOCK on each TRACE, at two block sizes and four cache sizes
  speed  the same policies on a synthetic trace and on each long TRACE, at three cache sizes

example:
  cargo build --release -p twindimm-host --example replay_cache
  python3 -m venv build/venv && build/venv/bin/pip install libcachesim==0.3.5
  build/venv/bin/python bench/cache.py traces/*
"""

import argparse
import importlib.metadata
import itertools
import math
import shutil
import statistics
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import accesses
from process import BenchmarkError, measure
from report import table
from speed import cpu_model, positive

BENCH = Path(__file__).resolve().parent
REPLAY = BENCH.parent / "target/release/examples/replay_cache"

POLICIES = ("lru", "clock")
BLOCK_SIZES = (4 << 10, 64 << 10)
CHECKED_FRAMES = (16, 256, 4096, 65536)
TIMED_FRAMES = (1 << 10, 1 << 16, 1 << 20)
# Shorter traces fit in every cache, and tell nothing about speed.
LONG_TRACE_ACCESSES = 500_000
# libCacheSim's speed depends on the size of its hash table: 1, 4 or 16 buckets a frame.
EXTRA_HASH_POWERS = (0, 2, 4)


class Counts(NamedTuple):
    accesses: int
    hits: int


class Run(NamedTuple):
    counts: Counts
    cpu_s: float


@dataclass(frozen=True)
class Bench:
    replay: Path
    records: Path
    repeats: int
    timed_accesses: int
    timeout_s: float

    def ours(self, policy: str, frames: int, *source: object) -> Run:
        command = [str(word) for word in (self.replay, policy, frames, *source)]
        finished = measure(command, self.timeout_s)
        return Run(Counts(*map(int, finished.stdout.split())), finished.cpu_s)

    def theirs(self, policy: str, frames: int, extra_hash_power: int = 0) -> Run:
        hash_power = (frames - 1).bit_length() + extra_hash_power
        words = (sys.executable, BENCH / "cache_peer.py", policy, frames, self.records, hash_power)
        finished = measure([str(word) for word in words], self.timeout_s)
        count, hits, cpu_s = finished.stdout.split()[-3:]
        return Run(Counts(int(count), int(hits)), float(cpu_s))

    def hit_rows(self, trace: Path) -> Iterator[list[str]]:
        """Each side gets the trace through its own reader."""
        requests = accesses.read_requests(trace)
        for block_bytes in BLOCK_SIZES:
            self.records.write_bytes(accesses.expand(requests, block_bytes))
            for policy in POLICIES:
                hits = []
                for frames in CHECKED_FRAMES:
                    counts = agreed(
                        f"{trace.name}, {policy}, {frames} frames of {block_bytes} bytes",
                        ours=self.ours(policy, frames, "trace", trace, block_bytes),
                        theirs=self.theirs(policy, frames),
                    )
                    hits.append(str(counts.hits))
                yield [trace.name, str(block_bytes), policy, str(counts.accesses), *hits]

    def speed_rows(self, name: str, records: bytes) -> Iterator[list[str]]:
        """Both sides read the same file, which holds `records` often enough to be worth timing."""
        passes = math.ceil(self.timed_accesses * accesses.RECORD.size / len(records))
        self.records.write_bytes(records * passes)
        for policy, frames in itertools.product(POLICIES, TIMED_FRAMES):
            counts, our_s, their_s = self.race(name, policy, frames)
            yield [
                name,
                policy,
                f"{frames:,}",
                f"{counts.accesses:,}",
                f"{counts.hits / counts.accesses:.3f}",
                f"{counts.accesses / our_s / 1e6:.1f}",
                f"{counts.accesses / their_s / 1e6:.1f}",
                f"{their_s / our_s:.2f}x",
            ]

    def race(self, name: str, policy: str, frames: int) -> tuple[Counts, float, float]:
        """The counts, our median time, and libCacheSim's median with its best hash table."""
        our_times = []
        their_times: dict[int, list[float]] = {extra: [] for extra in EXTRA_HASH_POWERS}
        for _ in range(self.repeats):
            ours = self.ours(policy, frames, "records", self.records)
            our_times.append(ours.cpu_s)
            for extra, times in their_times.items():
                theirs = self.theirs(policy, frames, extra)
                counts = agreed(f"{name}, {policy}, {frames} frames", ours, theirs)
                times.append(theirs.cpu_s)
        their_best = min(map(statistics.median, their_times.values()))
        return counts, statistics.median(our_times), their_best


def agreed(case: str, ours: Run, theirs: Run) -> Counts:
    if ours.counts != theirs.counts:
        raise BenchmarkError(f"{case}: twindimm has {ours.counts}, libCacheSim {theirs.counts}")
    return ours.counts


def hits_table(bench: Bench, traces: Sequence[Path]) -> str:
    return table(
        "Hits, equal on both sides",
        ["trace", "block bytes", "policy", "accesses", *(f"{n} frames" for n in CHECKED_FRAMES)],
        (row for trace in traces for row in bench.hit_rows(trace)),
    )


def speed_table(bench: Bench, traces: Sequence[Path]) -> str:
    rows = list(bench.speed_rows("synthetic", accesses.synthetic(bench.timed_accesses)))
    for trace in traces:
        records = accesses.expand(accesses.read_requests(trace), BLOCK_SIZES[0])
        if len(records) >= LONG_TRACE_ACCESSES * accesses.RECORD.size:
            rows += bench.speed_rows(trace.name, records)
    return table(
        f"Million accesses a CPU second, median of {bench.repeats}",
        ["trace", "policy", "frames", "accesses", "hit rate", "twindimm", "libCacheSim", "ratio"],
        rows,
    )


def main() -> int:
    arguments = parse_arguments()
    try:
        print(f"CPU: {cpu_model()}. libCacheSim {importlib.metadata.version('libcachesim')}.")
        with tempfile.TemporaryDirectory(prefix="twindimm-bench-") as folder:
            bench = Bench(
                replay=arguments.replay.absolute(),
                records=Path(folder, "accesses.bin"),
                repeats=arguments.repeats,
                timed_accesses=arguments.accesses,
                timeout_s=arguments.timeout,
            )
            if arguments.traces and arguments.only != "speed":
                print("\n" + hits_table(bench, arguments.traces), flush=True)
            if arguments.only != "hits":
                print("\n" + speed_table(bench, arguments.traces))
    except importlib.metadata.PackageNotFoundError:
        print(f"error: {sys.executable} has no libcachesim; see --help", file=sys.stderr)
        return 1
    except (BenchmarkError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("traces", type=Path, nargs="*", metavar="TRACE", help="a block trace")
    parser.add_argument("--only", choices=["hits", "speed"], help="run only this part")
    parser.add_argument(
        "--replay",
        type=Path,
        default=REPLAY,
        metavar="PATH",
        help="the program to measure (default: target/release/examples/replay_cache)",
    )
    parser.add_argument(
        "--repeats", type=int, default=5, metavar="N", help="take the median of N runs (default: 5)"
    )
    parser.add_argument(
        "--accesses",
        type=int,
        default=5_000_000,
        metavar="N",
        help="the least accesses in a timed run (default: 5000000)",
    )
    parser.add_argument(
        "--timeout",
        type=positive,
        default=600.0,
        metavar="SECONDS",
        help="give up on a run after this long (default: 600)",
    )
    arguments = parser.parse_args()
    if min(arguments.repeats, arguments.accesses) < 1:
        parser.error("--repeats and --accesses must be at least 1")
    if arguments.only == "hits" and not arguments.traces:
        parser.error("--only hits needs a TRACE")
    if not shutil.which(arguments.replay.absolute()):
        parser.error(f"{arguments.replay} is not an executable; --help shows how to build it")
    return arguments


if __name__ == "__main__":
    sys.exit(main())
