"""Runs twindimm once for each set of settings."""

from dataclasses import dataclass
from typing import Any

from ..common.command import Bench
from .paper import BASELINE, Design, Gain

_NO_LIMITS = ("power_limit_w_cm2=1e9", "network_limit_gbit_s=1e9", "response_limit_s=1e9")


@dataclass(frozen=True)
class Found:
    """One store's best design."""

    search: dict[str, Any]

    def __getitem__(self, field: str) -> Any:
        return self.search["best"][field]

    @property
    def design(self) -> Design:
        return Design(**self["design"])

    @property
    def gain(self) -> Gain:
        return Gain(self["gains"]["performance"], self["gains"]["efficiency"])

    def over(self, other: "Found") -> Gain:
        energy = other["energy_j"]["total"] / self["energy_j"]["total"]
        return Gain(other["time_s"] / self["time_s"], energy)

    def energy_share(self, part: str) -> float:
        return float(sum(self["energy_j"][part].values()) / self["energy_j"]["total"])

    def busy_share(self, resource: str) -> float:
        return float(sum(phase["busy_s"][resource] for phase in self["phases"]) / self["time_s"])


class Simulator:
    """Settings are keys of `[nanostore]`, or whole keys of an NVRAM."""

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._done: dict[tuple[str, ...], dict[str, Any]] = {}

    def results(self, *settings: str) -> dict[str, Any]:
        if settings not in self._done:
            keys = [it if it.startswith("nvram.") else f"nanostore.{it}" for it in settings]
            self._done[settings] = self._bench.results(["study", "nanostore"], keys)
        return self._done[settings]

    def best(self, workload: str, store: str, *settings: str) -> Found:
        result = next(it for it in self.results(*settings)["results"] if it["workload"] == workload)
        searches = {it["store"]: it for it in result["stores"]}
        return Found(result["baseline"] if store == BASELINE else searches[store])

    def on_pcm(self, workload: str, *settings: str) -> Found:
        return self.best(workload, "pcm", "stores=[pcm]", *settings)

    def pinned(self, workload: str, store: str, design: Design, *settings: str) -> Found:
        """That design alone, whatever the limits."""
        if store == BASELINE:
            store = self.best(workload, BASELINE).search["store"]
        choices = (
            f"stores=[{store}]",
            f"min_cores={design.cores}",
            f"max_cores={design.cores}",
            f"frequencies_ghz=[{design.frequency_ghz}]",
            f"issue_widths=[{design.issue_width}]",
            f"caches_kib=[{design.cache_kib}]",
            f"store.{store}.units=[{design.units}]",
            f"store.{store}.bandwidths_gb_s=[{design.unit_gb_s}]",
            f"links_gbit_s=[{design.link_gbit_s}]",
        )
        return self.best(workload, store, *choices, *_NO_LIMITS, *settings)
