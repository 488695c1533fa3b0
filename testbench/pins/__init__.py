"""The DDR2 controller on real pins, in a four-state simulation. See docs/pins.md."""
