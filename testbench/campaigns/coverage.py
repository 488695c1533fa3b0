"""Measures Verilator's line coverage of the Verilog under the regression, and lists what it misses.

Exit status: 0 all well; 1 under 98%, or a module that no case builds; 2 an error.
"""

import tempfile
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from . import regression
from .common import CampaignError, new_parser, print_table, run_main
from .design import Design
from .regression import Regression

LEAST_PERCENT = 98

Line = tuple[str, int]
"""A file below the sources' folder, and a line's number."""


def main() -> bool:
    parser = new_parser(__doc__, "coverage")
    regression.add_options(parser)
    arguments = parser.parse_args()
    design = Design.read(arguments.rtl)
    cases = Regression(arguments, design)
    design.write(cases.rtl)
    print("Running the regression with line coverage", flush=True)
    with tempfile.TemporaryDirectory(dir=arguments.output.resolve()) as folder:
        cases.run_all({"TWINDIMM_LINE_COVERAGE": folder}, arguments.jobs)
        lines = covered_lines(Path(folder).iterdir())
    if not lines:
        raise CampaignError("the simulations wrote no coverage")

    for file, number in sorted(line for line, is_covered in lines.items() if not is_covered):
        text = design.texts[file].decode().split("\n")[number - 1]
        print(f"missed {file}:{number}: {text.strip()}")
    print_summary(lines)
    faults = [f"no case builds {it}" for it in design.texts if not cases.cases_using(it)]
    if 100 * sum(lines.values()) < LEAST_PERCENT * len(lines):
        faults.append(f"line coverage is under {LEAST_PERCENT}%")
    for fault in faults:
        print(f"FAILED: {fault}")
    return not faults


def covered_lines(reports: Iterable[Path]) -> dict[Line, bool]:
    """A line is covered if every block and branch on it has run, each in any instance."""
    has_run: dict[str, bool] = {}
    for report in reports:
        for row in report.read_text().splitlines():
            if row.startswith("C '"):
                key, count = row.removeprefix("C '").rsplit("' ", 1)
                has_run[key] = has_run.get(key, False) or int(count) > 0

    points: dict[tuple[str, ...], bool] = {}
    for key, is_hit in has_run.items():
        fields = dict(field.split("\x02", 1) for field in key.split("\x01")[1:])
        # The file, line, column, kind of block and its lines; not the instance or its parameters.
        point = tuple(fields.get(name, "") for name in "flnoS")
        points[point] = points.get(point, False) or is_hit

    lines: dict[Line, bool] = {}
    for (path, first, _, _, spans), is_hit in points.items():
        # Verilator reads a copy of the sources, in a folder of its own.
        file = path.split("/", 1)[1]
        for span in (spans or first).split(","):
            start, _, end = span.partition("-")
            for number in range(int(start), int(end or start) + 1):
                lines[file, number] = lines.get((file, number), True) and is_hit
    return lines


def print_summary(lines: dict[Line, bool]) -> None:
    counted = Counter(f"{Path(file).parent}/" for file, _ in lines)
    covered = Counter(f"{Path(file).parent}/" for (file, _), is_hit in lines.items() if is_hit)
    totals = [(folder, count, covered[folder]) for folder, count in sorted(counted.items())]
    totals.append(("all", counted.total(), covered.total()))
    rows = [[name, str(count), str(hit), f"{hit / count:.1%}"] for name, count, hit in totals]
    print_table([["", "lines", "covered", "share"], *rows])


if __name__ == "__main__":
    run_main(main)
