"""Repeats the two cases of Chen and Zhang, and writes docs/ps-bc.md with its plots."""
