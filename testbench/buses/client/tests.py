"""The tests. Each starts from reset, and programs the registers over APB."""

import random
from typing import Any

import cocotb
from cocotb.triggers import gather
from cocotbext.axi import AxiBurstType, AxiResp

from .board import CAPACITY, WRITES, Board, pause_all
from .clients import Burst, Channels, Master

FIXED, INCR, WRAP, RESERVED = AxiBurstType.FIXED, AxiBurstType.INCR, AxiBurstType.WRAP, 3
PAGE = 4096
READY = 0x01

# Power-up takes 0.2 ms, and no test needs as much again.
test = cocotb.test(timeout_time=0.5, timeout_unit="ms")


async def started(dut: Any) -> Board:
    board = Board(dut)
    await board.start()
    return board


def any_page() -> int:
    """One that is not the last."""
    return PAGE * random.randrange(CAPACITY // PAGE - 1)


@test
async def registers_read_back_and_refuse_parts(dut: Any) -> None:
    board = Board(dut)
    await board.reset()
    pause_all([board.apb])
    await board.program(WRITES[:-1])
    for register, value in WRITES[:-1]:
        for offset, length in [(0, 1), (0, 3), (2, 2)]:
            response = await board.apb.write(4 * register + offset, b"\xff" * length)
            assert response.resp == AxiResp.SLVERR
        assert await board.register(register) == value
    board.apb.clear_pause_generator()
    board.apb.pause = False

    await board.program(WRITES[-1:])
    assert await board.register(READY) == 0
    await board.wait_until_ready()
    assert await board.register(READY) == 1


@test
async def there_is_no_memory_before_start(dut: Any) -> None:
    board = Board(dut)
    await board.reset()
    await board.program(WRITES[:-1])
    master = Master(board, pauses=True)
    assert (await master.axi.write(0, bytes(100))).resp == AxiResp.DECERR
    assert (await master.axi.read(0, 100)).resp == AxiResp.DECERR


@test
async def incrementing_bursts_of_every_size_and_alignment(dut: Any) -> None:
    board = await started(dut)
    master = Master(board, pauses=True)
    for size in range(board.full_size + 1):
        for length in [1, 2, 3, 17, 64, 65, 300 << size]:
            first = any_page() + PAGE - random.randint(1, 130)
            await master.write(range(first, first + length), size=size)
            await master.check(range(first, first + length), size=size)
            await master.check(range(first - 70, first + length + 70))


@test
async def wrapping_and_fixed_bursts(dut: Any) -> None:
    """AxiMaster steps through the lanes as for INCR, so these span at least the bus."""
    board = await started(dut)
    master, full = Master(board, pauses=True), board.full_size
    wrapping = [
        Burst(WRAP, any_page() + 1024 + (random.randrange(beats) << size), beats, size)
        for size in range(full + 1)
        for beats in (2, 4, 8, 16) * 2
        if beats << size >= board.lanes
    ]
    fixed = [Burst(FIXED, any_page() + 1024 + (it << full), it, full) for it in (1, 2, 7, 16)]
    for burst in wrapping + fixed:
        addresses = burst.addresses()
        await master.write(addresses, burst=burst.kind, size=burst.size)
        await master.check(addresses, burst=burst.kind, size=burst.size)
        await master.check(range(min(addresses) - 64, max(addresses) + 64))


@test
async def every_address_bit_counts(dut: Any) -> None:
    master = Master(await started(dut), pauses=False)
    firsts = [0, CAPACITY - 8, *(1 << bit for bit in range(3, CAPACITY.bit_length() - 1))]
    await gather(*(master.write(range(first, first + 8)) for first in firsts))
    await gather(*(master.check(range(first, first + 8)) for first in firsts))
    assert (await master.axi.write(CAPACITY, b"\xff" * 8)).resp == AxiResp.DECERR
    assert (await master.axi.read(CAPACITY, 8)).resp == AxiResp.DECERR
    await master.check(range(8))


@test
async def writes_of_one_id_keep_their_order(dut: Any) -> None:
    master, page = Master(await started(dut), pauses=True), any_page()
    firsts = [page + random.randrange(200) for _ in range(60)]
    await gather(*(master.write(range(first, first + 90), awid=5) for first in firsts))
    await gather(*(master.check(range(first, first + 90), arid=5) for first in firsts))


@test
@cocotb.parametrize(pauses=[False, True])
async def many_clients_share_the_port(dut: Any, pauses: bool) -> None:
    """Each has a region of its own, in any row, so the controller answers out of order."""
    board = await started(dut)
    master = Master(board, pauses=pauses)

    async def client(page: int) -> None:
        for _ in range(12):
            size = min(random.randint(0, 2 * board.full_size), board.full_size)
            first = page + random.randrange(512)
            addresses = range(first, first + random.randint(1, 24 << size))
            await master.write(addresses, size=size, awid=random.randrange(4))
            await master.check(range(first, addresses.stop + 40), arid=random.randrange(4))

    await gather(*(client(PAGE * page) for page in random.sample(range(CAPACITY // PAGE), 24)))


@test
async def strobes_choose_the_bytes_of_any_burst(dut: Any) -> None:
    board = await started(dut)
    client, page = Channels(board), any_page()
    for size in range(board.full_size + 1):
        for kind, beats in [(FIXED, 1), (FIXED, 5), (INCR, 9), (WRAP, 2), (WRAP, 4), (WRAP, 16)]:
            address = page + random.randrange(256)
            burst = Burst(kind, address >> size << size if kind == WRAP else address, beats, size)
            await client.write(burst)
            await client.check(burst)
    await client.check(Burst(INCR, page, 1024 >> board.full_size, board.full_size))


@test
async def illegal_bursts_get_an_error_and_change_nothing(dut: Any) -> None:
    board = await started(dut)
    client, end, full = Channels(board), any_page() + PAGE, board.full_size
    around = [Burst(INCR, first, 256 >> full, full) for first in (end - 256, end)]
    for burst in around:
        await client.write(burst)
    for burst in [
        Burst(RESERVED, end, 4, 2),
        Burst(INCR, end, 2, full + 1),
        Burst(INCR, end - 8, 3, 2),
        Burst(FIXED, end, 17, 2),
        Burst(WRAP, end, 1, 2),
        Burst(WRAP, end, 3, 2),
        Burst(WRAP, end, 32, 2),
        Burst(WRAP, end + 2, 4, 2),
    ]:
        await client.write(burst, AxiResp.SLVERR)
        await client.check(burst, AxiResp.SLVERR)
    await client.write(Burst(INCR, CAPACITY + end, 5, full), AxiResp.DECERR)
    await client.check(Burst(INCR, CAPACITY + end, 5, full), AxiResp.DECERR)
    for burst in around:
        await client.check(burst)
