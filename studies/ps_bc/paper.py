"""What Chen and Zhang report, by our names for their policies and devices."""

LAPTOP_MIB = 64
LAPTOP_BASE_W = 15.8
# Table 4, in joules.
LAPTOP = {
    "linux": {"base": 9508.7, "hitachi": 6786.6, "flash-drive": 6.6, "wireless": 3846.2},
    "greedy_dual": {"base": 8999.8, "hitachi": 4873.5, "flash-drive": 12.5, "wireless": 3712.1},
    "ps_bc": {"base": 7036.4, "hitachi": 5124.5, "flash-drive": 6.6, "wireless": 3199.0},
}
# As printed: they differ from the sums in the last digit.
LAPTOP_TOTALS = {"linux": 20148.2, "greedy_dual": 17598.0, "ps_bc": 15366.7}

SERVER_MIB = 256
# Table 5: hit ratio, seconds of I/O and joules.
SERVER = {
    "linux": {"flash-disk": (0.0017, 137.8, 10066.1), "ultrastar": (0.757, 3296.4, 69462.4)},
    "ps_bc": {"flash-disk": (0.0002, 138.0, 8867.8), "ultrastar": (0.832, 2112.9, 58670.1)},
}
# Section 4.5.
SERVER_BASE_J = {"linux": 748693.7, "ps_bc": 490733.7}
SERVER_SAVINGS = {128: 0.251, 256: 0.325, 512: 0.146, 1024: 0.055}
