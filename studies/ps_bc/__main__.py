"""The command line. `make ps-bc` runs it."""

from ..common.command import main
from . import page
from .simulator import Simulator

if __name__ == "__main__":
    main("Write ps-bc.md and its plots.", lambda bench: page.files(Simulator(bench)))
