"""What Roberts reports for LFPS+POOL in Section 4.3.5 and Appendix A of his thesis."""

IDEAL_GAIN = 12.54
GAIN = 4.2
FLASH_GAIN = 3.9
MIGRATION_SHARE = 0.11

# Without levelling, and with it.
RESPONSE_MS = (0.52, 0.30)
NORMALIZED_ENDURANCE = (0.48, 0.82)
