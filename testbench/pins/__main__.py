"""Powers the DDR2 controller up on real pins under Icarus Verilog, then writes and reads back."""

import argparse
import re
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from shutil import copytree

from .bench import BadInputError, Bench, Model


def number(least: int, most: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        if not least <= int(text) <= most:
            raise argparse.ArgumentTypeError(f"{text} is not from {least} to {most}")
        return int(text)

    return whole_number


def module_name(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z_]\w*", text, re.ASCII):
        raise argparse.ArgumentTypeError(f"{text!r} is not a module's name")
    return text


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="make pins PINS_ARGS=", description=__doc__)
    add = parser.add_argument
    add("--preset", default="ddr2-667", metavar="NAME", help="default: %(default)s")
    add("--config", metavar="FILE", help="a TOML file over the preset")
    add("--set", action="append", default=[], metavar="KEY=VALUE", help="one key over both")
    add("--rtl", type=Path, metavar="DIR", help="your own edit of the Verilog")
    add("--seed", type=number(0, 2**31 - 1), default=1, help="default: %(default)s")
    add("--requests", type=number(0, 65_000), default=200, help="default: %(default)s")
    add("--model", type=module_name, metavar="MODULE", help="a vendor's chip in place of ours")
    add("--source", type=Path, action="append", default=[], metavar="FILE", help="one of its files")
    add("--define", action="append", default=[], metavar="MACRO", help="one of its macros")
    add("--keep", type=Path, metavar="DIR", help="leave the sources, pins.log and pins.vcd here")
    options = parser.parse_args()
    if bool(options.model) != bool(options.source):
        parser.error("--model and --source need each other")
    for source in options.source:
        if not source.is_file():
            parser.error(f"--source {source} is not a file")
    if options.keep and options.keep.exists():
        parser.error(f"--keep {options.keep} exists; name a new folder")
    return options


def run(options: argparse.Namespace, folder: Path) -> bool:
    settings = [f"--preset={options.preset}", *(f"--set={key}" for key in options.set)]
    settings += [f"--config={options.config}"] if options.config else []
    bench = Bench(folder, settings)
    if options.rtl:
        bench.use_sources(options.rtl)
    bench.translate()
    model = Model(options.model or Model.name, options.source, options.define)
    verdict = bench.simulate(model, options.seed, options.requests, has_waves=bool(options.keep))
    print(verdict.summary())
    if options.keep:
        copytree(folder, options.keep)
    return verdict.has_passed


def main() -> int:
    options = parse_options()
    try:
        with tempfile.TemporaryDirectory() as folder:
            return 0 if run(options, Path(folder)) else 1
    except (BadInputError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
