"""The command line. `make flash-cache` runs it."""

from ..common.command import main
from . import page

if __name__ == "__main__":
    main("Write flash-cache.md.", page.files)
