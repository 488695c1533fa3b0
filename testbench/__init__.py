"""The benches, proofs and campaigns that Python drives."""
