"""Repeats the design search of chapter III of Roberts's thesis, and writes docs/nanostore.md."""
