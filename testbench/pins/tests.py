"""The benches pass each top, fail each seeded bug, and take a vendor's model."""

import os
import re
import shutil
import sys
import tempfile
import unittest
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

from . import bugs
from .bench import (
    BENCH_FILES,
    HERE,
    MODEL_FILES,
    TWINDIMM,
    Bench,
    Export,
    Model,
    Verdict,
    execute,
    run_tool,
)
from .replay import Waveform, replay

Case = TypeVar("Case")

QUICK = "timing.t_power_up_ns=300 power.self_refresh_timeout=300 controller.queue_depth=8"
SMALL = f"{QUICK} memory.ranks=1 device.width=16"
# Each preset, with settings over it. The first has JEDEC's whole 200 us of power-up.
MEMORIES = [
    ("ddr2-667", ""),
    ("ddr2-400", f"{QUICK} memory.ranks=1 device.density_mbit=256 mode.odt_ohms=0"),
    ("ddr2-533", f"{SMALL} memory.channels=2 memory.ranks=3 controller.page_policy=timeout"),
    ("ddr2-800", f"{SMALL} device.density_mbit=2048 mode.additive_latency=3 mode.slow_exit=true"),
    ("ddr2-667", f"{SMALL} mode.burst_length=4 controller.page_policy=closed"),
]
PCM = " ".join(
    f"nvram.pcm.{key}" for key in ["capacity=64KiB", "banks=2", "queue_depth=4", "gap_interval=3"]
)
# The other tops: a command, its preset and settings, and counts that the run must raise.
REPLAYS = {
    "fbdimm_memory": (
        "run --preset=fbdimm-667",
        f"{QUICK} memory.ranks=4 fbdimm.bit_error_rate=1e-5",
        ["replays"],
    ),
    "nvram_controller": (
        "run --preset=pcm",
        f"{PCM} nvram.pcm.word_bits=1024",
        ["gap_moves", "PAUSE"],
    ),
    "hybrid_memory": (
        "migrate --policy=rapp --preset=hybrid",
        f'{QUICK} {PCM} memory.ranks=1 memory.kinds=["dram","pcm"] migration.page_size=512 '
        "migration.rapp_threshold=1 migration.dram_size=1KiB migration.first_touch=nvram-first",
        ["copies", "swaps"],
    ),
    "cache_controller": (
        "run --preset=ddr2-667-l2",
        f"{QUICK} cache.size=2KiB cache.ways=4 cache.outstanding_requests=4 "
        "cache.selector_cache_size=128 cache.voltages=[1.1,0.86] cache.voltage_period_ns=500",
        ["voltage_changes", "selector_fetches", "writebacks"],
    ),
}
# A vendor's file as Micron lays it out: a header beside it, macros, and ports in Verilog-1995.
VENDOR_MODEL = """
`timescale 1ps / 1ps
module ddr2 (ck, ck_n, cke, cs_n, ras_n, cas_n, we_n, dm_rdqs, ba, addr, dq, dqs, dqs_n, rdqs_n, odt);
  `include "ddr2_parameters.vh"
  input ck, ck_n, cke, cs_n, ras_n, cas_n, we_n, odt;
  input [2:0] ba;
  input [12:0] addr;
  inout [DQ_BITS-1:0] dq;
  inout [1:0] dm_rdqs, dqs, dqs_n;
  output [1:0] rdqs_n;
  ddr2_model inner (ck, ck_n, cke, cs_n, ras_n, cas_n, we_n, dm_rdqs, ba, addr, dq, dqs, dqs_n, rdqs_n, odt);
  `ifdef complains initial #9 $display("%m: at time 9 ps ERROR: tXYZ violation"); `endif
  `ifdef stops initial #9 $stop; `endif
endmodule
"""  # noqa: E501
VENDOR_HEADER = "parameter DQ_BITS = `ifdef x16 16 `else 8 `endif;"


def settings(keys: str) -> list[str]:
    return [f"--set={key}" for key in keys.split()]


def pins(*arguments: object) -> tuple[int, str]:
    return execute([sys.executable, "-m", "testbench.pins", *map(str, arguments)], HERE.parents[1])


class PinsTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def check_each(self, cases: Sequence[Case], check: Callable[[Case], None]) -> None:
        with ThreadPoolExecutor(int(os.environ.get("JOBS", os.cpu_count() or 1))) as pool:
            for case, result in [(case, pool.submit(check, case)) for case in cases]:
                with self.subTest(case):
                    result.result()

    def test_each_memory_gives_back_what_was_written_through_sleep_and_refresh(self) -> None:
        def check(memory: tuple[str, str]) -> None:
            status, said = pins("--preset", memory[0], *settings(memory[1]))
            self.assertEqual(status, 0, said)
            counts = re.findall(r"(\d+) (?:writes|reads|refreshes|power-downs|self-ref)", said)
            self.assertEqual([int(count) > 0 for count in counts], [True] * 5, said)

        self.check_each(MEMORIES, check)

    def test_each_seeded_bug_is_caught_and_named(self) -> None:
        # Each of these timings is long enough to be the one that holds a command back.
        tight = "timing.t_rc_ns=66 timing.t_faw_ns=60 timing.t_mrd=3 timing.t_cke=6"
        options = settings(f"{SMALL} {tight} timing.t_refi_ns=1000 power.power_down_timeout=0")
        sound = Bench(self.folder / "sound", options)
        sound.translate()

        def simulate(bug: bugs.WrongRegister | bugs.Edit | None) -> Verdict:
            bench = Bench(Path(tempfile.mkdtemp(dir=self.folder)), options)
            if bug:
                bug.plant(bench.folder)
            if bug in bugs.IN_THE_CONTROLLER:
                bench.translate()
            else:
                shutil.copy(sound.folder / "netlist.v", bench.folder)
            return bench.simulate(Model(), seed=1, requests=200)

        def check(bug: bugs.WrongRegister | bugs.Edit | None) -> None:
            verdict = simulate(bug)
            self.assertEqual(verdict.has_passed, bug is None, verdict.log)
            self.assertIn(bug.error if bug else "PASS", verdict.summary())

        self.check_each(
            [None, *bugs.IN_REGISTERS, *bugs.IN_THE_PHY, *bugs.IN_THE_CONTROLLER], check
        )

    def replay_on(self, top: str, bug: bugs.Edit | None = None) -> Verdict:
        command, keys, counts = REPLAYS[top]
        *words, preset = command.split()
        options, is_cache = [preset, *settings(keys)], top == "cache_controller"
        export = Export(self.folder / top, options)
        if bug:
            bug.plant(export.folder)
        self.assertEqual(export.translate(is_cache), top)

        def twindimm(*arguments: str) -> str:
            return run_tool([TWINDIMM, *arguments], Path.cwd())

        trace, waves = export.folder / "requests.trace", export.folder / "waves.vcd"
        traffic = "--requests=60 --footprint=16KiB --write-fraction=0.5"
        trace.write_text(twindimm("generate", "random", *traffic.split()))
        outputs = ["--json=-", f"--vcd={waves}", "--window=reset..1e6"]
        results = twindimm(*words, str(trace), *options, *outputs)
        for count in counts:
            self.assertRegex(results, f'"{count}": *[1-9]')
        return replay(export.folder, top, Waveform(waves, is_cache))

    def test_the_other_tops_equal_their_twins_from_an_unknown_state(self) -> None:
        def check(top: str) -> None:
            verdict = self.replay_on(top)
            self.assertTrue(verdict.has_passed, verdict.log)

        self.check_each(list(REPLAYS), check)

    def test_a_replay_catches_a_missing_reset(self) -> None:
        verdict = self.replay_on("cache_controller", bugs.IN_THE_CACHE)
        self.assertFalse(verdict.has_passed)
        self.assertIn(bugs.IN_THE_CACHE.error, verdict.summary())

    def test_a_vendor_s_model_takes_the_place_of_ours(self) -> None:
        (self.folder / "ddr2.v").write_text(VENDOR_MODEL)
        (self.folder / "ddr2_parameters.vh").write_text(VENDOR_HEADER)
        sources = [*(HERE / name for name in MODEL_FILES), self.folder / "ddr2.v"]
        options = ["--model=ddr2", "--requests=0", *(f"--source={path}" for path in sources)]

        def check(case: tuple[str, int, str]) -> None:
            defines = [f"--define={macro}" for macro in case[0].split()]
            status, said = pins(*settings(SMALL), *options, *defines)
            self.assertEqual(status, case[1], said)
            self.assertIn(case[2], said)

        cases = [
            ("x16", 0, "PASS"),
            ("x16 complains", 1, "ERROR: tXYZ violation"),
            ("x16 stops", 1, "FAILED"),
            ("x8", 2, "(dq) of ddr2 expects 8 bits, got 16"),
        ]
        self.check_each(cases, check)

    def test_an_edit_is_simulated_and_its_waveforms_kept(self) -> None:
        edit, kept = self.folder / "my rtl", self.folder / "kept"
        shutil.copytree(HERE.parents[1] / "rtl", edit)
        bug = bugs.IN_THE_CONTROLLER[0]
        bug.plant(edit)
        status, said = pins(*settings(SMALL), "--rtl", edit, "--keep", kept)
        self.assertEqual(status, 1, said)
        self.assertIn(bug.error, (kept / "pins.log").read_text())
        self.assertIn(" dqs_n [7:0] ", (kept / "pins.vcd").read_text())

    def test_the_bench_lints_clean_around_the_controller_s_source(self) -> None:
        bench = Bench(self.folder, [])
        bench.describe_part(Model())
        sources = [*self.folder.glob("dram/*_pkg.sv"), *MODEL_FILES, *BENCH_FILES]
        command = ["verilator", "--lint-only", "-Wall", "--timing", "--timescale", "1ps/1ps"]
        command += ["--top-module", "pins_bench", "-y", "dram", "-y", "common", *map(str, sources)]
        status, said = execute(command, self.folder)
        self.assertEqual(status, 0, said)

    def test_bad_input_is_refused_with_its_cause(self) -> None:
        for arguments, cause in [
            (["--preset=pcm"], "needs nvram_controller"),
            (["--preset=ddr2-667-l2"], "needs cache_controller"),
            (["--set=memory.ranks=99"], "memory.ranks"),
            (["--model=ddr2"], "--model and --source need each other"),
            (["--model=ddr2", "--source=nowhere.v"], "nowhere.v is not a file"),
            (["--requests=-1"], "-1 is not from 0"),
            ([f"--rtl={self.folder}"], "holds no .sv file"),
            ([f"--keep={self.folder}"], "exists"),
        ]:
            with self.subTest(arguments):
                status, said = pins(*arguments)
                self.assertEqual(status, 2, said)
                self.assertIn(cause, said)
