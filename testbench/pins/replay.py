"""Replays the Rust twin's waveform on a top under Icarus, where what has no reset starts as X."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .bench import Verdict, execute, run_tool

# The waveform has these by name, or not at all. Such an input is 0, and an output only has no X.
UNSHOWN = re.compile(r"(mem_)?rsp_row_.|\w+_state_o|mode_o|\w*step_o|nv_command_o|write_batch_o")


@dataclass(frozen=True)
class Port:
    name: str
    width: int
    is_input: bool


@dataclass(frozen=True)
class Signal:
    code: str
    port: str
    """Its port's name, without the direction."""
    width: int

    def bits(self, values: dict[str, str]) -> str:
        """Data that the run did not carry is x."""
        value = values[self.code]
        return value.rjust(self.width, "x" if value[0] == "x" else "0")


class Waveform:
    """The signals of a cache, or of the memory, in a VCD that twindimm wrote."""

    def __init__(self, path: Path, of_cache: bool) -> None:
        header, self.changes = path.read_text().split("$enddefinitions $end")
        self.signals: list[Signal] = []
        scopes: list[str] = []
        for kind, *fields in map(str.split, filter(str.strip, header.splitlines())):
            if kind == "$scope":
                scopes.append(fields[1])
            elif kind == "$upscope":
                scopes.pop()
            elif kind == "$var" and fields[3] == "clk":
                self.clock = fields[2]
            elif kind == "$var" and ("cache" in scopes) == of_cache:
                prefix = "nv_" * any(scope.startswith("nvram") for scope in scopes)
                self.signals.append(Signal(fields[2], prefix + fields[3], int(fields[1])))

    def parts(self, port: Port) -> list[Signal]:
        """The signals that make up a port, lowest bits first."""
        if UNSHOWN.fullmatch(port.name):
            return []
        parts = [it for it in self.signals if it.port.rstrip("0123456789") == port.name[:-2]]
        if sum(it.width for it in parts) != port.width:
            raise LookupError(f"the waveform does not have the {port.width} bits of {port.name}")
        return parts

    def cycles(self) -> Iterator[dict[str, str]]:
        """Every signal's bits, by its code, as the clock falls."""
        values: dict[str, str] = {}
        for line in self.changes.splitlines():
            if line == f"0{self.clock}":
                yield values
            elif line.startswith("b"):
                bits, code = line[1:].split()
                values[code] = bits
            elif line.startswith(("0", "1")):
                values[line[1:]] = line[0]


def replay(folder: Path, top: str, waveform: Waveform) -> Verdict:
    """Drives `netlist.v` with the waveform's inputs, and holds its outputs to the waveform's."""
    pattern = r"^  (input|output) (?:\[(\d+):0\] )?(\w+);"
    declared = re.findall(pattern, (folder / "netlist.v").read_text(), re.MULTILINE)
    ports = [Port(name, int(high or 0) + 1, way == "input") for way, high, name in declared]
    ports = [port for port in ports if port.name not in ("clk_i", "rst_i")]
    shown = {port: parts for port in ports if (parts := waveform.parts(port))}

    signals = [signal for parts in shown.values() for signal in reversed(parts)]
    rows = ["".join(it.bits(now) for it in signals) for now in waveform.cycles()]
    (folder / "cycles.bin").write_text("\n".join(rows) + "\n")
    (folder / "replay.sv").write_text(bench(top, ports, list(shown), len(rows)))
    run_tool(["iverilog", "-g2012", "-o", "replay.vvp", "replay.sv", "netlist.v"], folder)
    status, log = execute(["vvp", "-N", "replay.vvp"], folder)
    return Verdict(f"\n{log}", status)


def bench(top: str, ports: list[Port], shown: list[Port], cycles: int) -> str:
    lines = ["module replay;", "reg clk_i = 0, rst_i = 1;", "integer now;"]
    lines.append(f"reg [{sum(port.width for port in shown) - 1}:0] rows[0:{cycles - 1}];")
    checks = []
    for port in ports:
        name, bits = port.name, f"[{port.width - 1}:0]"
        if port.is_input:
            lines.append(f"reg {bits} {name} = 0;")
            continue
        lines.append(f"wire {bits} {name}; reg {bits} {name}_wanted;")
        is_wrong = f"({name} ==? {name}_wanted) !== 1" if port in shown else f"^{name} === 1'bx"
        checks.append(f'if ({is_wrong}) $fatal(1, "error: clock %0d: {name} is %h", now, {name});')
    row = ", ".join(port.name if port.is_input else f"{port.name}_wanted" for port in shown)
    lines += [
        f"{top} u_top (.*);",
        'initial begin $readmemb("cycles.bin", rows);',
        "repeat (4) #1 clk_i = !clk_i;",
        f"for (now = 0; now < {cycles}; now = now + 1) begin",
        f"#1 {{rst_i, {row}}} = {{1'b0, rows[now]}}; #1;",
        *checks,
        "repeat (2) #1 clk_i = !clk_i; end",
        '$display("PASS: %0d clocks", now); end endmodule',
    ]
    return "\n".join(lines) + "\n"
