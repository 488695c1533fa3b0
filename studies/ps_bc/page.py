"""Fills the page's template, and draws its plots."""

from pathlib import Path
from string import Template

from ..common.command import check_claims
from ..common.markdown import percent, span
from . import paper, plan, plot, tables
from .plan import FILE_SERVER, LAPTOP, ROOMY, VIRTUAL_DISK, Case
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
    fields = {make.__name__: make(runs) for make in [*makers, tables.ranked]} | _figures(runs)
    texts = {"ps-bc.md": Template(TEMPLATE.read_text(encoding="utf-8")).substitute(fields)}
    for name, (title, case, policies) in PLOTS.items():
        shown = {tables.NAMES[policy]: runs(case, policy) for policy in policies}
        texts[f"ps-bc-{name}.svg"] = plot.svg(title, shown)
    return texts


def _saving(runs: Simulator, case: Case, policy: str = "ps_bc", baseline: str = "linux") -> float:
    return runs(case, policy).saving(runs(case, baseline))


def _disk_saving(runs: Simulator, case: Case) -> float:
    return 1 - runs(case, "ps_bc")["hitachi"].energy_j / runs(case, "linux")["hitachi"].energy_j


def _laptop_claims(runs: Simulator) -> dict[str, bool]:
    linux, ps_bc = (runs(LAPTOP, policy)["wireless"] for policy in ("linux", "ps_bc"))
    seeds = [_saving(runs, case) for case in plan.SEEDS]
    leads = [_saving(runs, case, baseline="greedy_dual") for case in plan.SEEDS]
    fetches = [runs(case, "ps_bc")["hitachi"].fetches for case in (ROOMY, LAPTOP.sized(128))]
    return {
        "the seed matters": min(seeds) > 0 and max(seeds) - min(seeds) > 0.05,
        "PS-BC has no steady lead over GreedyDual": min(leads) < 0,
        "PS-BC fetches more over the card, and wakes it less": (
            ps_bc.fetches > linux.fetches and ps_bc.wake_ups < linux.wake_ups
        ),
        "the saving is the card's delay": abs(_saving(runs, plan.INSTANT_CARD)) < 0.02,
        "resolution 1 saves as much": _saving(runs, LAPTOP.without_esr()) > min(seeds),
        "with room, ESR keeps the disk's blocks": (
            _disk_saving(runs, ROOMY) > 0.25 > 0.05 > _disk_saving(runs, plan.ROOMY_WITHOUT_ESR)
            and fetches[0] == fetches[1]
        ),
        "the scale's effect is within the seeds' spread": all(
            min(seeds) < _saving(runs, case) < max(seeds)
            for case in (plan.ALWAYS_SCALED, plan.NEVER_SCALED)
        ),
    }


def _server_claims(runs: Simulator) -> dict[str, bool]:
    linux, clock, ps_bc = (runs(VIRTUAL_DISK, it) for it in ("linux", "clock", "ps_bc"))
    *smaller, largest = tables.server_savings(runs, VIRTUAL_DISK)
    evictions = [run["ultrastar"].blocks("eviction") for run in (linux, ps_bc, clock)]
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
        "that gain needs no ESR": (
            min(clock.saving(linux), _saving(runs, VIRTUAL_DISK.without_esr()))
            > ps_bc.saving(linux)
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
    return {
        "the rank wins on no server": all(
            saving < 0.001 for case, saving in totals.items() if case.preset != "laptop"
        ),
        "on the laptop it goes either way": min(laptop) < 0 < max(laptop),
        "the rank saves memory energy where the memory is busy": (
            tables.rank_saving(runs, plan.BUSY_MEMORY, "memory") > 0 > totals[plan.BUSY_MEMORY]
        ),
        "the laptop's memory energy follows the run's length": all(
            abs(_power_change(runs, case)) < 0.001 for case in totals if case.preset == "laptop"
        ),
    }


def _power_change(runs: Simulator, case: Case) -> float:
    ranked, plain = (runs(case, policy) for policy in ("ps_bc_rank", "ps_bc"))
    watts = [run.energy_j("memory") / run.time_s("completion") for run in (ranked, plain)]
    return watts[0] / watts[1] - 1


def _figures(runs: Simulator) -> dict[str, str]:
    cards = [runs(LAPTOP, policy)["wireless"] for policy in ("linux", "ps_bc")]
    disks = {it: runs(VIRTUAL_DISK, it)["ultrastar"] for it in ("linux", "clock", "ps_bc")}
    theirs = [paper.LAPTOP[policy]["hitachi"] for policy in ("linux", "ps_bc")]
    leads = (_saving(runs, case, baseline="greedy_dual") for case in plan.SEEDS)
    return {
        "seeds_saving": span((_saving(runs, case) for case in plan.SEEDS), ".1%"),
        "seeds_lead": span(leads, "+.1%"),
        "paper_laptop": percent(tables.paper_saving("ps_bc")),
        "paper_lead": percent(paper.LEAD_OVER_GREEDY_DUAL),
        "paper_server": percent(paper.SERVER_SAVINGS[paper.SERVER_MIB]),
        "paper_disk": percent(1 - theirs[1] / theirs[0], 0),
        "paper_hits": percent(paper.SERVER["linux"]["ultrastar"][0]),
        "stage_6_s": f"{plan.STAGE_6_S:,}",
        "roomy_mib": str(plan.ROOMY_MIB),
        "roomy_disk": percent(_disk_saving(runs, ROOMY), 0),
        "roomy_disk_without_esr": percent(_disk_saving(runs, plan.ROOMY_WITHOUT_ESR), 0),
        "more_fetches": percent(cards[1].fetches / cards[0].fetches - 1, 0),
        "instant_card": percent(_saving(runs, plan.INSTANT_CARD)),
        "boundless_hits": percent(runs(plan.BOUNDLESS, "linux")["ultrastar"].hit_rate, 0),
        "cloud_saving": percent(_saving(runs, VIRTUAL_DISK)),
        "cloud_clock": percent(_saving(runs, VIRTUAL_DISK, "clock")),
        "cloud_without_esr": percent(_saving(runs, VIRTUAL_DISK.without_esr())),
        **{f"{it}_evictions": f"{disk.blocks('eviction'):,}" for it, disk in disks.items()},
        "no_active": percent(
            runs(plan.NO_ACTIVE_LIST, "linux").saving(runs(VIRTUAL_DISK, "linux"))
        ),
        "unaided_flash_hits": percent(runs(plan.NO_READAHEAD, "linux")["flash-disk"].hit_rate, 2),
        "largest_fetches": percent(_extra_fetches(runs, plan.server(VIRTUAL_DISK, 1024)), 0),
    }


def _extra_fetches(runs: Simulator, case: Case) -> float:
    return runs(case, "ps_bc")["ultrastar"].fetches / runs(case, "linux")["ultrastar"].fetches - 1
