"""Formal proofs of rtl/, with yosys-smtbmc and z3. docs/proofs.md says what they show."""
