"""The campaigns' own logic, on small designs and without Verilator."""

import tempfile
import unittest
from pathlib import Path

from .common import CampaignError, Journal
from .coverage import covered_lines
from .design import Design
from .mutants import Mutant, all_mutants, sample
from .mutate import shortfalls, unexplained
from .soak import Batch, next_batches
from .survivors import read_reasons
from .switches import with_one, with_switches

COUNTER = """\
module counter #(parameter int WIDTH = 4) (
    input logic clk_i, rst_i, up_i,
    output logic [WIDTH-1:0] count_o
);
  function automatic int twice(int value);
    return 2 * value;
  endfunction
  localparam int Top = twice(3);

  always_ff @(posedge clk_i) begin
    if (rst_i) count_o <= '0;
    else if (up_i && count_o[WIDTH-1:0] < Top) count_o <= count_o + 4'd1;
  end
  logic unused_bits;
  assign unused_bits = ^count_o;
  if (WIDTH < 4) $fatal(1, "too narrow");
`ifndef SYNTHESIS
  always_ff @(posedge clk_i) assert (count_o != 9);
`endif
endmodule
"""
PAIR = """\
module pair (input logic clk_i, rst_i, up_i, output logic [3:0] counts_o[2]);
  counter u_first (.clk_i, .rst_i, .up_i(!up_i),
                   .count_o(counts_o[0]));
endmodule
"""


def design(counter: str = COUNTER) -> Design:
    return Design({"counter.sv": counter.encode(), "pair.sv": PAIR.encode()})


def changes(mutants: list[Mutant]) -> list[tuple[str, str]]:
    return [(it.before, it.after) for it in mutants]


class Soak(unittest.TestCase):
    def test_every_preset_is_tried_however_many_cycles_are_done(self) -> None:
        done = {"a": {1: {"cycles": 500, "milliseconds": 1}}, "b": {}}
        self.assertEqual(next_batches(done, 100, 10), [Batch("b", 1, 10)])

    def test_presets_get_equal_time_until_the_cycles_are_reached(self) -> None:
        done = {
            "quick": {1: {"cycles": 10, "milliseconds": 2}, 3: {"cycles": 10, "milliseconds": 2}},
            "slow": {1: {"cycles": 10, "milliseconds": 7}},
        }
        names = [batch.name for batch in next_batches(done, 61, 10)]
        self.assertEqual(names, ["quick 4", "quick 5", "slow 2", "quick 6"])
        self.assertEqual(next_batches(done, 30, 10), [])


