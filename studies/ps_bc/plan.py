"""The cases, and the departures from them."""

from dataclasses import dataclass, replace

from ..bottom_most import plan as yue
from . import paper

WEB_SEARCH = "wsrch-small.trace"
# In the trace's time. With the waits before it, this falls in the pause before that stage.
STAGE_6_S = 3005


@dataclass(frozen=True)
class Case:
    name: str
    preset: str
    # Public traces by their files' names, or the laptop scenario by its seed.
    traces: tuple[str | int, ...]
    settings: tuple[str, ...] = ()

    def but(self, name: str, *settings: str) -> "Case":
        return replace(self, name=name, settings=self.settings + settings)

    def sized(self, mib: int) -> "Case":
        return self.but(f"{mib} MiB", f"buffer_cache.size={mib}MiB")

    def without_esr(self) -> "Case":
        return self.but("resolution 1", "ps_bc.resolution=1", "ps_bc.max_resolution=1")

    def spread(self, name: str) -> "Case":
        return self.but(name, "memory.ranks=4", "buffer_cache.placement=spread")


LAPTOP = Case("the paper's set-up", "laptop", (1,), (f"ps_bc.scale_from_s={STAGE_6_S}",))
SEEDS = (LAPTOP, *(replace(LAPTOP, name=f"seed {seed}", traces=(seed,)) for seed in (2, 3)))
ALWAYS_SCALED = LAPTOP.but("scale from the start", "ps_bc.scale_from_s=0")
NEVER_SCALED = LAPTOP.but("no scale", "ps_bc.scale_period_s=0")
INSTANT_CARD = LAPTOP.but(
    "a card that changes mode at once",
    "storage.wireless.spin_up_s=0",
    "storage.wireless.spin_down_s=0",
)
ROOMY_MIB = 96
ROOMY = LAPTOP.sized(ROOMY_MIB)
ROOMY_WITHOUT_ESR = ROOMY.without_esr().but(f"{ROOMY_MIB} MiB, resolution 1")
LAPTOP_WHAT_IFS = (
    *SEEDS,
    LAPTOP.without_esr(),
    ALWAYS_SCALED,
    NEVER_SCALED,
    INSTANT_CARD,
    ROOMY,
    ROOMY_WITHOUT_ESR,
    LAPTOP.sized(128),
)

FILE_SERVER = Case("MSN-FS", "server", (WEB_SEARCH, "MSN-FS.trace.gz"))
VIRTUAL_DISK = Case("CloudPhysics", "server", (WEB_SEARCH, "cloudPhysicsIO.csv.zst"))
SERVERS = (FILE_SERVER, VIRTUAL_DISK)
# Nothing is ever evicted.
BOUNDLESS = FILE_SERVER.but("4 GiB", "memory.ranks=4", "buffer_cache.size=all")
NO_READAHEAD = FILE_SERVER.but("no readahead", "os.readahead_size=0")
NO_ACTIVE_LIST = VIRTUAL_DISK.but("no active list", "linux.active_share=0")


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
