"""The page's tables."""

from ..common.markdown import Row, percent, table
from . import paper, plan
from .simulator import Simulator

NAMES = {"linux": "Linux", "greedy_dual": "GreedyDual", "ps_bc": "PS-BC"}
DEVICES = {"hitachi": "Disk", "flash-drive": "Flash drive", "wireless": "Wireless card"}
SERVER_DEVICES = {"flash-disk": "Flash", "ultrastar": "Disk"}


def paper_saving(policy: str) -> float:
    return 1 - paper.LAPTOP_TOTALS[policy] / paper.LAPTOP_TOTALS["linux"]


def table_4(runs: Simulator) -> str:
    columns = []
    for policy, theirs in paper.LAPTOP.items():
        run = runs(plan.LAPTOP, policy)
        ours = {"base": run.energy_j("base")} | {it: run[it].energy_j for it in DEVICES}
        for joules, total, style, saving in [
            (theirs, paper.LAPTOP_TOTALS[policy], "*{}*", paper_saving(policy)),
            (ours, run.paper_total_j, "{}", run.saving(runs(plan.LAPTOP, "linux"))),
        ]:
            parts = [joules[it] for it in ("base", *DEVICES)]
            cells = [f"{it:,.1f}" for it in (*parts, total)] + [percent(saving)]
            columns.append([style.format(cell) for cell in cells])
    header = ["Joules", *(it for name in NAMES.values() for it in (f"*{name}, paper*", "ours"))]
    labels = ["Base system", *DEVICES.values(), "Total", "Saved against Linux"]
    return table(header, zip(labels, *columns, strict=True))


def laptop_what_ifs(runs: Simulator) -> str:
    def row(case: plan.Case) -> Row:
        linux, greedy_dual, ps_bc = three = [runs(case, policy) for policy in NAMES]
        return [
            case.name,
            percent(greedy_dual.saving(linux)),
            percent(ps_bc.saving(linux)),
            " / ".join(f"{run['hitachi'].energy_j:,.0f}" for run in three),
            " / ".join(f"{run['wireless'].io_s:,.0f}" for run in three),
        ]

    header = ["Set-up", "GreedyDual saves", "PS-BC saves", "Disk, J", "Waits for the card, s"]
    return table(header, map(row, plan.LAPTOP_WHAT_IFS))


def stage_7_fetches(runs: Simulator, case: plan.Case) -> list[int]:
    """Over the card, under Linux, PS-BC, and PS-BC without its scale."""
    return [
        runs(it, policy)["wireless"].fetches
        - runs(it.until(plan.STAGE_7_S), policy)["wireless"].fetches
        for it, policy in [(case, "linux"), (case, "ps_bc"), (case.without_scale(), "ps_bc")]
    ]


def stage_7(runs: Simulator) -> str:
    rows = ([it.name, *(f"{n:,}" for n in stage_7_fetches(runs, it))] for it in plan.LAPTOP_SIZES)
    return table(["Cache", "Linux", "PS-BC", "PS-BC, no scale"], rows)


def cloud_what_ifs(runs: Simulator) -> str:
    def row(case: plan.Case) -> Row:
        linux, clock, ps_bc = three = [runs(case, it) for it in ("linux", "clock", "ps_bc")]
        disks = [run["ultrastar"] for run in three]
        return [
            case.name,
            percent(clock.saving(linux)),
            percent(ps_bc.saving(linux)),
            " / ".join(f"{disk.blocks('eviction'):,}" for disk in disks),
            " / ".join(f"{disk.wake_ups}" for disk in disks),
        ]

    header = ["CloudPhysics", "CLOCK saves", "PS-BC saves", "Dirty evictions", "Spin-ups"]
    return table(header, map(row, plan.CLOUD_WHAT_IFS))


def table_5(runs: Simulator) -> str:
    def row(name: str, devices: list[tuple[float, float, float]], base_j: float) -> Row:
        cells = [[percent(hits, 2), f"{io_s:,.1f}", f"{j:,.0f}"] for hits, io_s, j in devices]
        return [name, *(cell for device in cells for cell in device), f"{base_j:,.0f}"]

    rows = [
        row(f"*paper, {NAMES[policy]}*", list(devices.values()), paper.SERVER_BASE_J[policy])
        for policy, devices in paper.SERVER.items()
    ]
    for case in plan.SERVERS:
        for policy in paper.SERVER:
            run = runs(case, policy)
            ours = [(run[it].hit_rate, run[it].io_s, run[it].energy_j) for it in SERVER_DEVICES]
            rows.append(row(f"{case.name}, {NAMES[policy]}", ours, run.energy_j("base")))
    figures = ("hits", "I/O, s", "energy, J")
    header = [f"{device} {figure}" for device in SERVER_DEVICES.values() for figure in figures]
    return table(["Run", *header, "Base, J"], rows)


def server_savings(runs: Simulator, case: plan.Case) -> list[float]:
    sized = [plan.server(case, mib) for mib in paper.SERVER_SAVINGS]
    return [runs(it, "ps_bc").saving(runs(it, "linux")) for it in sized]


def server_sizes(runs: Simulator) -> str:
    savings = {"*the paper's NFS trace*": list(paper.SERVER_SAVINGS.values())}
    savings |= {case.name: server_savings(runs, case) for case in plan.SERVERS}
    header = ["On the disk", *(f"{mib:,} MiB" for mib in paper.SERVER_SAVINGS)]
    return table(header, ([name, *map(percent, row)] for name, row in savings.items()))


def rank_saving(runs: Simulator, case: plan.Case, part: str) -> float:
    return runs(case, "ps_bc_rank").part_saved(runs(case, "ps_bc"), part)


def ranked(runs: Simulator) -> str:
    parts = ("memory", "storage", "base", "total")

    def row(case: plan.Case) -> Row:
        run = runs(case, "ps_bc")
        return [
            case.name,
            f"{run.energy_j('total'):,.0f}",
            percent(run.energy_j("memory") / run.energy_j("total")),
            *(percent(rank_saving(runs, case, part), 2) for part in parts),
        ]

    header = ["System", "PS-BC's bill, J", "Memory's share", "Saved on memory", *parts[1:]]
    return table(header, map(row, plan.RANKED))
