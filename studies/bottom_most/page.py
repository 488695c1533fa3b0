"""Fills the page's template, and draws its plots."""

from collections.abc import Callable
from pathlib import Path
from string import Template

from ..common import plot
from ..common.command import check_claims
from ..common.markdown import listed, percent, span
from . import paper, plan, tables
from .plan import Point, Synthetic, Variant, Workload
from .results import LINE_BYTES, Comparison
from .simulator import Simulator
from .tables import sweep

TEMPLATE = Path(__file__).with_name("page.md.in")


def files(runs: Simulator) -> dict[str, str]:
    """The text of each file, by its name."""
    _check_claims(runs)
    fields = _set_up(runs) | _findings(runs) | _paper_arithmetic(runs) | _tables(runs)
    return {
        "bottom-most.md": Template(TEMPLATE.read_text(encoding="utf-8")).substitute(fields),
        "bottom-most-energy.svg": _plot(
            runs,
            "Memory energy that Bottom_Most saves, %",
            lambda run: 100 * run.saving,
            lambda reported: 100 * reported.saving.mean,
        ),
        "bottom-most-heat.svg": _plot(
            runs,
            "How much cooler Bottom_Most keeps the DRAM, C",
            lambda run: run.dram_cooling_c,
            lambda reported: reported.dram_cooling_c.mean,
        ),
    }


def _baseline(runs: Simulator) -> list[Comparison]:
    return [run for workload in plan.WORKLOADS for run in sweep(runs, workload)]


def _what_if(runs: Simulator, variant: Variant, workload: Workload = plan.LM_TBE) -> Comparison:
    return runs[Point(workload, plan.WHAT_IF_MIB, variant)]


def _check_claims(runs: Simulator) -> None:
    baseline = _baseline(runs)
    tpcc, *others = loaded = [_what_if(runs, plan.BASELINE, workload) for workload in plan.LARGE]
    as_printed = [_what_if(runs, plan.FLOWING_AS_PRINTED, workload) for workload in plan.LARGE]
    claims = {
        "no request is held back": all(
            run.lru.held_back == run.bottom_most.held_back == 0 for run in baseline
        ),
        "it keeps LRU's hit rate": all(run.hit_rate_change > -0.001 for run in baseline),
        "the AMBs draw most of the power": all(run.amb_share > 0.5 for run in baseline),
        "the ranks are nearly always idle": all(
            run.disk_load > 0.9 and run.active_share < 0.1 for run in others
        ),
        "mean power hardly changes": all(abs(run.power_saving) < 0.005 for run in loaded),
        "a backlog undoes the order": (
            _what_if(runs, plan.SHORT_QUEUE, plan.TPCC).saving > 5 * abs(tpcc.saving)
        ),
        "this gives savings of the paper's size": (
            max(run.saving for run in as_printed) > paper.TPCC.saving.mean
        ),
    }
    check_claims(TEMPLATE, claims)


def _set_up(runs: Simulator) -> dict[str, str]:
    setting = _what_if(runs, plan.BASELINE).setting
    sources = [workload.source for workload in plan.WORKLOADS]
    figures = {
        "block_kib": setting("buffer_cache.block_size") / 1024,
        "window": setting("bottom_most.search_window"),
        "speedup": setting("host.speedup"),
        "nics": setting("host.nics"),
        "disks": setting("disks.count"),
        "tpcc_disks": paper.TPCC_DISKS,
        "ambient_c": setting("thermal.ambient_c"),
        "idd3p": setting("energy.idd3p_fast_ma"),
        "printed_idd3p": paper.IDD3P_MA,
        "channel_gib": plan.RANKS_PER_CHANNEL * plan.RANK_MIB / 1024,
        "rank_mib": plan.RANK_MIB,
        "spread_ranks": plan.SPREAD_RANKS,
        "amb_w": setting("amb.idle_w"),
        "bus_gb_s": setting("host.bus_gb_s"),
        "line_clocks": round(LINE_BYTES / setting("host.bus_gb_s") / setting("timing.t_ck_ns")),
        "timeout": setting("power.power_down_timeout"),
        "late_timeout": _what_if(runs, plan.FLOWING_AWAKE).setting("power.power_down_timeout"),
        "short_queue": _what_if(runs, plan.SHORT_QUEUE).setting("host.max_outstanding"),
        "psi_dram": setting("thermal.psi_dram"),
        "psi_dram_amb": setting("thermal.psi_dram_amb"),
    }
    return {name: f"{figure:,g}" for name, figure in figures.items()} | {
        "what_if_size": f"a cache of {tables.size(plan.WHAT_IF_MIB)}",
        "slices": listed(
            f"{workload.source.seconds} s ({workload.stands_in_for.name})"
            for workload in plan.WORKLOADS
            if isinstance(workload.source, Synthetic) and workload.stands_in_for
        ),
        "files": listed(f"`{source}`" for source in sources if isinstance(source, str)),
    }


