"""Plants bugs in the Verilog, one at a time, and counts those that the regression catches.

It fails with fewer than 200 mutants, with under 95% caught, or unless the survivors are just those
that survivors.toml explains. An interrupted run resumes. Exit status: 0 all well; 1 one of these
checks failed; 2 an error.
"""

import argparse
import random
from collections import Counter
from pathlib import Path

from . import regression
from .common import (
    CampaignError,
    Journal,
    digest,
    in_parallel,
    new_parser,
    positive,
    print_table,
    run_main,
)
from .design import Design
from .mutants import Mutant, all_mutants, sample
from .regression import Regression
from .survivors import read_reasons
from .switches import SWITCH, with_one, with_switches

FEWEST_MUTANTS = 200
LEAST_PERCENT = 95
BASELINE = "baseline"


def main() -> bool:
    arguments = parse_arguments()
    reasons = read_reasons(arguments.survivors)
    design = Design.read(arguments.rtl)
    possible = all_mutants(design)
    if arguments.write:
        write_one(design, named(possible, [arguments.write])[0], arguments.output)
        return True
    drawn = sample(possible, arguments.seed, arguments.one_in)
    copy, mutants = with_switches(design, drawn)
    print(
        f"{len(drawn)} of {len(possible)} possible mutants drawn; "
        f"{len(drawn) - len(mutants)} of them do not compile and are left out",
        flush=True,
    )
    chosen = named(mutants, arguments.only) if arguments.only else mutants
    if arguments.list:
        print(*chosen, sep="\n")
        return True

    campaign = Campaign(Regression(arguments, design), copy, arguments.output, arguments.jobs)
    catchers = campaign.run(chosen)
    print_summary(catchers)
    for name in sorted(reasons.keys() - {it.name for it in possible}):
        print(f"note: {arguments.survivors.name} lists {name}, whose code has changed or gone")
    faults = unexplained(catchers, reasons) + ([] if arguments.only else shortfalls(catchers))
    for fault in faults:
        print(f"FAILED: {fault}")
    return not faults


class Campaign:
    """The journal's results hold for one copy and one program. Older ones only guide the order."""

    def __init__(self, cases: Regression, copy: Design, output: Path, jobs: int) -> None:
        self.cases, self.jobs = cases, jobs
        copy.write(cases.rtl)
        self.version = digest(cases.program.read_bytes(), *copy.texts, *copy.texts.values())
        self.journal = Journal(output / "journal.json")
        if not self.is_known(BASELINE):
            print("Running the regression with no mutant on", flush=True)
            times = cases.run_all({SWITCH: "0"}, jobs)
            self.journal.record(BASELINE, {"version": self.version, "microseconds": times})

    def is_known(self, name: str) -> bool:
        return bool(self.journal.entries.get(name, {}).get("version") == self.version)

    def run(self, mutants: list[Mutant]) -> dict[Mutant, str | None]:
        """The case that catches each mutant, if one does."""
        left = [it for it in mutants if not self.is_known(it.name)]
        for count, (mutant, case) in enumerate(in_parallel(self.catch, left, self.jobs), 1):
            result = {"version": self.version, "file": mutant.file, "caught_by": case}
            self.journal.record(mutant.name, result)
            verdict = f"caught by {case}" if case else "SURVIVED"
            place = f"{mutant.file}:{mutant.lines[0]}"
            print(f"  {count}/{len(left)} {mutant.name} {place}: {verdict}", flush=True)
        return {it: self.journal.entries[it.name]["caught_by"] for it in mutants}

    def catch(self, mutant: Mutant) -> str | None:
        return self.cases.run(self.likeliest_first(mutant), {SWITCH: mutant.name}).failed

    def likeliest_first(self, mutant: Mutant) -> list[str]:
        """What caught it before, then what caught its neighbours, then the quick cases."""
        entries = dict(self.journal.entries)
        times = entries.pop(BASELINE)["microseconds"]
        own = entries.get(mutant.name, {}).get("caught_by")
        near = {it["caught_by"] for it in entries.values() if it["file"] == mutant.file}
        # Similar cases take similar times, so a strict order would try them all in a row.
        dice = random.Random(mutant.name)
        return sorted(
            self.cases.cases_using(mutant.file),
            key=lambda case: (case != own, case not in near, times[case] * dice.random() ** 2),
        )


def named(mutants: list[Mutant], names: list[str]) -> list[Mutant]:
    if unknown := set(names) - {it.name for it in mutants}:
        raise CampaignError(f"no mutant is called {min(unknown)}; --list names them")
    return [it for it in mutants if it.name in names]


def write_one(design: Design, mutant: Mutant, output: Path) -> None:
    folder = output / mutant.name
    with_one(design, mutant).write(folder)
    print(f"{mutant}\nto run it: twindimm regress --rtl {folder}")


def print_summary(catchers: dict[Mutant, str | None]) -> None:
    def groups(mutant: Mutant) -> list[tuple[int, str]]:
        return [(0, f"{Path(mutant.file).parent}/"), (1, mutant.kind), (2, "all")]

    tried = Counter(group for it in catchers for group in groups(it))
    caught = Counter(group for it, case in catchers.items() if case for group in groups(it))
    rows = [["", "mutants", "caught", "share"]]
    for group, count in sorted(tried.items()):
        rows.append([group[1], str(count), str(caught[group]), f"{caught[group] / count:.1%}"])
    print_table(rows)


def unexplained(catchers: dict[Mutant, str | None], reasons: dict[str, str]) -> list[str]:
    faults = []
    for mutant, case in catchers.items():
        if case is None and mutant.name not in reasons:
            faults.append(f"no test and no reason for {mutant}")
        elif case is not None and mutant.name in reasons:
            faults.append(f"{case} catches what is said to change nothing: {mutant}")
    return faults


def shortfalls(catchers: dict[Mutant, str | None]) -> list[str]:
    tried, caught = len(catchers), sum(map(bool, catchers.values()))
    faults = [f"{tried} mutants are fewer than {FEWEST_MUTANTS}"] * (tried < FEWEST_MUTANTS)
    if 100 * caught < LEAST_PERCENT * tried:
        faults.append(f"{caught} of {tried} mutants are caught, which is under {LEAST_PERCENT}%")
    return faults


def parse_arguments() -> argparse.Namespace:
    parser = new_parser(__doc__, "mutate")
    regression.add_options(parser)
    add = parser.add_argument
    add("--seed", type=int, default=1, metavar="S", help="for the sample; default: 1")
    add("--one-in", type=positive, default=16, metavar="N", help="its size; default: 1 in 16")
    add("--only", nargs="+", metavar="NAME", help="run only these of the sample")
    add("--list", action="store_true", help="print the mutants instead of running them")
    add("--write", metavar="NAME", help="write the Verilog with this one mutation, and stop")
    survivors = Path(__file__).with_name("survivors.toml")
    add("--survivors", type=Path, default=survivors, metavar="FILE", help="the recorded reasons")
    return parser.parse_args()


if __name__ == "__main__":
    run_main(main)
