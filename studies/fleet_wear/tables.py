"""The page's tables."""

from collections.abc import Callable

from ..common.markdown import percent, table
from . import paper
from .plan import (
    AGED,
    AGED_PASSES,
    AGED_SHRINK,
    AT_ONCE,
    BY_BLOCKS,
    FLEET,
    MSR,
    MSR_WEEK_LONG,
    NO_LOOK_BACK,
    OTHER_SEED,
    PCM,
    SHRINK,
    SHRUNK_DRIVES,
    SMALLER_FLEET,
    Experiment,
)
from .simulator import Json, Simulator

# Below this, a drive has died of one hot block.
EARLY_FAILURE = 0.001


def times(gain: float) -> str:
    return f"{gain:.2f}x" if gain < 1000 else f"{float(f'{gain:.2g}'):,.0f}x"


def peak(result: Json) -> str:
    return f"{result['network']['peak_bytes_per_s'] / 1e6:.3g} MB/s"


def early_failures(result: Json) -> int:
    return sum(drive["normalized_endurance"] < EARLY_FAILURE for drive in result["drives"])


def first_to_fail(result: Json) -> Json:
    drives: list[Json] = result["drives"]
    return next(it for it in drives if it["name"] == result["first_to_fail"])


def against_thesis(runs: Simulator) -> str:
    def column(experiment: Experiment) -> list[str]:
        flash, pcm = runs[experiment], runs[experiment.but(PCM)]
        endurances = (f"{it['mean_normalized_endurance']:.2f}" for it in (pcm.none, pcm.lfps))
        is_shrunk = experiment == FLEET
        return [
            times(flash.json["ideal_gain"]),
            times(flash.lfps["gain"]),
            "[as by bytes](#flash-that-has-aged)"
            if is_shrunk
            else times(flash.lfps["gain_in_cells"]),
            percent(flash.lfps["migration_share"], 0),
            times(flash.rs["gain"]),
            percent(flash.rs["migration_share"], 0),
            " to ".join(f"{it['mean_response_ms']:.2f}" for it in (flash.none, flash.lfps)),
            "[set by the scale](#pcm)" if is_shrunk else " to ".join(endurances),
            percent(flash.lfps["network"]["slowdown"]),
        ]

    thesis = {
        "Ideal gain": f"{paper.IDEAL_GAIN}x",
        "LFPS+POOL: gain by bytes": f"{paper.GAIN}x",
        "LFPS+POOL: gain by flash wear": f"{paper.FLASH_GAIN}x",
        "LFPS+POOL: migration's share of the writes": percent(paper.MIGRATION_SHARE, 0),
        "RS+POOL: gain by bytes": '"largely ineffective"',
        "RS+POOL: migration's share of the writes": '"large"',
        "Mean response in ms, without and with LFPS+POOL": "{:.2f} to {:.2f}".format(
            *paper.RESPONSE_MS
        ),
        "PCM's mean normalized endurance, likewise": "{} to {}".format(*paper.NORMALIZED_ENDURANCE),
        "Network slowdown under LFPS+POOL": "none",
    }
    rows = zip(thesis, thesis.values(), column(FLEET), column(MSR), strict=True)
    return table(["", "Thesis: 36 MSR volumes", "Synthetic fleet", "6 MSR volumes"], rows)


def variants(runs: Simulator) -> str:
    experiments = {
        "Synthetic, as above": FLEET,
        "another seed": OTHER_SEED,
        f"`{BY_BLOCKS}`": FLEET.but(BY_BLOCKS),
        f"`{NO_LOOK_BACK}`": FLEET.but(NO_LOOK_BACK),
        f"`{AT_ONCE}`": FLEET.but(AT_ONCE),
        "MSR, as above": MSR,
        "only the three whole weeks": MSR_WEEK_LONG,
    }

    def row(name: str, experiment: Experiment) -> list[str]:
        run = runs[experiment]
        return [
            name,
            times(run.json["ideal_gain"]),
            times(run.lfps["gain"]),
            f"`{run.lfps['first_to_fail']}`",
            percent(run.lfps["migration_share"], 0),
            peak(run.lfps),
            percent(run.lfps["network"]["slowdown"], 2),
        ]

    header = ["LFPS+POOL", "Ideal", "Gain", "Fails first", "Migration", "Link's peak", "Slowdown"]
    return table(header, (row(*it) for it in experiments.items()))


def aged(runs: Simulator) -> str:
    cells: dict[str, Callable[[Json], str]] = {
        "Gain by bytes": lambda it: times(it["gain"]),
        "Gain by flash wear": lambda it: times(it["gain_in_cells"]),
        "Write amplification": lambda it: f"{it['flash']['write_amplification']:.3f}",
        "That of the drive that fails first": (
            lambda it: f"{first_to_fail(it)['flash']['write_amplification']:.3f}"
        ),
        "Erases": lambda it: f"{it['flash']['erases']:,}",
        "Most erases of one block": lambda it: f"{it['flash']['most_erases']:,}",
        "Cold-block swaps": lambda it: f"{it['flash']['cold_swaps']:,}",
        "Mean response": lambda it: f"{it['mean_response_ms']:.3f} ms",
    }
    run = runs[AGED]
    rows = ([name, *map(cell, (run.none, run.rs, run.lfps))] for name, cell in cells.items())
    return table([f"After {AGED_PASSES} weeks", "No levelling", "RS+POOL", "LFPS+POOL"], rows)


def pcm(runs: Simulator) -> str:
    experiments = {
        f"Synthetic at 1/{AGED_SHRINK:,}, on 1 TiB": SMALLER_FLEET.but(PCM),
        f"Synthetic at 1/{SHRINK}, on 1 TiB": FLEET.but(PCM),
        f"Synthetic at 1/{SHRINK}, on {1024 // SHRINK} GiB": FLEET.but(PCM, SHRUNK_DRIVES),
        "MSR": MSR.but(PCM),
    }

    def row(name: str, experiment: Experiment) -> list[str]:
        run = runs[experiment]
        endurances = (
            f"{it['mean_normalized_endurance']:.2f} ({early_failures(it)})"
            for it in (run.none, run.rs, run.lfps)
        )
        return [name, *endurances, *(times(it["gain_in_cells"]) for it in (run.rs, run.lfps))]

    header = ["Fleet", "No levelling", "RS+POOL", "LFPS+POOL", "RS's gain", "LFPS's gain"]
    return table(header, (row(*it) for it in experiments.items()))
