"""Fills the page's template."""

from pathlib import Path
from string import Template
from typing import Any

from ..common.command import Bench, check_claims
from ..common.markdown import Row, percent, span, table
from .runs import MAIN, WHAT_IFS, WORKLOADS, Run, run

TEMPLATE = Path(__file__).with_name("page.md.in")


def files(bench: Bench) -> dict[str, str]:
    """The text of each file, by its name."""
    runs = {name: run(bench, name) for name in WORKLOADS}
    what_ifs = {key: run(bench, MAIN, key, "split_scales=[]") for key in WHAT_IFS}
    _check_claims(runs)
    fields = {
        "gain": span((it.gain("switching") for it in runs.values()), ".1f"),
        "what_if_gain": span((it.gain("switching") for it in what_ifs.values()), ".0f"),
        "hit_saving": span((it.saving("hit_latency_us") for it in runs.values()), ".0%"),
        "read_saving": span((it.saving("read_latency_us") for it in runs.values()), ".1%"),
        "pcm_busy": span(map(_pcm_speedup, runs.values()), ".0f"),
        "lifetimes": _lifetimes(runs),
        "latencies": _latencies(runs[MAIN]),
        "splits": _splits(runs),
        "what_ifs": _what_ifs(what_ifs),
    }
    return {"flash-cache.md": Template(TEMPLATE.read_text(encoding="utf-8")).substitute(fields)}


def _pcm_speedup(it: Run) -> float:
    return float(it.designs["variable"]["new"]["busy_us"] / it.designs["pcm"]["new"]["busy_us"])


def _check_claims(runs: dict[str, Run]) -> None:
    shares = {name: [at["best"]["slc_share"] for at in it.splits] for name, it in runs.items()}
    main, financial = runs[MAIN].designs, runs["Financial1"].designs
    claims = {
        "the smallest caches are best all in MLC": all(it[0] == 0 for it in shares.values()),
        "the largest are best all in SLC": shares[MAIN][-1] == shares["MSN-FS"][-1] == 1,
        "a hot log raises Financial1's hit rate": (
            financial["hot"]["new"]["hit_rate"] > financial["switching"]["new"]["hit_rate"]
        ),
        "the hot design misses more as it ages": (
            main["hot"]["mean"]["hit_rate"] < main["switching"]["mean"]["hit_rate"]
        ),
        "PCM hits more often": main["pcm"]["new"]["hit_rate"] > main["variable"]["new"]["hit_rate"],
    }
    check_claims(TEMPLATE, claims)


def _lifetimes(runs: dict[str, Run]) -> str:
    designs = list(runs[MAIN].designs)[1:]

    def row(name: str, it: Run) -> Row:
        days = 365.25 * it.designs["fixed"]["lifetime_years"]
        return [name, f"{days:.1f} days", *(f"{it.gain(design):,.1f}" for design in designs)]

    header = ["Trace", "`fixed`", *(f"`{design}`" for design in designs)]
    return table(header, (row(*item) for item in runs.items()))


def _latencies(it: Run) -> str:
    columns = {
        "Parity, B a page": ("parity_bytes", ".0f"),
        "Hit rate": ("hit_rate", ".1%"),
        "Hit, µs": ("hit_latency_us", ".0f"),
        "Read request, µs": ("read_latency_us", ",.0f"),
        "Busy, µs a request": ("busy_us", ",.0f"),
    }

    def row(name: str, design: Any) -> Row:
        new, mean = design["new"], design["mean"]
        cells = (f"{new[key]:{style}} ({mean[key]:{style}})" for key, style in columns.values())
        return [f"`{name}`", *cells]

    return table(["Design", *columns], (row(*item) for item in it.designs.items()))


def _splits(runs: dict[str, Run]) -> str:
    def cell(split: Any) -> str:
        best, all_mlc = split["best"], split["points"][0]
        saving = percent(1 - best["read_latency_us"] / all_mlc["read_latency_us"])
        shown = f" ({saving})" if best["slc_share"] else ""
        return f"{split['size_bytes'] / 2**20:,.0f} MiB: {best['slc_share']:.0%}{shown}"

    columns = (map(cell, it.splits) for it in runs.values())
    return table(list(runs), zip(*columns, strict=True))


def _what_ifs(runs: dict[str, Run]) -> str:
    def row(key: str, it: Run) -> Row:
        gains = (f"{it.gain(design):.1f}" for design in ("variable", "switching"))
        return [f"`{key}`", *gains, percent(it.saving("hit_latency_us"), 0)]

    header = ["Setting", "`variable`", "`switching`", "Hit latency saved against `strongest`"]
    return table(header, (row(*item) for item in runs.items()))
