"""Fills the page's template."""

from math import isclose
from pathlib import Path
from string import Template

from ..common.command import check_claims
from ..common.markdown import percent, span
from . import paper, tables
from .paper import BASELINE, WORKLOADS, Gain
from .simulator import Simulator
from .tables import figure, its_design, its_gain

TEMPLATE = Path(__file__).with_name("page.md.in")
ON_DISK = WORKLOADS[:3]
IN_MEMORY = WORKLOADS[3:]
STACKS = ("pcm", "memristor")


def files(runs: Simulator) -> dict[str, str]:
    """The text of each file, by its name."""
    _check_claims(runs)
    makers = [tables.against_paper, tables.assumptions, tables.objectives, tables.limits]
    makers += [tables.sustained, tables.measuring, tables.lifetimes]
    fields = _headline(runs) | _reasons(runs) | {make.__name__: make(runs) for make in makers}
    return {"nanostore.md": Template(TEMPLATE.read_text(encoding="utf-8")).substitute(fields)}


def _ours(runs: Simulator, workloads: tuple[str, ...]) -> list[Gain]:
    return [runs.best(it, store).gain for it in workloads for store in STACKS]


def _theirs(workloads: tuple[str, ...]) -> list[Gain]:
    return [paper.BEST[it, store][0] for it in workloads for store in STACKS]


def _check_claims(runs: Simulator) -> None:
    def off_by(gain: Gain, workload: str) -> float:
        return abs(gain.performance / paper.BEST[workload, "pcm"][0].performance - 1)

    def nearer(workload: str) -> bool:
        ours = runs.best(workload, "pcm").gain
        return off_by(its_gain(runs, workload, "pcm"), workload) < off_by(ours, workload)

    curves = {it["store"]: it for it in runs.results(tables.MEASURED)["sustained"]}
    usual_network = runs.results()["config"]["nanostore"]["network_limit_gbit_s"]
    claims = {
        "a stack is faster and more efficient": all(
            min(it.performance, it.efficiency) > 1 for it in _ours(runs, WORKLOADS)
        ),
        "sort and checksum gain less efficiency": all(
            ours.efficiency < theirs.efficiency
            for ours, theirs in zip(_ours(runs, ON_DISK[:2]), _theirs(ON_DISK[:2]), strict=True)
        ),
        "the thesis's sockets bring video and search nearer": nearer("video") and nearer("search"),
        "the network holds sort, and power the others": (
            [runs.best(it, "pcm").search["held_by"] for it in WORKLOADS]
            == [["network"], *[["power"]] * 4]
        ),
        "the network limit is halved": (
            f"network_limit_gbit_s={usual_network / 2:g}" == tables.HALF_NETWORK
        ),
        "the cores set the recommender's time": (
            runs.best("recommender", "pcm").busy_share("cores") > 0.9
        ),
        "a slower stack can gain": any(
            tables.by_measuring(runs, it, tables.FEW_BANKS).performance > 1 for it in WORKLOADS
        ),
        "measured bandwidths change no time": all(
            isclose(runs.best(it, store, tables.MEASURED)["time_s"], runs.best(it, store)["time_s"])
            for it in WORKLOADS
            for store in STACKS
        ),
        "the command rate limits PCM's reads": (
            isclose(curves["pcm"]["sequential_gb_s"][0], 128 / 6, rel_tol=0.01)
            and isclose(curves["pcm"]["random_gb_s"][0], 64 / 4, rel_tol=0.01)
        ),
    }
    check_claims(TEMPLATE, claims)


def _headline(runs: Simulator) -> dict[str, str]:
    def speeds(gains: list[Gain], style: str) -> str:
        return span((it.performance for it in gains), style)

    def efficiencies(gains: list[Gain]) -> str:
        return span((it.efficiency for it in gains), ".1f")

    results = runs.results()["results"]
    searches = [it for result in results for it in [result["baseline"], *result["stores"]]]
    return {
        "disk_speed": speeds(_ours(runs, ON_DISK), ",.0f"),
        "paper_disk_speed": speeds(_theirs(ON_DISK), ",.0f"),
        "memory_speed": speeds(_ours(runs, IN_MEMORY), ".1f"),
        "paper_memory_speed": speeds(_theirs(IN_MEMORY), ".1f"),
        "efficiency": efficiencies(_ours(runs, WORKLOADS)),
        "paper_efficiency": efficiencies(_theirs(WORKLOADS)),
        "designs": f"{sum(it['designs']['tried'] for it in searches):,}",
    }


def _reasons(runs: Simulator) -> dict[str, str]:
    on_pcm = [runs.best(it, "pcm") for it in WORKLOADS]
    years = zip(tables.years(runs, 1024), tables.years(runs, 512), strict=True)
    config = runs.results()["config"]
    halved = {it: runs.best("sort", it, tables.HALF_NETWORK).gain.performance for it in STACKS}
    return {
        **{f"halved_{store}": figure(speed) for store, speed in halved.items()},
        "gap_interval": f"{config['nvram']['nanostore']['gap_interval']:,}",
        "levelling": percent(config["nanostore"]["levelling_efficiency"], 0),
        "core_share": span((it.energy_share("cores") for it in on_pcm), ".0%"),
        "recommender_w": figure(its_design(runs, "recommender", "pcm")["peak_socket_w"]),
        "search_w": figure(its_design(runs, "search", BASELINE)["peak_socket_w"]),
        "recommender_link": percent(runs.best("recommender", "pcm").busy_share("network"), 0),
        "lifetime_ratio": span((large / small for large, small in years), ".1f"),
    }
