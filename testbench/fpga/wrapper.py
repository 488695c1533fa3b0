"""Puts a register on every port of a block, so that paths from and to its ports are timed."""

import re

TOP = "registered"
INSTANCE = "u_block"
CLOCK = "clk_i"
PORT = re.compile(r"^ *wire (?:width (\d+) )?.*\b(input|output) \d+ .*\\(\S+)$", re.MULTILINE)


def wrap(module: str, rtlil: str) -> str:
    """Verilog for a wrapper of `module`, the only one in `rtlil`."""
    ports, body, connections = [f"input {CLOCK}"], [], [f".{CLOCK}({CLOCK})"]
    for width, direction, name in PORT.findall(rtlil):
        if name == CLOCK:
            continue
        bits = f"[{int(width or 1) - 1}:0]"
        outer, inner = f"\\{name}.pin ", f"\\{name} "
        if direction == "input":
            ports.append(f"input {bits} {outer}")
            body.append(f"reg {bits} {inner}; always @(posedge {CLOCK}) {inner} <= {outer};")
        else:
            ports.append(f"output reg {bits} {outer}")
            body.append(f"wire {bits} {inner}; always @(posedge {CLOCK}) {outer} <= {inner};")
        connections.append(f".{inner}({inner})")
    body.append(f"{module} {INSTANCE} ({', '.join(connections)});")
    return "\n".join([f"module {TOP} ({', '.join(ports)});", *body, "endmodule", ""])
