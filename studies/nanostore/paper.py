"""What Roberts reports in section 3.4 of his thesis."""

from dataclasses import dataclass

WORKLOADS = ("sort", "checksum", "video", "recommender", "search")
BASELINE = "baseline"


@dataclass(frozen=True)
class Design:
    cores: int
    frequency_ghz: float
    issue_width: int
    cache_kib: int
    units: int
    unit_gb_s: float
    link_gbit_s: float


@dataclass(frozen=True)
class Gain:
    performance: float
    efficiency: float


# Figure 3.17. It gives links in GB/s, rounded.
BEST = {
    ("sort", BASELINE): (Gain(1, 1), Design(28, 2, 4, 1024, 2, 0.5, 4)),
    ("sort", "ssd"): (Gain(15.3, 3.1), Design(128, 2, 2, 1024, 2, 4.5, 10)),
    ("sort", "dram"): (Gain(20.5, 1.0), Design(128, 0.5, 2, 512, 16, 1.6, 1)),
    ("sort", "pcm"): (Gain(17.3, 7.2), Design(22, 0.1, 2, 512, 1, 32, 0.1)),
    ("sort", "memristor"): (Gain(23.1, 7.4), Design(88, 0.1, 2, 512, 1, 32, 0.4)),
    ("checksum", BASELINE): (Gain(1, 1), Design(40, 2, 4, 1024, 14, 0.5, 0.01)),
    ("checksum", "ssd"): (Gain(42, 7.5), Design(104, 0.5, 4, 512, 2, 4.5, 0.01)),
    ("checksum", "dram"): (Gain(583, 6.3), Design(128, 1, 2, 1024, 16, 1.6, 0.01)),
    ("checksum", "pcm"): (Gain(3235, 15.9), Design(128, 0.5, 2, 512, 1, 32, 0.01)),
    ("checksum", "memristor"): (Gain(1078, 16.2), Design(128, 0.5, 2, 512, 1, 32, 0.01)),
    ("video", BASELINE): (Gain(1, 1), Design(40, 2, 4, 1024, 2, 0.5, 0.01)),
    ("video", "ssd"): (Gain(7.8, 2.0), Design(88, 2, 2, 1024, 2, 4.5, 0.01)),
    ("video", "dram"): (Gain(78.1, 1.4), Design(88, 2, 2, 1024, 16, 1.6, 0.01)),
    ("video", "pcm"): (Gain(337, 3.2), Design(128, 0.5, 2, 1024, 1, 32, 0.01)),
    ("video", "memristor"): (Gain(112, 3.3), Design(128, 0.5, 2, 1024, 1, 32, 0.01)),
    ("recommender", BASELINE): (Gain(1, 1), Design(56, 2, 4, 1024, 16, 1.6, 4)),
    ("recommender", "dram"): (Gain(1.7, 1.7), Design(112, 2, 2, 1024, 16, 1.6, 10)),
    ("recommender", "pcm"): (Gain(3.4, 1.8), Design(128, 2, 2, 1024, 1, 32, 4)),
    ("recommender", "memristor"): (Gain(2.4, 2.3), Design(120, 0.5, 4, 1024, 1, 32, 10)),
    ("search", BASELINE): (Gain(1, 1), Design(80, 2, 4, 1024, 16, 1.6, 0.01)),
    ("search", "dram"): (Gain(1.4, 1.7), Design(128, 2, 2, 512, 16, 1.6, 0.01)),
    ("search", "pcm"): (Gain(6.2, 4.1), Design(128, 0.5, 2, 512, 1, 32, 0.01)),
    ("search", "memristor"): (Gain(2.1, 4.1), Design(128, 0.5, 2, 512, 1, 32, 0.01)),
}

# Figure 3.19: PCM over the baseline, for each workload.
BY_OBJECTIVE = {
    "efficiency": [(11.3, 8.5), (674.6, 22.1), (72.9, 4.8), (0.9, 2.6), (2.8, 5.0)],
    "performance": [(23.9, 0.9), (3706.6, 12.0), (362.2, 2.2), (3.5, 1.2), (8.1, 2.7)],
}

# Figure 3.20: PCM over itself at the usual limits, by W/cm2 and the multiple of the network limit.
BY_LIMITS = {
    (32, 4): [(4, 1.0), (1, 1.0), (1, 1.0), (2, 1.0), (1, 1.0)],
    (32, 16): [(22, 0.8), (1, 1.0), (1, 1.0), (2, 1.0), (1, 1.0)],
    (50, 1): [(1, 1.0), (2, 0.8), (2, 0.7), (1, 1.0), (2, 0.6)],
    (100, 1): [(1, 1.0), (2, 0.8), (3, 0.6), (1, 1.0), (2, 0.6)],
    (100, 16): [(22, 0.8), (2, 0.8), (3, 0.6), (6, 0.9), (2, 0.6)],
}

# Section 4.2: the least lifetime of PCM behind 32 two-way cores at 0.5 GHz, by their L2's KiB.
LEAST_YEARS = {512: 7, 1024: 18}
