"""The workloads, the departures from the defaults, and the runs of twindimm on them."""

from dataclasses import dataclass
from typing import Any

from ..common.command import Bench

# Each one's file and its keys of [flash_cache]. The whole Financial1 excerpt would fit in the DRAM.
WORKLOADS = {
    "CloudPhysics": ("block/cloudPhysicsIO.csv.zst", ()),
    "MSN-FS": ("block/MSN-FS.trace.gz", ()),
    "Financial1": ("block/financial1.10k.ascii", ("dram_size=1MiB", "size=8MiB")),
}
MAIN = "CloudPhysics"
WHAT_IFS = (
    "wear_shape=1",
    "wear_shape=10",
    "fixed_strength=4",
    "parity_size=16",
    "slc_endurance=3e4",
    "dead_share=0.1",
    "decode_us_per_bit=1",
)


@dataclass(frozen=True)
class Run:
    designs: dict[str, Any]
    splits: list[Any]

    def gain(self, design: str) -> float:
        return float(self.designs[design]["lifetime_gain"])

    def saving(self, figure: str) -> float:
        """What the variable code saves of the strongest one's mean, over their equal lives."""
        ours, theirs = (self.designs[it]["mean"][figure] for it in ("variable", "strongest"))
        return float(1 - ours / theirs)


def run(bench: Bench, workload: str, *more: str) -> Run:
    file, keys = WORKLOADS[workload]
    bench.require([file])
    arguments = ["study", "flash-cache", str(bench.traces / file)]
    results = bench.results(arguments, (f"flash_cache.{key}" for key in (*keys, *more)))
    return Run({it["design"]: it for it in results["results"]}, results["splits"])
