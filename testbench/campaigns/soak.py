"""Runs seeded traffic through every preset in lockstep, under the checker and the scoreboard.

The presets get equal shares of the time, in batches. An interrupted run resumes, as long as the
program is the same. Exit status: 0 all well; 1 a batch failed; 2 an error.
"""

import json
import random
import shlex
import subprocess
import time
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .common import (
    CampaignError,
    Journal,
    digest,
    in_parallel,
    new_parser,
    positive,
    print_table,
    private_copy,
    run_main,
)

KINDS = ["random", "zipf", "stream", "strided"]
# Small footprints make reads meet earlier writes, which is what the scoreboard judges best.
FOOTPRINTS = ["16KiB", "1MiB", "8MiB", "256MiB"]
STRIDES = ["128", "4096", "8192"]
WRITE_FRACTIONS = ["0.1", "0.33", "0.5", "0.8"]
# From saturation to gaps in which ranks fall asleep.
INTERVALS = ["0", "0", "0", "8", "30", "150", "1500"]
TRIAL_REQUESTS = 5000
ROUND_BATCHES = 32

Counts = Mapping[str, int]


@dataclass(frozen=True)
class Batch:
    preset: str
    seed: int
    cycles: int
    """About how long it should be."""

    @property
    def name(self) -> str:
        return f"{self.preset} {self.seed}"


def next_batches(done: Mapping[str, Mapping[int, Counts]], cycles: int, size: int) -> list[Batch]:
    """The next round towards `cycles` in all, given each preset's finished batches by seed.

    A batch goes to the preset that has had the least time.
    """
    if untried := [preset for preset, batches in done.items() if not batches]:
        return [Batch(preset, 1, size) for preset in untried]
    totals = {preset: total(batches.values()) for preset, batches in done.items()}
    left = cycles - total(totals.values())["cycles"]
    spent = {preset: float(counts["milliseconds"]) for preset, counts in totals.items()}
    seeds = {preset: max(batches) for preset, batches in done.items()}
    planned = []
    for _ in range(min(ROUND_BATCHES, -(-left // size))):
        preset = min(spent, key=spent.__getitem__)
        spent[preset] += max(1, totals[preset]["milliseconds"]) / len(done[preset])
        seeds[preset] += 1
        planned.append(Batch(preset, seeds[preset], size))
    return planned


def total(parts: Iterable[Counts]) -> Counter[str]:
    return sum(map(Counter, parts), Counter())


class BatchError(Exception):
    """A judge has found something."""


class Soak:
    def __init__(self, program: Path, output: Path) -> None:
        self.program, self.output = private_copy(program, output), output.resolve()
        self.journal = Journal(output / f"journal-{digest(self.program.read_bytes())[:16]}.json")
        listing = subprocess.run([self.program, "presets"], capture_output=True, text=True)
        # The presets for the host add storage devices to another preset's memory.
        memories = [line for line in listing.stdout.splitlines() if "For host:" not in line]
        self.presets = [line.split()[0] for line in memories]
        if listing.returncode or not self.presets:
            raise CampaignError(f"{program} lists no presets:\n{listing.stderr}")

    def done(self) -> dict[str, dict[int, Counts]]:
        """Each preset's finished batches, by seed."""
        done: dict[str, dict[int, Counts]] = {preset: {} for preset in self.presets}
        for name, counts in self.journal.entries.items():
            preset, seed = name.split()
            done[preset][int(seed)] = counts
        return done

    def run(self, batch: Batch) -> dict[str, int]:
        """A short trial of the Rust twin alone tells how many requests fill the batch."""
        trial = self.simulate(batch, TRIAL_REQUESTS, "model")
        if batch.seed == 1:
            # Builds the Verilog outside the preset's time.
            self.simulate(batch, 1, "cosim")
        start = time.monotonic()
        requests = 1 + TRIAL_REQUESTS * batch.cycles // trial["cycles"]
        result = self.simulate(batch, requests, "cosim")
        return {
            "batches": 1,
            # Initialisation and the cache's self-test are compared too, but do not count.
            "cycles": min(result["cycles"], result["cosim"]["cycles_compared"]),
            "requests": result["requests"]["completed"],
            "commands": result["checks"]["commands_checked"],
            "reads": result["checks"]["reads_checked"],
            "milliseconds": round(1000 * (time.monotonic() - start)),
        }

    def simulate(self, batch: Batch, requests: int, engine: str) -> Any:
        draw = random.Random(batch.name).choice
        kind = draw(KINDS)
        generate = [str(self.program), "generate", kind, "--seed", str(batch.seed)]
        generate += ["--requests", str(requests), "--footprint", draw(FOOTPRINTS)]
        generate += ["--write-fraction", draw(WRITE_FRACTIONS), "--interval", draw(INTERVALS)]
        generate += ["--stride", draw(STRIDES)] * (kind == "strided")
        run = [str(self.program), "run", "-", "--preset", batch.preset, "--engine", engine]

        trace = subprocess.run(generate, capture_output=True)
        if trace.returncode:
            raise CampaignError(f"{shlex.join(generate)}:\n{trace.stderr.decode()}")
        # A mismatch leaves its waveform in the output folder.
        done = subprocess.run(
            [*run, "--json", "-"], input=trace.stdout, capture_output=True, cwd=self.output
        )
        if done.returncode:
            text = f"{shlex.join(generate)} | {shlex.join(run)}\n{done.stderr.decode()}"
            raise BatchError(text) if done.returncode == 1 else CampaignError(text)
        return json.loads(done.stdout)

    def print_summary(self) -> None:
        totals = {preset: total(batches.values()) for preset, batches in self.done().items()}
        totals["all"] = total(totals.values())
        rows = [
            ["", "batches", "cycles", "requests", "commands judged", "reads judged", "cycles/s"]
        ]
        for name, counts in totals.items():
            rate = 1000 * counts["cycles"] // max(1, counts["milliseconds"])
            figures = [
                counts[key] for key in ("batches", "cycles", "requests", "commands", "reads")
            ]
            rows.append([name, *(f"{figure:,}" for figure in [*figures, rate])])
        print_table(rows)


def main() -> bool:
    parser = new_parser(__doc__, "soak")
    add = parser.add_argument
    add("twindimm", type=Path, help="the program")
    add("--cycles", type=positive, default=10**9, metavar="N", help="in all; default: 1e9")
    add("--batch", type=positive, default=2 * 10**6, metavar="N", help="its cycles; default: 2e6")
    arguments = parser.parse_args()

    soak = Soak(arguments.twindimm, arguments.output)
    size = min(arguments.batch, -(-arguments.cycles // len(soak.presets)))
    try:
        while batches := next_batches(soak.done(), arguments.cycles, size):
            for batch, counts in in_parallel(soak.run, batches, arguments.jobs):
                soak.journal.record(batch.name, counts)
                done = sum(it["cycles"] for it in soak.journal.entries.values())
                print(f"  {done:,} cycles; {batch.preset} passed seed {batch.seed}", flush=True)
    except BatchError as error:
        print(f"FAILED: {error}")
        return False
    finally:
        soak.print_summary()
    return True


if __name__ == "__main__":
    run_main(main)
