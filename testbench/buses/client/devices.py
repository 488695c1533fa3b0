"""DDR2 devices behind the DFI port, which only store data. The lockstep judges their timing."""

from collections import deque
from typing import Any, NoReturn

from cocotb.triggers import RisingEdge

# RAS#, CAS# and WE#.
ACTIVATE, READ, WRITE = (0, 1, 1), (1, 0, 1), (1, 0, 0)
AUTO_PRECHARGE = 1 << 10
CLOCKS_PER_BURST = 4
BYTES_PER_CLOCK = 16

Place = tuple[int, ...]
"""The chip selects, bank, row, column and clock of some data."""


async def serve(dut: Any) -> NoReturn:
    """One channel at BL8, whose PHY takes a clock to return read data."""
    cells: dict[Place, bytearray] = {}
    rows: dict[Place, int] = {}
    due: dict[Place, deque[Place]] = {READ: deque(), WRITE: deque()}
    no_rank = (1 << len(dut.dfi_cs_n_o)) - 1

    def next_cells(command: Place) -> bytearray:
        return cells.setdefault(due[command].popleft(), bytearray(BYTES_PER_CLOCK))

    while True:
        await RisingEdge(dut.clk_i)
        if (selects := int(dut.dfi_cs_n_o.value)) != no_rank:
            strobes = (dut.dfi_ras_n_o, dut.dfi_cas_n_o, dut.dfi_we_n_o)
            command = tuple(int(pin.value) for pin in strobes)
            bank, address = (selects, int(dut.dfi_bank_o.value)), int(dut.dfi_address_o.value)
            if command == ACTIVATE:
                rows[bank] = address
            elif command in due:
                burst = (*bank, rows[bank], address & ~AUTO_PRECHARGE)
                due[command].extend((*burst, clock) for clock in range(CLOCKS_PER_BURST))

        if int(dut.dfi_wrdata_en_o.value):
            stored, mask = next_cells(WRITE), int(dut.dfi_wrdata_mask_o.value)
            data = int(dut.dfi_wrdata_o.value).to_bytes(BYTES_PER_CLOCK, "little")
            for lane in (lane for lane in range(BYTES_PER_CLOCK) if not mask >> lane & 1):
                stored[lane] = data[lane]
        dut.dfi_rddata_valid_i.value = is_read = int(dut.dfi_rddata_en_o.value)
        if is_read:
            dut.dfi_rddata_i.value = int.from_bytes(next_cells(READ), "little")
