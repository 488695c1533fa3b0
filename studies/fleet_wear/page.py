"""Fills the page's template, and draws its plot."""

from math import isclose
from pathlib import Path
from string import Template

from ..common import plot
from ..common.command import check_claims
from ..common.markdown import percent
from . import paper, plan, tables
from .plan import AGED, AT_ONCE, BY_BLOCKS, FLEET, MSR, NO_LOOK_BACK, PCM, SHRUNK_DRIVES
from .simulator import Json, Run, Simulator

TEMPLATE = Path(__file__).with_name("page.md.in")
DAY_S = 86_400


def files(runs: Simulator) -> dict[str, str]:
    """The text of each file, by its name."""
    _check_claims(runs)
    makers = [tables.against_thesis, tables.variants, tables.aged, tables.pcm]
    fields = _figures(runs) | {make.__name__: make(runs) for make in makers}
    panels = [
        _panel("Synthetic fleet", runs[FLEET]),
        _panel("Look-back for blocks", runs[FLEET.but(BY_BLOCKS)]),
        _panel("6 MSR volumes", runs[MSR]),
    ]
    title = "Gain so far, by bytes written"
    return {
        "fleet-wear.md": Template(TEMPLATE.read_text(encoding="utf-8")).substitute(fields),
        "fleet-wear.svg": plot.svg(title, "days", panels, x_ticks=range(8)),
    }


def _figures(runs: Simulator) -> dict[str, str]:
    msr = runs[MSR]
    src, prxy, proj = (_share(runs[FLEET], it) for it in ("src1_0", "prxy_1", "proj_2"))
    return {
        "src_share": percent(src),
        "prxy_share": percent(prxy, 0),
        "proj_share": percent(proj, 2),
        "share_ratio": tables.times(src / proj),
        "other_ratio": tables.times(src / (1.5 * proj)),
        "shrink": str(plan.SHRINK),
        "aged_shrink": f"{plan.AGED_SHRINK:,}",
        "early_failure": str(tables.EARLY_FAILURE),
        "fleet_requests": f"{runs[FLEET].json['workload']['requests']:,}",
        "msr_requests": f"{msr.json['workload']['requests']:,}",
        "msr_write_kib": f"{_mean_page_write(msr.none) / 1024:.1f}",
        "paper_share": percent(paper.MIGRATION_SHARE, 0),
    }


def _share(run: Run, volume: str) -> float:
    """Of the bytes that the fleet's requests write."""
    drive = next(it for it in run.none["drives"] if it["name"] == volume)
    return float(drive["request_bytes"] / run.none["request_bytes"])


def _mean_page_write(result: Json) -> float:
    return float(result["request_bytes"] / result["flash"]["written_pages"])


def _check_claims(runs: Simulator) -> None:
    fleet, msr, aged = runs[FLEET], runs[MSR], runs[AGED]
    pcm, small_pcm = runs[FLEET.but(PCM)], runs[FLEET.but(PCM, SHRUNK_DRIVES)]
    share = fleet.lfps["migration_share"]
    claims = {
        "proj_2 limits both planners": (
            fleet.rs["first_to_fail"] == fleet.lfps["first_to_fail"] == "proj_2"
        ),
        "two volumes' shares set the gain": isclose(
            fleet.lfps["gain"], _share(fleet, "src1_0") / _share(fleet, "proj_2"), rel_tol=0.1
        ),
        "flash wear repeats the bytes": isclose(fleet.lfps["gain_in_cells"], fleet.lfps["gain"]),
        "the look-back gains": fleet.lfps["gain"] > runs[FLEET.but(NO_LOOK_BACK)].lfps["gain"],
        "the planners part over more weeks": aged.lfps["gain"] > 1.2 * aged.rs["gain"],
        "the other look-backs about halve the migrations": all(
            0.4 < runs[FLEET.but(it)].lfps["migration_share"] / share < 0.6
            for it in (BY_BLOCKS, NO_LOOK_BACK)
        ),
        "only migrations that are not spread saturate a link": (
            fleet.lfps["network"]["saturated_s"] == 0
            and runs[FLEET.but(AT_ONCE)].lfps["network"]["saturated_s"] > 0
        ),
        "no garbage is collected in a week": all(
            it["flash"]["erases"] == 0 for run in (fleet, msr) for it in run.json["results"]
        ),
        "migration is most of the writes on MSR": msr.lfps["migration_share"] > 0.5,
        "flash gains more than bytes on MSR": msr.lfps["gain_in_cells"] > msr.lfps["gain"],
        "collection costs some of the gain": aged.lfps["gain_in_cells"] < aged.lfps["gain"],
        "more PCM drives fail early as the fleet shrinks": (
            tables.early_failures(runs[plan.SMALLER_FLEET.but(PCM)].none)
            > tables.early_failures(pcm.none)
        ),
        "no small PCM drive fails early": all(
            tables.early_failures(it) == 0 for it in small_pcm.json["results"]
        ),
    }
    check_claims(TEMPLATE, claims)


def _panel(title: str, run: Run) -> plot.Panel:
    def points(result: Json, field: str) -> list[tuple[float, float]]:
        return [(moment["time_s"] / DAY_S, moment[field]) for moment in result["timeline"]]

    lines = [
        plot.Line("LFPS+POOL", plot.BLUE, points(run.lfps, "gain")),
        plot.Line("RS+POOL", plot.ORANGE, points(run.rs, "gain")),
        plot.Line("ideal", plot.INK, points(run.none, "ideal_gain"), is_dashed=True),
    ]
    return plot.Panel(title, lines)
