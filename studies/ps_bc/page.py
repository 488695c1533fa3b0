"""Fills the page's template, and draws its plots."""

from pathlib import Path
from string import Template

from ..common.command import check_claims
from ..common.markdown import percent, span
from . import paper, plan, plot, tables
from .plan import ALIGNED, FILE_SERVER, LAPTOP, ROOMY, VIRTUAL_DISK, Case
from .simulator import Simulator

TEMPLATE = Path(__file__).with_name("page.md.in")
PLOTS = {
    "laptop": (f"The laptop with {paper.LAPTOP_MIB} MiB", LAPTOP, tuple(paper.LAPTOP)),
    "laptop-roomy": (f"The laptop with {plan.ROOMY_MIB} MiB", ROOMY, tuple(paper.LAPTOP)),
    "server": ("The server with MSN-FS", FILE_SERVER, tuple(paper.SERVER)),
    "server-cloud": ("The server with CloudPhysics", VIRTUAL_DISK, tuple(paper.SERVER)),
}


def files(runs: Simulator) -> dict[str, str]:
    """The text of each file, by its name."""
    check_claims(TEMPLATE, _laptop_claims(runs) | _server_claims(runs) | _rank_claims(runs))
    makers = [tables.table_4, tables.laptop_what_ifs, tables.table_5, tables.server_sizes]
    makers += [tables.stage_7, tables.cloud_what_ifs, tables.ranked]
    fields = {make.__name__: make(runs) for make in makers} | _figures(runs)
    texts = {"ps-bc.md": Template(TEMPLATE.read_text(encoding="utf-8")).substitute(fields)}
    for name, (title, case, policies) in PLOTS.items():
        shown = {tables.NAMES[policy]: runs(case, policy) for policy in policies}
        texts[f"ps-bc-{name}.svg"] = plot.svg(title, shown)
    return texts


def _saving(runs: Simulator, case: Case, policy: str = "ps_bc") -> float:
    return runs(case, policy).saving(runs(case, "linux"))


def _disk_saving(runs: Simulator, case: Case) -> float:
    return 1 - runs(case, "ps_bc")["hitachi"].energy_j / runs(case, "linux")["hitachi"].energy_j


def _laptop_claims(runs: Simulator) -> dict[str, bool]:
    small = (*plan.SEEDS, *plan.PACES)
    tight, roomy, ample = (tables.stage_7_fetches(runs, case) for case in plan.LAPTOP_SIZES)
    return {
        "PS-BC loses with 64 MiB": all(_saving(runs, case) < 0 for case in small),
        "it saves the disk next to nothing": all(_disk_saving(runs, it) < 0.01 for it in small),
        "it waits longer for the card": all(
            runs(it, "ps_bc")["wireless"].io_s > runs(it, "linux")["wireless"].io_s for it in small
        ),
        "with room, ESR keeps the disk's blocks": (
            _disk_saving(runs, ROOMY) > 0.25 > 0.01 > _disk_saving(runs, plan.ROOMY_WITHOUT_ESR)
        ),
        "stage 7 is not reproduced": tight[1] > 0.8 * tight[0],
        "both scales are low in stage 6": max(_stage_6_scales(runs)) < 0.2,
        "without the scale PS-BC fetches more": all(it[2] > it[1] for it in (tight, roomy, ample)),
        "PS-BC helps most with 96 MiB": (
            roomy[0] - roomy[1] > max(tight[0] - tight[1], ample[0] - ample[1])
        ),
        "with 128 MiB Linux needs no help": ample[0] < 0.2 * tight[0],
    }


def _stage_6_scales(runs: Simulator) -> list[float]:
    return [runs(plan.MID_STAGE_6, "ps_bc")[it].scale for it in ("hitachi", "wireless")]


def _server_claims(runs: Simulator) -> dict[str, bool]:
    linux, clock, ps_bc = (runs(VIRTUAL_DISK, it) for it in ("linux", "clock", "ps_bc"))
    *smaller, largest = tables.server_savings(runs, VIRTUAL_DISK)
    evictions = [run["ultrastar"].blocks("eviction") for run in (linux, ps_bc, clock)]
    aligned = [runs(ALIGNED, policy)["ultrastar"].blocks("eviction") for policy in paper.SERVER]
    return {
        "PS-BC saves nothing on MSN-FS": max(tables.server_savings(runs, FILE_SERVER)) < 0.005,
        "the boundless cache evicts no dirty block": (
            runs(plan.BOUNDLESS, "linux")["ultrastar"].blocks("eviction") == 0
        ),
        "the disk never sleeps": all(
            runs(case, policy)["ultrastar"].wake_ups == 0
            for case in plan.SERVERS
            for policy in paper.SERVER
        ),
        "PS-BC gains on CloudPhysics but for the largest cache": largest < 0 < min(smaller),
        "CLOCK saves more": all(
            _saving(runs, case, "clock") > _saving(runs, case) > 0 for case in plan.CLOUD_WHAT_IFS
        ),
        "without fetches for partial writes the disk sleeps": all(
            runs(plan.NO_FETCHES, policy)["ultrastar"].wake_ups > 0 for policy in paper.SERVER
        ),
        "once aligned, PS-BC evicts about as many, and fetches less": (
            abs(aligned[1] / aligned[0] - 1) < 0.05 and _extra_fetches(runs, ALIGNED) < 0
        ),
        "the active list is the cause": runs(plan.NO_ACTIVE_LIST, "linux").saving(linux) > 0.15,
        "the flash disk's hits are readahead's": (
            runs(plan.NO_READAHEAD, "linux")["flash-disk"].hit_rate < 0.01
        ),
        "Linux evicts most dirty blocks": evictions[0] == max(evictions),
    }


