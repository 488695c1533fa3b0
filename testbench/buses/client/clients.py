"""Two AXI clients that check all that they read against a plain memory."""

import random
from collections import defaultdict
from dataclasses import dataclass

from cocotbext.axi import AxiBurstType, AxiMaster, AxiResp
from cocotbext.axi import axi_channels as channels

from .board import Board, pause_all


@dataclass(frozen=True)
class Burst:
    kind: int
    address: int
    beats: int
    size: int

    def spans(self) -> list[range]:
        """The addresses of each beat."""
        step = 1 << self.size
        total = step * self.beats
        starts = [self.address // step * step + beat * step for beat in range(self.beats)]
        if self.kind == AxiBurstType.FIXED:
            starts = [self.address] * self.beats
        elif self.kind == AxiBurstType.WRAP:
            starts = [self.address // total * total + start % total for start in starts]
        starts[0] = self.address
        return [range(start, start // step * step + step) for start in starts]

    def addresses(self) -> list[int]:
        return [address for span in self.spans() for address in span]


class Master:
    """cocotbext-axi's AxiMaster, which splits long transfers and matches responses by id."""

    def __init__(self, board: Board, *, pauses: bool) -> None:
        self.axi = AxiMaster(board.axi, board.dut.clk_i)
        self.memory: dict[int, int] = defaultdict(int)
        write, read = self.axi.write_if, self.axi.read_if
        five = [write.aw_channel, write.w_channel, write.b_channel, read.ar_channel, read.r_channel]
        pause_all(five if pauses else [])

    async def write(self, addresses: list[int] | range, **options: int) -> None:
        data = random.randbytes(len(addresses))
        self.memory.update(zip(addresses, data, strict=True))
        assert (await self.axi.write(addresses[0], data, **options)).resp == AxiResp.OKAY

    async def check(self, addresses: list[int] | range, **options: int) -> None:
        response = await self.axi.read(addresses[0], len(addresses), **options)
        assert response.resp == AxiResp.OKAY
        due = bytes(self.memory[address] for address in addresses)
        assert response.data == due, f"{len(addresses)} bytes at {addresses[0]:#x}, {options}"


class Channels:
    """cocotbext-axi's five channels, always with pauses, for what AxiMaster cannot send."""

    def __init__(self, board: Board) -> None:
        write, read, clock = board.axi.write, board.axi.read, board.dut.clk_i
        self.aw = channels.AxiAWSource(write.aw, clock)
        self.w = channels.AxiWSource(write.w, clock)
        self.b = channels.AxiBSink(write.b, clock)
        self.ar = channels.AxiARSource(read.ar, clock)
        self.r = channels.AxiRSink(read.r, clock)
        pause_all([self.aw, self.w, self.b, self.ar, self.r])
        self.lanes = board.lanes
        self.memory: dict[int, int] = defaultdict(int)

    @staticmethod
    def fields(prefix: str, burst: Burst, tag: int) -> dict[str, int]:
        names = ("id", "addr", "len", "size", "burst")
        values = (tag, burst.address, burst.beats - 1, burst.size, burst.kind)
        return {prefix + name: value for name, value in zip(names, values, strict=True)}

    async def write(self, burst: Burst, due: int = AxiResp.OKAY) -> None:
        """With random strobes."""
        tag = random.randrange(16)
        await self.aw.send(channels.AxiAWTransaction(**self.fields("aw", burst, tag)))
        for number, span in enumerate(burst.spans(), 1):
            data = random.randbytes(self.lanes)
            chosen = [address for address in span if random.random() < 0.6]
            if due == AxiResp.OKAY:
                self.memory.update((address, data[address % self.lanes]) for address in chosen)
            beat = channels.AxiWTransaction(
                wdata=int.from_bytes(data, "little"),
                wstrb=sum({1 << address % self.lanes for address in chosen}),
                wlast=number == burst.beats,
            )
            await self.w.send(beat)
        response = await self.b.recv()
        assert (int(response.bid), int(response.bresp)) == (tag, due), burst

    async def check(self, burst: Burst, due: int = AxiResp.OKAY) -> None:
        tag = random.randrange(16)
        await self.ar.send(channels.AxiARTransaction(**self.fields("ar", burst, tag)))
        for number, span in enumerate(burst.spans(), 1):
            beat = await self.r.recv()
            found = (int(beat.rid), int(beat.rresp), int(beat.rlast))
            assert found == (tag, due, number == burst.beats), burst
            data = int(beat.rdata).to_bytes(self.lanes, "little")
            for address in span:
                value = self.memory[address] if due == AxiResp.OKAY else 0
                assert data[address % self.lanes] == value, f"{address:#x} of {burst}"
