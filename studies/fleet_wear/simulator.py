"""Makes the synthetic traces, and runs twindimm once for each experiment."""

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..common.command import Bench
from .plan import EXCERPTS, WEEK_LONG, Experiment, Synthetic

Json = dict[str, Any]


@dataclass(frozen=True)
class Run:
    json: Json
    none: Json
    rs: Json
    lfps: Json


class Simulator:
    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._done: dict[Experiment, Run] = {}
        bench.require(WEEK_LONG + EXCERPTS)

    def __getitem__(self, experiment: Experiment) -> Run:
        if experiment not in self._done:
            print(experiment.source, *experiment.settings, file=sys.stderr)
            arguments = ["study", "fleet-wear", *map(str, self._traces(experiment.source))]
            settings = (f"fleet_wear.{setting}" for setting in experiment.settings)
            json = self._bench.results(arguments, settings)
            by_name = {result["planner"]: result for result in json["results"]}
            run = Run(json, by_name["none"], by_name["rs+pool"], by_name["lfps+pool"])
            self._done[experiment] = run
        return self._done[experiment]

    def _traces(self, source: Synthetic | tuple[str, ...]) -> list[Path]:
        if not isinstance(source, Synthetic):
            return [self._bench.traces / name for name in source]
        path = self._bench.scratch / f"fleet-{source.shrink}-{source.seed}.csv"
        if not path.exists():
            options = [f"--scale={1 / source.shrink}", f"--seed={source.seed}", f"--output={path}"]
            self._bench.run(["generate", "synthetic-fleet", *options])
        return [path]
