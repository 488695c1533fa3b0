"""The cases, and the departures from them."""

from dataclasses import dataclass, replace

from ..bottom_most import plan as yue
from . import paper

WEB_SEARCH = "wsrch-small.trace"
CLOUD_PHYSICS = "cloudPhysicsIO.csv.zst"
# In the laptop trace's time.
STAGE_6_S, STAGE_7_S, PAUSE_S = 3005, 3725, 120


@dataclass(frozen=True)
class Case:
    name: str
    preset: str
    # Public traces by their files' names, or the laptop scenario by its seed.
    traces: tuple[str | int, ...]
    settings: tuple[str, ...] = ()
    speedup: float = 1
    # A slice of the run, so with no flush at its end.
    first_seconds: int | None = None
    # Whether CloudPhysics's requests are moved up by a sector.
    is_aligned: bool = False

    def but(self, name: str, *settings: str) -> "Case":
        return replace(self, name=name, settings=self.settings + settings)

    def sized(self, mib: int) -> "Case":
        return self.but(f"{mib} MiB", f"buffer_cache.size={mib}MiB")

    def without_esr(self) -> "Case":
        return self.but("resolution 1", "ps_bc.resolution=1", "ps_bc.max_resolution=1")

    def without_scale(self) -> "Case":
        return self.but("no scale", "ps_bc.scale_period_s=0")

    def until(self, seconds: int) -> "Case":
        return replace(self, first_seconds=seconds)

    def spread(self, name: str) -> "Case":
        return self.but(name, "memory.ranks=4", "buffer_cache.placement=spread")


LAPTOP = Case("the paper's set-up", "laptop", (1,))
SEEDS = (LAPTOP, *(replace(LAPTOP, name=f"seed {seed}", traces=(seed,)) for seed in (2, 3)))
PACES = tuple(replace(LAPTOP, name=f"pace x {it}", speedup=it) for it in (0.5, 1.1, 2))
ROOMY_MIB = 96
ROOMY = LAPTOP.sized(ROOMY_MIB)
ROOMY_WITHOUT_ESR = ROOMY.without_esr().but(f"{ROOMY_MIB} MiB, resolution 1")
LAPTOP_WHAT_IFS = (*SEEDS, *PACES, ROOMY, ROOMY_WITHOUT_ESR)
LAPTOP_SIZES = (LAPTOP.but(f"{paper.LAPTOP_MIB} MiB"), ROOMY, LAPTOP.sized(128))
MID_STAGE_6 = LAPTOP.until(STAGE_6_S + 300)

FILE_SERVER = Case("MSN-FS", "server", (WEB_SEARCH, "MSN-FS.trace.gz"))
VIRTUAL_DISK = Case("CloudPhysics", "server", (WEB_SEARCH, CLOUD_PHYSICS))
SERVERS = (FILE_SERVER, VIRTUAL_DISK)
# Nothing is ever evicted.
BOUNDLESS = FILE_SERVER.but("4 GiB", "memory.ranks=4", "buffer_cache.size=all")
NO_READAHEAD = FILE_SERVER.but("no readahead", "os.readahead_size=0")
NO_ACTIVE_LIST = VIRTUAL_DISK.but("no active list", "linux.active_share=0")
ALIGNED = replace(VIRTUAL_DISK, name="aligned", is_aligned=True)
NO_FETCHES = VIRTUAL_DISK.but(
    "no fetch before a partial write", "buffer_cache.fetch_on_partial_write=false"
)
CLOUD_WHAT_IFS = (VIRTUAL_DISK.but("as recorded"), ALIGNED, NO_FETCHES)


def server(case: Case, mib: int) -> Case:
    return case if mib == paper.SERVER_MIB else case.sized(mib)


def _yue(name: str, variant: yue.Variant) -> Case:
    point = yue.Point(yue.MSN_FS, yue.WHAT_IF_MIB, variant)
    return Case(name, "fbdimm-800", ("MSN-FS.trace.gz",), point.settings())


BUSY_MEMORY = _yue("Yue et al.'s server, instant disks", yue.FLOWING)
RANKED = (
    *(case.spread(f"laptop, seed {case.traces[0]}") for case in SEEDS),
    ROOMY.spread(f"laptop, {ROOMY_MIB} MiB"),
    *(case.spread(f"server, {case.name}") for case in SERVERS),
    _yue("Yue et al.'s server", yue.BASELINE),
    BUSY_MEMORY,
)
