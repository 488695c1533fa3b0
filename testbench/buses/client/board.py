"""The top with a clock, devices and an APB master, and its way from reset to ready."""

import json
import logging
import os
import random
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from cocotbext.axi import ApbBus, ApbMaster, AxiBus, AxiResp

from . import devices

SETUP = json.loads(Path(os.environ["TWINDIMM_SETUP"]).read_text())
CAPACITY: int = 64 * SETUP["lines"]
WRITES: list[tuple[int, int]] = [(it["address"], it["value"]) for it in SETUP["writes"]]
"""Each register's number and value. The last is Start."""


def without_suffixes(dut: Any) -> SimpleNamespace:
    """The ports by the names that cocotbext-axi looks for, as in `axi_awvalid`."""
    ports = {name[:-2]: getattr(dut, name) for name in dut._keys() if name[-2:] in ("_i", "_o")}
    return SimpleNamespace(_name=dut._name, _log=dut._log, **ports)


def pauses() -> Iterator[bool]:
    """Runs and stops, a few of them long enough to fill the buffers."""
    while True:
        yield from [False] * random.randint(1, 12)
        yield from [True] * (random.randint(30, 120) if random.random() < 0.02 else 2)


def pause_all(channels: Iterable[Any]) -> None:
    for channel in channels:
        channel.set_pause_generator(pauses())


class Board:
    def __init__(self, dut: Any) -> None:
        # The bus models log every byte, and use calls that cocotb has deprecated.
        warnings.filterwarnings("ignore", category=DeprecationWarning, module="cocotbext")
        logging.getLogger(f"cocotb.{dut._name}").setLevel(logging.WARNING)
        self.dut = dut
        ports = without_suffixes(dut)
        self.axi = AxiBus.from_prefix(ports, "axi")
        self.apb = ApbMaster(ApbBus.from_prefix(ports, "apb"), dut.clk_i)
        self.lanes = len(dut.axi_wstrb_i)
        self.full_size = self.lanes.bit_length() - 1

    async def reset(self) -> None:
        dut, period = self.dut, SETUP["clock_ps"]
        dut.rst_i.value = 1
        for port in (dut.axi_awvalid_i, dut.axi_wvalid_i, dut.axi_arvalid_i):
            port.value = 0
        dut.dfi_rddata_valid_i.value = 0
        Clock(dut.clk_i, period, "ps", impl="gpi", period_high=period // 2).start()
        await ClockCycles(dut.clk_i, 3)
        dut.rst_i.value = 0

    async def program(self, writes: Iterable[tuple[int, int]]) -> None:
        for register, value in writes:
            response = await self.apb.write(4 * register, value.to_bytes(4, "little"))
            assert response.resp == AxiResp.OKAY

    async def register(self, register: int) -> int:
        response = await self.apb.read(4 * register, 4)
        assert response.resp == AxiResp.OKAY
        return int.from_bytes(response.data, "little")

    async def wait_until_ready(self) -> None:
        await RisingEdge(self.dut.ready_o)
        cocotb.start_soon(devices.serve(self.dut))

    async def start(self) -> None:
        """Bus models come after this, since they would slow the long power-up."""
        await self.reset()
        await self.program(WRITES)
        await self.wait_until_ready()
