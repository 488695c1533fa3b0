"""The command line. `make nanostore` runs it."""

from ..common.command import main
from . import page
from .simulator import Simulator

if __name__ == "__main__":
    main("Write nanostore.md.", lambda bench: page.files(Simulator(bench)), needs_traces=False)
