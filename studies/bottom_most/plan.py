"""The workloads, the paper's server, and the departures from it."""

from dataclasses import dataclass

from . import paper

RANK_MIB = 256
RANKS_PER_CHANNEL = 16
# A cache that is too small to be the whole memory is spread over this many ranks.
SPREAD_RANKS = 4

Settings = tuple[str, ...]

# What the paper's server has that `fbdimm-800` does not.
SERVER: Settings = (
    f"host.speedup={paper.SPEEDUP}",
    "host.buses=1",
    # The paper's requests arrive whatever the server is doing. This is as near as the host comes.
    "host.max_outstanding=1048576",
    f"thermal.ambient_c={paper.AMBIENT_C}",
    "thermal.throttle=false",
    "thermal.hot_refresh=false",
)


@dataclass(frozen=True)
class Synthetic:
    """The first seconds of what `twindimm generate` writes."""

    kind: str
    seconds: int


@dataclass(frozen=True)
class Workload:
    name: str
    # A generator, or the name of a public trace's file.
    source: Synthetic | str
    sizes_mib: tuple[int, ...]
    settings: Settings = ()
    stands_in_for: paper.Reported | None = None


# The paper's text names 1.5 and 4.5 GB; the rest of its sizes are only in its figures.
SIZES_MIB = (512, 1536, 3072, 4608)
MANY_DISKS = (f"disks.count={paper.TPCC_DISKS}",)

TPCC = Workload(
    "synthetic TPC-C", Synthetic("synthetic-tpcc", 6), SIZES_MIB, MANY_DISKS, paper.TPCC
)
LM_TBE = Workload(
    "synthetic LM-TBE", Synthetic("synthetic-lm-tbe", 400), SIZES_MIB, (), paper.LM_TBE
)
MSN_BEFS = Workload(
    "synthetic MSN-BEFS", Synthetic("synthetic-msn-befs", 150), SIZES_MIB, (), paper.MSN_BEFS
)
MSN_FS = Workload("MSN-FS", "MSN-FS.trace.gz", SIZES_MIB)
CLOUD_PHYSICS = Workload("CloudPhysics", "cloudPhysicsIO.csv.zst", (512, 1024))
WEB_SEARCH = Workload("web search excerpt", "wsrch-small.trace", (128, 256))
TPCC_EXCERPT = Workload("TPC-C excerpt", "tpcc-small.trace", (128, 256), MANY_DISKS)

WORKLOADS = (TPCC, LM_TBE, MSN_BEFS, MSN_FS, CLOUD_PHYSICS, WEB_SEARCH, TPCC_EXCERPT)
# Those that cover the paper's cache sizes.
LARGE = (TPCC, LM_TBE, MSN_BEFS, MSN_FS)


@dataclass(frozen=True)
class Variant:
    name: str
    settings: Settings = ()

    def plus(self, other: "Variant") -> "Variant":
        return Variant(f"{self.name}, {other.name}", self.settings + other.settings)


BASELINE = Variant("the paper's set-up")
INSTANT_DISKS = Variant(
    "instant disks", ("disks.seek_ms=0", "disks.rpm=1e12", "disks.transfer_mb_s=1e9")
)
PRINTED_IDD3P = Variant(
    f"IDD3P of {paper.IDD3P_MA} mA", (f"energy.idd3p_fast_ma={paper.IDD3P_MA}",)
)
THREE_BUSES = Variant("three buses", ("host.buses=3",))
SHORT_QUEUE = Variant("short queue", ("host.max_outstanding=4096",))
STAYS_AWAKE = Variant("late power-down", ("power.power_down_timeout=4000",))
FLOWING = INSTANT_DISKS.plus(SHORT_QUEUE)
FLOWING_AWAKE = FLOWING.plus(STAYS_AWAKE)
FLOWING_AS_PRINTED = FLOWING.plus(PRINTED_IDD3P)

WHAT_IF_MIB = 1536
WHAT_IFS = (
    BASELINE,
    THREE_BUSES,
    PRINTED_IDD3P,
    INSTANT_DISKS,
    SHORT_QUEUE,
    FLOWING,
    FLOWING_AWAKE,
    FLOWING_AS_PRINTED,
)


@dataclass(frozen=True)
class Point:
    """One comparison of the two policies."""

    workload: Workload
    cache_mib: int
    variant: Variant = BASELINE
    first_requests: int | None = None
    engine: str = "tlm"

    def settings(self) -> Settings:
        return SERVER + _memory(self.cache_mib) + self.workload.settings + self.variant.settings


# Run on both engines. `model` visits every line, so these are short.
CONFIRMED = (
    Point(TPCC_EXCERPT, 128),
    Point(TPCC, 256, SHORT_QUEUE, first_requests=80_000),
    Point(MSN_FS, 256, FLOWING, first_requests=20_000),
    Point(MSN_FS, 256, FLOWING_AS_PRINTED, first_requests=20_000),
)


def _memory(cache_mib: int) -> Settings:
    """A memory as large as the cache, unless that would leave one rank and so nothing to choose."""
    ranks = cache_mib // RANK_MIB if cache_mib > RANK_MIB else SPREAD_RANKS
    channels = 1 if ranks <= RANKS_PER_CHANNEL else 2
    return (
        f"memory.channels={channels}",
        f"memory.ranks={ranks // channels}",
        f"fbdimm.dimms={(ranks // channels + 1) // 2}",
        f"buffer_cache.size={cache_mib}MiB",
        "buffer_cache.placement=spread",
    )
