"""The builds that `make synth` knows."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Block:
    top: str
    parameters: dict[str, int]
    # The clock that it must reach. Without one, it is routed once and its clock only reported.
    mhz: float | None
    part: str = "25k"
    # The placer's seed: the first from 1 with which the block reaches its target.
    seed: int = 1
    # Patterns of the memories that must become block RAM.
    tables: tuple[str, ...] = ()

    def __str__(self) -> str:
        return " ".join([self.top, *(f"{name}={value}" for name, value in self.parameters.items())])


BLOCKS = {
    "ddr2": Block("dram_controller", {"CHANNELS": 1, "RANKS": 1, "QUEUE_DEPTH": 8}, mhz=125),
    "amb": Block("amb", {"WRITE_FIFO_WORDS": 36}, mhz=100),
    "nvram": Block(
        "nvram_controller",
        {"BANKS": 8, "QUEUE_DEPTH": 8, "WORD_LINES": 1, "REGIONS": 512},
        mhz=100,
        part="45k",
        seed=2,
        tables=("*u_start_gap.table_q", "*u_start_gap.counts_q"),
    ),
    "cache": Block(
        "cache_controller",
        {"SETS": 2048, "WAYS": 8, "SLOTS": 32, "SELECTOR_GRAIN": 1, "SELECTOR_LINES": 1024},
        mhz=100,
        part="85k",
        tables=("*u_table.*.entries_q", "*u_table.*.states_q", "*u_selectors.lines_q"),
    ),
    "axi": Block("axi_slave", {"DATA_WIDTH": 128}, mhz=125, tables=("*u_read_data.parts_q",)),
    "axi-ddr2": Block("axi_dram_controller", {"RANKS": 1, "QUEUE_DEPTH": 8}, None, part="45k"),
    "fbdimm": Block(
        "fbdimm_controller", {"CHANNELS": 1, "DIMMS": 1, "QUEUE_DEPTH": 8}, None, part="45k"
    ),
    "router": Block("router", {"MEMORIES": 2}, None, part="45k"),
}