class Mutation(unittest.TestCase):
    def test_only_what_is_worked_out_at_run_time_is_mutated(self) -> None:
        guard, limit = "up_i && count_o[WIDTH-1:0] < Top", "count_o[WIDTH-1:0] < Top"
        self.assertEqual(
            changes([it for it in all_mutants(design()) if it.file == "counter.sv"]),
            [
                ("rst_i", "!(rst_i)"),
                ("'0", "'1"),
                (guard, f"!({guard})"),
                (guard, f"up_i || ({limit})"),
                (limit, "count_o[WIDTH-1:0] <= Top"),
                ("Top", "Top ^ 1'b1"),
                ("count_o <= count_o + 4'd1;", ";"),
                ("count_o + 4'd1", "count_o - 4'd1"),
                ("4'd1", "4'd0"),
            ],
        )

    def test_an_edit_elsewhere_changes_no_name_and_no_choice(self) -> None:
        extra = "  // Spare.\n  logic spare;\n  assign spare = count_o + 4'd1 == '0;\n  always_ff"
        edited = COUNTER.replace("  always_ff", extra, 1).replace(" && ", "\n && ")
        before, after = all_mutants(design()), all_mutants(design(edited))
        old = {it.name for it in before}
        self.assertEqual(changes([it for it in after if it.name in old]), changes(before))
        chosen = [{it.name for it in sample(mutants, 1, 2)} for mutants in (before, after)]
        self.assertEqual(chosen[0], chosen[1] & old)
        self.assertLess(chosen[0], old)

    def test_every_file_has_a_mutant_in_the_smallest_sample(self) -> None:
        files = [it.file for it in sample(all_mutants(design()), 1, 10**9)]
        self.assertEqual(files, ["counter.sv", "pair.sv"])

    def test_a_mutant_that_does_not_compile_is_left_out(self) -> None:
        mutants = all_mutants(design())
        copy, kept = with_switches(design(), mutants)
        self.assertEqual(changes([it for it in mutants if it not in kept]), [("0", "1")])
        self.assertEqual(copy.texts["counter.sv"].count(b"\n"), COUNTER.count("\n"))
        for mutant in kept:
            self.assertIn(mutant.name.encode(), copy.texts[mutant.file])
            self.assertEqual(with_one(design(), mutant).errors(), [])

    def test_an_error_in_the_design_is_named(self) -> None:
        with self.assertRaisesRegex(CampaignError, "counter.sv:11: .*'reset'"):
            broken = design(COUNTER.replace("if (rst_i)", "if (reset)"))
            with_switches(broken, all_mutants(broken))

    def test_too_few_mutants_or_too_many_survivors_fail(self) -> None:
        def faults(caught: int, survived: int) -> int:
            cases = ["a-case"] * caught + [None] * survived
            mutants = (
                Mutant(str(n), "", range(1), range(1), "", "", "") for n in range(len(cases))
            )
            return len(shortfalls(dict(zip(mutants, cases, strict=True))))

        self.assertEqual([faults(190, 10), faults(189, 11), faults(199, 0)], [0, 1, 1])

    def test_the_survivors_must_be_just_those_with_a_reason(self) -> None:
        mutant = all_mutants(design())[0]
        reasons = {mutant.name: "It changes nothing."}
        self.assertEqual(unexplained({mutant: None}, reasons), [])
        self.assertEqual(unexplained({mutant: "a-case"}, {}), [])
        self.assertEqual(len(unexplained({mutant: None}, {})), 1)
        self.assertEqual(len(unexplained({mutant: "a-case"}, reasons)), 1)


class Files(unittest.TestCase):
    def setUp(self) -> None:
        self.path = Path(self.enterContext(tempfile.TemporaryDirectory()), "file")

    def test_a_journal_outlasts_its_run_and_refuses_damage(self) -> None:
        Journal(self.path).record("first", [1])
        self.assertEqual(Journal(self.path).entries, {"first": [1]})
        for text in ["", "[]", '{"format_version": 2, "entries": {}}']:
            self.path.write_text(text)
            self.assertRaisesRegex(CampaignError, "delete it", Journal, self.path)

    def test_a_survivor_needs_a_reason(self) -> None:
        entry = 'format_version = 1\n[0a]\nchange = "x"\nreason = "y"\n'
        self.path.write_text(entry)
        self.assertEqual(read_reasons(self.path), {"0a": "y"})
        for old, new in [('"y"', '" "'), ("reason", "why"), ("= 1", "= 2"), ("]", "")]:
            self.path.write_text(entry.replace(old, new))
            self.assertRaises(CampaignError, read_reasons, self.path)

    def test_a_line_is_covered_once_each_of_its_branches_has_run_somewhere(self) -> None:
        def point(line: int, kind: str, lines: str, instance: str, count: int) -> str:
            fields = {"f": "copy/a.sv", "l": line, "o": kind, "S": lines, "h": instance}
            key = "".join(f"\x01{name}\x02{value}" for name, value in fields.items() if value)
            return f"C '{key}' {count}\n"

        self.path.write_text(
            point(1, "block", "1-2,4", "first", 0)
            + point(1, "block", "1-2,4", "second", 7)
            + point(5, "if", "5-6", "first", 3)
            + point(5, "else", "", "first", 0)
        )
        lines = {number: is_hit for (_, number), is_hit in covered_lines([self.path]).items()}
        self.assertEqual(lines, {1: True, 2: True, 4: True, 5: False, 6: True})
