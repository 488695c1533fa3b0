"""The command line. `make fleet-wear` runs it."""

from ..common.command import main
from . import page
from .simulator import Simulator

if __name__ == "__main__":
    main("Write fleet-wear.md and its plot.", lambda bench: page.files(Simulator(bench)))
