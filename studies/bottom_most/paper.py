"""What Yue et al. report in section IV of their paper."""

from dataclasses import dataclass

SPEEDUP = 10
AMBIENT_C = 85
IDD3P_MA = 240
TPCC_DISKS = 305
TPCC_TRAFFIC_GIB = 465.3
TPCC_SECONDS = 360


@dataclass(frozen=True)
class OverSizes:
    """A figure over all cache sizes."""

    mean: float
    peak: float


@dataclass(frozen=True)
class Reported:
    """Bottom_Most against LRU on one of the paper's traces."""

    name: str
    hit_rate_change: str
    saving: OverSizes
    amb_cooling_c: OverSizes
    dram_cooling_c: OverSizes


TPCC = Reported(
    "TPC-C",
    hit_rate_change="-0.03",
    saving=OverSizes(0.22, 0.27),
    amb_cooling_c=OverSizes(4.03, 4.82),
    dram_cooling_c=OverSizes(4.59, 5.45),
)
LM_TBE = Reported(
    "LM-TBE",
    hit_rate_change="no loss",
    saving=OverSizes(0.18, 0.20),
    amb_cooling_c=OverSizes(2.8, 3.83),
    dram_cooling_c=OverSizes(2.45, 3.36),
)
MSN_BEFS = Reported(
    "MSN-BEFS",
    hit_rate_change="none",
    saving=OverSizes(0.11, 0.133),
    amb_cooling_c=OverSizes(1.98, 2.49),
    dram_cooling_c=OverSizes(1.73, 2.19),
)
REPORTED = (TPCC, LM_TBE, MSN_BEFS)
