"""The page's tables, as Markdown."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from ..common.markdown import Row, table
from . import paper
from .paper import BASELINE, WORKLOADS, Design, Gain
from .simulator import Found, Simulator

MEASURED = "bandwidth=controller"
FAST_CORES = "core.speed=4"
FEW_BANKS = "nvram.nanostore.banks=4"
USUAL_GAP = "nvram.nanostore.gap_interval=100"
HALF_NETWORK = "network_limit_gbit_s=40"
LOW_VOLTAGE = "core.voltage_floor=0.3"
COSTLY_WIDTH = "core.issue_power_exponent=2"
ASSUMPTIONS = (
    "core.speed=0.5",
    "core.speed=2",
    LOW_VOLTAGE,
    "core.voltage_floor=1",
    COSTLY_WIDTH,
    "core.issue_speed_exponent=0.2",
    "core.miss_exponent=0",
    "unified_plans=false",
    HALF_NETWORK,
)
SECTION_4_2 = Design(32, 0.5, 2, 512, 1, 32, 40)


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.1f}"


def pair(gain: Gain) -> str:
    return f"{figure(gain.performance)} / {figure(gain.efficiency)}"


def _socket(it: Design) -> str:
    cores = f"{it.cores} x {it.frequency_ghz:g} GHz x {it.issue_width}, {it.cache_kib}K"
    return f"{cores}; {it.units} x {it.unit_gb_s:g}; {it.link_gbit_s:g}"


def _by_workload(corner: str, rows: Iterable[Row]) -> str:
    return table([corner, *WORKLOADS], rows)


def _row(label: str, gain: Callable[[str], Gain]) -> Row:
    return [label, *(pair(gain(workload)) for workload in WORKLOADS)]


def _thesis_row(gains: Iterable[tuple[float, float]]) -> Row:
    return ["*the thesis*", *(f"*{speed:,g} / {efficiency:g}*" for speed, efficiency in gains)]


def its_design(runs: Simulator, workload: str, store: str) -> Found:
    """The thesis's best design, in our model."""
    return runs.pinned(workload, store, paper.BEST[workload, store][1])


def its_gain(runs: Simulator, workload: str, store: str) -> Gain:
    return its_design(runs, workload, store).over(its_design(runs, workload, BASELINE))


def against_paper(runs: Simulator) -> str:
    def row(workload: str, store: str) -> Row:
        (gain, design), ours = paper.BEST[workload, store], runs.best(workload, store)
        gains = [gain, ours.gain, its_gain(runs, workload, store)]
        names = [workload, f"{ours.search['store']}, baseline"]
        if store != BASELINE:
            names = ["", store]
        return [
            *names,
            *("" if store == BASELINE else pair(it) for it in gains),
            _socket(design),
            _socket(ours.design),
            ", ".join(ours.search["held_by"]),
        ]

    header = ["Workload", "Store", "Thesis", "Ours", "Its sockets, our model"]
    header += ["Its socket", "Our socket", "Ours is held by"]
    return table(header, (row(*names) for names in paper.BEST))


def assumptions(runs: Simulator) -> str:
    def row(setting: str) -> Row:
        return _row(f"`{setting}`", lambda it: runs.on_pcm(it, setting).gain)

    return _by_workload("PCM, with", map(row, ASSUMPTIONS))


def objectives(runs: Simulator) -> str:
    def rows(objective: str) -> Iterator[Row]:
        yield _row(objective, lambda it: runs.on_pcm(it, f"objective={objective}").gain)
        yield _thesis_row(paper.BY_OBJECTIVE[objective])

    return _by_workload("Objective", (row for it in paper.BY_OBJECTIVE for row in rows(it)))


def relaxed(runs: Simulator, workload: str, power: int, network: int) -> Gain:
    usual = runs.results()["config"]["nanostore"]["network_limit_gbit_s"]
    limits = (f"power_limit_w_cm2={power}", f"network_limit_gbit_s={network * usual}")
    return runs.on_pcm(workload, *limits).over(runs.best(workload, "pcm"))


def limits(runs: Simulator) -> str:
    def rows(power: int, network: int) -> Iterator[Row]:
        label = f"{power} W/cm², network x {network}"
        yield _row(label, lambda it: relaxed(runs, it, power, network))
        yield _thesis_row(paper.BY_LIMITS[power, network])

    return _by_workload("Limits", (row for it in paper.BY_LIMITS for row in rows(*it)))


def sustained(runs: Simulator) -> str:
    measured = runs.results(MEASURED)["sustained"]
    curves = {it["store"]: it for it in reversed(measured)}
    [usual] = runs.results("stores=[pcm]", MEASURED, USUAL_GAP)["sustained"]
    curves["pcm with `gap_interval=100`"] = usual
    rows = (
        [f"{name}, {access}", *map(figure, it[f"{access}_gb_s"])]
        for name, it in curves.items()
        for access in ("sequential", "random")
    )
    shares = (f"{share:.0%}" for share in measured[0]["write_shares"])
    return table(["GB/s, by the share of writes", *shares], rows)


def by_measuring(runs: Simulator, workload: str, *settings: str) -> Gain:
    return runs.on_pcm(workload, MEASURED, *settings).over(runs.on_pcm(workload, *settings))


def measuring(runs: Simulator) -> str:
    def row(label: str, *settings: str) -> Row:
        speeds = (by_measuring(runs, it, *settings).performance for it in WORKLOADS)
        return [label, *(f"{speed:.2f}" for speed in speeds)]

    rows = [row("the defaults")]
    rows += [row(f"`{it}`", it) for it in (FAST_CORES, FEW_BANKS, USUAL_GAP)]
    return _by_workload("PCM's speed, measured over peak, with", rows)


def years(runs: Simulator, cache_kib: int) -> list[float]:
    design = replace(SECTION_4_2, cache_kib=cache_kib)
    return [runs.pinned(it, "pcm", design)["lifetime_years"] for it in WORKLOADS]


def lifetimes(runs: Simulator) -> str:
    rows: list[Row] = [
        [f"PCM, 32 x 0.5 GHz x 2, {cache}K", *map(figure, years(runs, cache)), f"{least} or more"]
        for cache, least in paper.LEAST_YEARS.items()
    ]
    for store in ("pcm", "memristor"):
        best = (runs.best(it, store)["lifetime_years"] for it in WORKLOADS)
        rows.append([f"our best on {store}", *map(figure, best), ""])
    return table(["Years", *WORKLOADS, "Thesis"], rows)
