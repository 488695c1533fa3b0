"""The runs."""

from dataclasses import dataclass, replace

# The synthetic fleet at this fraction of its full size.
SHRINK = 64
# The same for the runs that fill drives, which shrink with it.
AGED_SHRINK = 2048
AGED_PASSES = 64


@dataclass(frozen=True)
class Synthetic:
    shrink: int
    seed: int = 1


@dataclass(frozen=True)
class Experiment:
    # A synthetic fleet, or the names of public traces.
    source: Synthetic | tuple[str, ...]
    # Keys of [fleet_wear].
    settings: tuple[str, ...] = ()

    def but(self, *settings: str) -> "Experiment":
        return replace(self, settings=self.settings + settings)


PCM = "drive=pcm"
BY_BLOCKS = "look_back_for=blocks"
NO_LOOK_BACK = "look_back_s=0"
AT_ONCE = "migration_window=0"
SHRUNK_DRIVES = f"drive_size={2**40 // SHRINK}"

FLEET = Experiment(Synthetic(SHRINK), (f"link_gbit_s={1 / SHRINK}",))
OTHER_SEED = replace(FLEET, source=Synthetic(SHRINK, seed=2))
SMALLER_FLEET = Experiment(Synthetic(AGED_SHRINK))
AGED = Experiment(
    Synthetic(AGED_SHRINK),
    (f"drive_size={2**40 // AGED_SHRINK}", "chips=1", f"passes={AGED_PASSES}"),
)

WEEK_LONG = ("block/rsrch_1.csv", "block/wdev_1.csv", "block/wdev_3.csv")
EXCERPTS = ("block/hm_0.7k.csv", "block/hm_1.writes13k.csv", "block/src1_0.10k.csv")
MSR = Experiment(WEEK_LONG + EXCERPTS, ("cached_blocks=[48128]",))
MSR_WEEK_LONG = replace(MSR, source=WEEK_LONG)