def _findings(runs: Simulator) -> dict[str, str]:
    lm_tbe = _what_if(runs, plan.BASELINE)
    flowing = [run for workload in plan.LARGE for run in sweep(runs, workload, plan.FLOWING)]
    assert isinstance(plan.LM_TBE.source, Synthetic)
    last_arrival_s = plan.LM_TBE.source.seconds / paper.SPEEDUP
    return {
        "best_saving": percent(max(run.saving for run in _baseline(runs))),
        "best_flowing": percent(max(run.saving for run in flowing), 0),
        "best_flowing_dram": percent(max(run.dram_saving for run in flowing), 0),
        "lm_tbe_overrun": f"{lm_tbe.lru.completion_s / last_arrival_s:.1f}",
        "waking_w": f"{lm_tbe.waking_w:.2f}",
        "awake_w": f"{lm_tbe.rank_w('idd3n'):.2f}",
        "dimm_asleep_w": f"{2 * lm_tbe.rank_w('idd2p'):.2f}",
        "printed_w": f"{_what_if(runs, plan.PRINTED_IDD3P).rank_w('idd3p_fast'):.2f}",
    }


def _paper_arithmetic(runs: Simulator) -> dict[str, str]:
    run = _what_if(runs, plan.BASELINE)
    # The paper has the larger figure now for the DRAM and now for the AMB.
    pairs = [sorted([one.amb_cooling_c.mean, one.dram_cooling_c.mean]) for one in paper.REPORTED]
    watts = [larger / run.setting("thermal.psi_dram") for _, larger in pairs]
    tpcc_bytes_per_s = paper.TPCC_TRAFFIC_GIB * 2**30 / paper.TPCC_SECONDS * paper.SPEEDUP
    return {
        "paper_savings": span((one.saving.mean for one in paper.REPORTED), ".0%"),
        "tpcc_gb_s": f"{tpcc_bytes_per_s / 1e9:.1f}",
        "cooling_ratios": span((larger / smaller for smaller, larger in pairs), ".2f"),
        "paper_watts": span(watts, ".2f"),
        "paper_rank_time": span((dimm_w / (2 * run.waking_w) for dimm_w in watts), ".0%"),
    }


def _tables(runs: Simulator) -> dict[str, str]:
    makers = [tables.against_paper, tables.load, tables.what_ifs, tables.engines, tables.every_size]
    return {make.__name__: make(runs) for make in makers}


def _plot(
    runs: Simulator,
    title: str,
    measured: Callable[[Comparison], float],
    reported: Callable[[paper.Reported], float],
) -> str:
    def panel(workload: Workload) -> plot.Panel:
        sizes = [mib / 1024 for mib in workload.sizes_mib]
        lines = []
        for variant, colour in [(plan.BASELINE, plot.BLUE), (plan.FLOWING, plot.ORANGE)]:
            figures = map(measured, sweep(runs, workload, variant))
            name = f"ours: {variant.name}"
            lines.append(plot.Line(name, colour, list(zip(sizes, figures, strict=True))))
        if workload.stands_in_for:
            level = [(size, reported(workload.stands_in_for)) for size in (sizes[0], sizes[-1])]
            name = "the paper's mean, on its own trace"
            lines.append(plot.Line(name, plot.INK, level, is_dashed=True))
        return plot.Panel(workload.name, lines)

    return plot.svg(title, "cache size, GiB", [panel(workload) for workload in plan.LARGE])
