"""Fills the page's template."""

from pathlib import Path
from statistics import mean
from string import Template

from ..common.command import check_claims
from ..common.markdown import percent, span
from . import paper, plan, tables
from .plan import (
    COARSE,
    FIXED,
    HMMER,
    LACKEY,
    NO_FAULTS,
    OBI,
    ROTATING,
    SAME_SET,
    SPEC,
    WHOLE_CACHE,
    WHOLE_CACHE_ROOMY,
    WORKLOADS,
    Scheme,
)
from .results import Run
from .simulator import Simulator

TEMPLATE = Path(__file__).with_name("page.md.in")


def files(runs: Simulator) -> dict[str, str]:
    """The text of each file, by its name."""
    _check_claims(runs)
    makers = [tables.usable, tables.against_paper, tables.lockstep, tables.fixed, tables.rotating]
    fields = _headline(runs) | _reasons(runs) | {make.__name__: make(runs) for make in makers}
    return {"block-grouping.md": Template(TEMPLATE.read_text(encoding="utf-8")).substitute(fields)}


def _time_lost(runs: Simulator, scheme: Scheme) -> float:
    return -mean(tables.saved(runs, ROTATING, scheme, Run.time_saved))


def _misses_saved(runs: Simulator) -> float:
    return mean(tables.saved(runs, ROTATING, WHOLE_CACHE, Run.misses_saved))


def _waiting_saved(runs: Simulator) -> float:
    paired, obi = (runs(LACKEY, plan.WAITING, it) for it in (WHOLE_CACHE_ROOMY, OBI))
    return paired.time_saved(obi)


def _read_costs(runs: Simulator) -> list[float]:
    return [
        runs(it, ROTATING, WHOLE_CACHE_ROOMY).read_ns / runs(it, ROTATING, OBI).read_ns - 1
        for it in SPEC
    ]


def _changing_shares(runs: Simulator, scheme: Scheme) -> list[float]:
    return [runs(it, ROTATING, scheme).changing_share for it in WORKLOADS]


def _check_claims(runs: Simulator) -> None:
    hmmer = runs(HMMER, FIXED, SAME_SET)
    roomy_lost, lost = (_time_lost(runs, it) for it in (WHOLE_CACHE_ROOMY, WHOLE_CACHE))
    claims = {
        "the capacities hold": (
            0.06 < runs(HMMER, FIXED, OBI).usable < 0.08 and 0.45 < hmmer.usable < 0.55
        ),
        "pairing saves misses": _misses_saved(runs) > 0,
        "pairing loses time, mostly to selectors": 0 < roomy_lost < lost / 2,
        "pairing saves nearly every miss of sort_and_join": (
            runs(LACKEY, ROTATING, WHOLE_CACHE).misses_saved(runs(LACKEY, ROTATING, OBI)) > 0.95
        ),
        "victims need selectors too": hmmer.cache("selector_fetches") > hmmer.cache("hits"),
        "coarse selectors need fewer fetches than room for all": all(
            runs(it, FIXED, COARSE).cache("selector_fetches")
            < runs(it, FIXED, plan.SAME_SET_ROOMY).cache("selector_fetches")
            for it in WORKLOADS
        ),
        "a core that waits gains on sort_and_join": _waiting_saved(runs) > 0,
        "SPEC's reads are slower than under OBI": min(_read_costs(runs)) > 0,
        "changes of voltage cost more with pairs": (
            min(_changing_shares(runs, WHOLE_CACHE)) > max(_changing_shares(runs, OBI))
        ),
        "the lockstep gives the model's results": all(
            runs(it, FIXED, SAME_SET, "cosim").json[field] == runs(it, FIXED, SAME_SET).json[field]
            for it in plan.IN_LOCKSTEP
            for field in ("cycles", "cache")
        ),
    }
    check_claims(TEMPLATE, claims)


def _headline(runs: Simulator) -> dict[str, str]:
    return {
        "rate": str(plan.FAULT_RATE),
        "rotations": str(plan.ROTATIONS),
        "obi_usable": percent(runs(HMMER, FIXED, OBI).usable, 0),
        "same_set_usable": percent(runs(HMMER, FIXED, SAME_SET).usable, 0),
        "misses_saved": percent(_misses_saved(runs), 0),
        "time_lost": percent(_time_lost(runs, WHOLE_CACHE), 0),
        "paper_misses": percent(paper.MISSES_SAVED, 0),
        "paper_time": percent(paper.TIME_SAVED, 0),
    }


def _reasons(runs: Simulator) -> dict[str, str]:
    hmmer = runs(HMMER, FIXED, SAME_SET)
    pairs = (hmmer.usable - runs(HMMER, FIXED, OBI).usable) * hmmer.blocks
    obi_costs = (
        -runs(it, ROTATING, OBI).time_saved(runs(it, ROTATING, NO_FAULTS)) for it in WORKLOADS
    )
    return {
        "spec_floor": span((runs(it, ROTATING, NO_FAULTS).miss_rate for it in SPEC), ".0%"),
        "pairs": f"{round(pairs, -2):,.0f}",
        "hmmer_fetches": f"{hmmer.cache('selector_fetches'):,.0f}",
        "hmmer_hits": f"{hmmer.cache('hits'):,.0f}",
        "roomy_lost": percent(_time_lost(runs, WHOLE_CACHE_ROOMY), 0),
        "coarse_cost": percent(hmmer.usable - runs(HMMER, FIXED, COARSE).usable),
        "obi_cost": span(obi_costs, ".1%"),
        "waiting_saved": percent(_waiting_saved(runs), 0),
        "read_cost": span(_read_costs(runs), ".0%"),
        "obi_changing": span(_changing_shares(runs, OBI), ".1%"),
        "paired_changing": span(_changing_shares(runs, WHOLE_CACHE), ".1%"),
    }
