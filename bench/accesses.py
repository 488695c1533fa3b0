"""Expands block traces into accesses, in libCacheSim's binary `oracleGeneral` format.

This shares nothing with twindimm's reader, so equal hit counts vouch for that reader too. It knows
only the plain form of each format.
"""

import gzip
import random
import re
import struct
import subprocess
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from process import BenchmarkError

# Time, object, size, and time of the next access. Every block is an object of size 1, so a cache's
# size is its frames. LRU and CLOCK ignore the last field, which here is 1 for a write.
RECORD = struct.Struct("<IQIq")
# An object's number holds the device above this many bits of block number.
BLOCK_BITS = 48
SECTOR = 512


class Request(NamedTuple):
    device: str
    offset: int
    size: int
    is_write: bool


# Each format's row, and what it means. Other rows (headers, trims, summaries) are skipped.
FORMATS: dict[str, tuple[str, Callable[[re.Match[str]], Request]]] = {
    "msr": (
        r"\d+,(\w+,\d+),(Read|Write),(\d+),(\d+),\d+",
        lambda row: Request(row[1], int(row[3]), int(row[4]), row[2] == "Write"),
    ),
    "spc": (
        r"(\d+),(\d+),(\d+),([rRwW]),[\d.]+",
        lambda row: Request(row[1], int(row[2]) * SECTOR, int(row[3]), row[4] in "wW"),
    ),
    "disksim": (
        r"[\d.]+ (\d+) (\d+) (\d+) ([01])",
        lambda row: Request(row[1], int(row[2]) * SECTOR, int(row[3]) * SECTOR, row[4] == "0"),
    ),
    "cloudphysics": (
        r"\d+,\d+,(28|2a),(\d+),(\d+)",
        lambda row: Request("", int(row[3]) * SECTOR, int(row[2]), row[1] == "2a"),
    ),
    "blkparse, dispatches only": (
        r"(\d+,\d+) +\d+ +\d+ +[\d.]+ +\d+ +D +([RW])\w* (\d+) \+ (\d+) .*",
        lambda row: Request(row[1], int(row[3]) * SECTOR, int(row[4]) * SECTOR, row[2] == "W"),
    ),
    "fio": (
        r"\d+ (\S+) (read|write) (\d+) (\d+)",
        lambda row: Request(row[1], int(row[3]), int(row[4]), row[2] == "write"),
    ),
}


def read_requests(path: Path) -> list[Request]:
    lines = [line.strip() for line in _text(path).splitlines()]
    for pattern, meaning in FORMATS.values():
        rows = filter(None, map(re.compile(pattern).fullmatch, lines))
        if requests := [request for request in map(meaning, rows) if request.size > 0]:
            return requests
    raise BenchmarkError(f"{path} has no request in these formats: {'; '.join(FORMATS)}")


def expand(requests: Iterable[Request], block_bytes: int) -> bytes:
    """One record for every block that each request overlaps."""
    return b"".join(_records(requests, block_bytes))


def synthetic(accesses: int) -> bytes:
    """Independent accesses to 2^22 blocks, half of them to the hottest 2^14; a third write."""
    draw = random.Random(1).random
    records = bytearray()
    for _ in range(accesses):
        records += RECORD.pack(0, int(draw() ** 8 * 2**22), 1, draw() < 1 / 3)
    return bytes(records)


def _records(requests: Iterable[Request], block_bytes: int) -> Iterator[bytes]:
    devices: dict[str, int] = {}
    for request in requests:
        device = devices.setdefault(request.device, len(devices))
        last_block = (request.offset + request.size - 1) // block_bytes
        if last_block >> BLOCK_BITS or device >> (64 - BLOCK_BITS):
            raise BenchmarkError(f"{request} does not fit a 64-bit object number")
        for block in range(request.offset // block_bytes, last_block + 1):
            yield RECORD.pack(0, device << BLOCK_BITS | block, 1, request.is_write)


def _text(path: Path) -> str:
    content = path.read_bytes()
    try:
        if path.suffix == ".gz":
            content = gzip.decompress(content)
        elif path.suffix == ".zst":
            content = subprocess.check_output(["zstd", "-dc"], input=content)
    except (EOFError, OSError, subprocess.CalledProcessError) as error:
        raise BenchmarkError(f"cannot decompress {path}: {error}") from error
    return content.decode(errors="replace")