def _rank_claims(runs: Simulator) -> dict[str, bool]:
    totals = {case: tables.rank_saving(runs, case, "total") for case in plan.RANKED}
    laptop = [saving for case, saving in totals.items() if case.preset == "laptop"]
    servers = [saving for case, saving in totals.items() if case.preset != "laptop"]
    return {
        "on the servers it goes either way": min(servers) < 0 < max(servers),
        "the memory is a small part of what it gains": all(
            _memory_share_of_gain(runs, case) < 0.1 for case in totals if totals[case] > 0.001
        ),
        "on the laptop it goes either way": min(laptop) < 0 < max(laptop),
        "the rank saves memory energy where the memory is busy": (
            tables.rank_saving(runs, plan.BUSY_MEMORY, "memory") > 0 > totals[plan.BUSY_MEMORY]
        ),
        "the laptop's memory energy follows the run's length": all(
            abs(_power_change(runs, case)) < 0.001 for case in totals if case.preset == "laptop"
        ),
    }


def _memory_share_of_gain(runs: Simulator, case: Case) -> float:
    ranked, plain = (runs(case, policy) for policy in ("ps_bc_rank", "ps_bc"))
    memory, total = (plain.energy_j(it) - ranked.energy_j(it) for it in ("memory", "total"))
    return memory / total


def _power_change(runs: Simulator, case: Case) -> float:
    ranked, plain = (runs(case, policy) for policy in ("ps_bc_rank", "ps_bc"))
    watts = [run.energy_j("memory") / run.time_s("completion") for run in (ranked, plain)]
    return watts[0] / watts[1] - 1


def _figures(runs: Simulator) -> dict[str, str]:
    disk_scale, card_scale = _stage_6_scales(runs)
    theirs = [paper.LAPTOP[policy]["hitachi"] for policy in ("linux", "ps_bc")]
    return {
        "laptop_savings": span((_saving(runs, it) for it in (*plan.SEEDS, *plan.PACES)), "+.1%"),
        "linux_wait_s": f"{runs(LAPTOP, 'linux').time_s('io'):.0f}",
        "paper_wait_s": f"{paper.LAPTOP['linux']['base'] / paper.LAPTOP_BASE_W:.0f}",
        "roomy_saving": percent(_saving(runs, ROOMY)),
        "disk_scale": f"{disk_scale:.2f}",
        "card_scale": f"{card_scale:.2f}",
        "aligned_saving": percent(_saving(runs, ALIGNED)),
        "aligned_fetches": percent(-_extra_fetches(runs, ALIGNED), 0),
        "paper_laptop": percent(tables.paper_saving("ps_bc")),
        "paper_server": percent(paper.SERVER_SAVINGS[paper.SERVER_MIB]),
        "paper_disk": percent(1 - theirs[1] / theirs[0], 0),
        "paper_hits": percent(paper.SERVER["linux"]["ultrastar"][0]),
        "roomy_mib": str(plan.ROOMY_MIB),
        "roomy_disk": percent(_disk_saving(runs, ROOMY), 0),
        "boundless_hits": percent(runs(plan.BOUNDLESS, "linux")["ultrastar"].hit_rate, 0),
        "cloud_saving": percent(_saving(runs, VIRTUAL_DISK)),
        "no_active": percent(
            runs(plan.NO_ACTIVE_LIST, "linux").saving(runs(VIRTUAL_DISK, "linux"))
        ),
        "unaided_flash_hits": percent(runs(plan.NO_READAHEAD, "linux")["flash-disk"].hit_rate, 2),
        "largest_fetches": percent(_extra_fetches(runs, plan.server(VIRTUAL_DISK, 1024)), 0),
    }


def _extra_fetches(runs: Simulator, case: Case) -> float:
    return runs(case, "ps_bc")["ultrastar"].fetches / runs(case, "linux")["ultrastar"].fetches - 1
