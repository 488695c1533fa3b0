"""One policy's figures from `twindimm host`."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Slice:
    """A row of the activity file, in seconds."""

    start: float
    end: float
    serving: float
    asleep: float

    @classmethod
    def parse(cls, row: dict[str, str]) -> "Slice":
        times = {name: float(text) for name, text in row.items() if name.endswith("_s")}
        serving = sum(time for name, time in times.items() if name.endswith(("read_s", "write_s")))
        return cls(times["start_s"], times["end_s"], serving, times["standby_s"])


@dataclass(frozen=True)
class Device:
    json: dict[str, Any]

    @property
    def energy_j(self) -> float:
        return float(self.json["energy_j"]["total"])

    @property
    def hit_rate(self) -> float:
        return float(self.json["hit_rate"])

    @property
    def io_s(self) -> float:
        return float(self.json["time_s"]["io"])

    @property
    def wake_ups(self) -> int:
        return int(self.json["spin_ups"])

    @property
    def scale(self) -> float:
        return float(self.json["scale"])

    def blocks(self, cause: str) -> int:
        return int(self.json["blocks"][cause])

    @property
    def fetches(self) -> int:
        return self.blocks("miss") + self.blocks("readahead")


@dataclass(frozen=True)
class Run:
    json: dict[str, Any]
    # By device.
    activity: dict[str, list[Slice]]

    def __getitem__(self, device: str) -> Device:
        return next(Device(it) for it in self.json["devices"] if it["name"] == device)

    def energy_j(self, part: str) -> float:
        return float(self.json["energy_j"][part])

    def time_s(self, kind: str) -> float:
        return float(self.json["time_s"][kind])

    @property
    def paper_total_j(self) -> float:
        """The paper's base system includes the memory, so its totals have no other share for it."""
        return self.energy_j("storage") + self.energy_j("base")

    def saving(self, baseline: "Run") -> float:
        return 1 - self.paper_total_j / baseline.paper_total_j

    def part_saved(self, baseline: "Run", part: str) -> float:
        return 1 - self.energy_j(part) / baseline.energy_j(part)
