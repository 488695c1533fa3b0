"""The flash disk cache of Roberts's thesis, Section 4.4."""
