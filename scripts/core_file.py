"""Writes twindimm.core, which describes rtl/ to FuseSoC, or checks that it is up to date."""

import argparse
import re
import sys
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
RTL = PROJECT / "rtl"
CORE = PROJECT / "twindimm.core"
# Each top, and the filesets that it needs. Any other package's constants would count as unused.
TOPS = {
    "dram_controller": ["common", "dram"],
    "fbdimm_memory": ["common", "dram", "fbdimm"],
    "nvram_controller": ["common", "nvram"],
    "hybrid_memory": ["common", "dram", "nvram", "hybrid"],
    "cache_controller": ["common", "cache"],
    "axi_slave": ["common", "bus"],
    "axi_dram_controller": ["common", "dram", "bus", "dram_bus"],
}


def fileset_of(path: Path) -> str:
    """Its folder, but the bridges stand apart from what joins them to the DRAM controller."""
    folder = path.relative_to(RTL).parts[0]
    return "dram_bus" if folder == "bus" and "dram" in path.stem else folder


def filesets() -> list[str]:
    """Every fileset, after those whose packages it uses."""
    listed = [name for needed in TOPS.values() for name in needed]
    found = set(map(fileset_of, RTL.rglob("*.sv")))
    if unlisted := found.difference(listed):
        sys.exit(f"error: no top in scripts/core_file.py needs rtl/{min(unlisted)}")
    return list(dict.fromkeys(listed))


def fileset(name: str) -> list[str]:
    paths = (path.relative_to(PROJECT) for path in RTL.rglob("*.sv") if fileset_of(path) == name)
    ordered = sorted(paths, key=lambda path: (not path.stem.endswith("_pkg"), path))
    files = [f"      - {path.as_posix()}" for path in ordered]
    return [f"  {name}:", "    file_type: systemVerilogSource", "    files:", *files]


def parameters(top: str) -> list[str]:
    text = next(RTL.rglob(f"{top}.sv")).read_text()
    return re.findall(r"^\s*parameter\s+\w+\s+(\w+)", text, re.MULTILINE)


def lint_target(top: str) -> list[str]:
    return [
        f"  lint_{top}:",
        f"    description: Lint {top} with Verilator",
        f"    toplevel: {top}",
        f"    filesets: [{', '.join(TOPS[top])}]",
        f"    parameters: [{', '.join(parameters(top))}]",
        "    flow: lint",
        "    flow_options: {tool: verilator, verilator_options: [-Wall]}",
    ]


def core() -> str:
    version = re.findall(r'^version = "(.*)"', (PROJECT / "Cargo.toml").read_text(), re.MULTILINE)
    names = sorted({name for top in TOPS for name in parameters(top)})
    lines = [
        "CAPI=2:",
        "# `make core` writes this file from rtl/.",
        f"name: ::twindimm:{version[0]}",
        "description: DDR2, FB-DIMM and NVRAM controllers, and a fault-tolerant cache",
        "license: MIT OR Apache-2.0",
        "\nfilesets:",
        *(line for name in filesets() for line in fileset(name)),
        "\nparameters:",
        *(f"  {name}: {{datatype: int, paramtype: vlogparam}}" for name in names),
        "\ntargets:",
        "  default:",
        f"    filesets: [{', '.join(filesets())}]",
        *(line for top in TOPS for line in lint_target(top)),
    ]
    return "\n".join(lines) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="print its lint targets if it is")
    if not parser.parse_args().check:
        CORE.write_text(core())
    elif CORE.is_file() and CORE.read_text() == core():
        print(*(f"lint_{top}" for top in TOPS))
    else:
        sys.exit("error: twindimm.core is out of step with rtl/; run `make core`")


if __name__ == "__main__":
    main()
