"""Repeats the experiment of Yue et al., and writes docs/bottom-most.md with its plots."""
