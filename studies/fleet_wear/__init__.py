"""Repeats the experiment of Section 4.3 of Roberts's thesis, and writes docs/fleet-wear.md."""
