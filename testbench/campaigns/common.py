"""What the campaigns share: options, errors, and the journal that lets a run resume."""

import argparse
import hashlib
import json
import os
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any, NoReturn, TypeVar

PROJECT = Path(__file__).resolve().parents[2]
JOURNAL_VERSION = 1

Item = TypeVar("Item")
Result = TypeVar("Result")


class CampaignError(Exception):
    """Something that keeps a campaign from giving a result."""


def run_main(main: Callable[[], bool]) -> NoReturn:
    """Exits with 0 if `main` says that all is well, 1 if not, and 2 on an error."""
    try:
        sys.exit(0 if main() else 1)
    except (CampaignError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)


def positive(text: str) -> int:
    """Reads a count, which may be written as 1e9."""
    try:
        value = float(text)
    except ValueError:
        value = 0
    if not (value >= 1 and value.is_integer()):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(value)


def new_parser(description: str | None, name: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=f"python -m testbench.campaigns.{name}",
        description=description,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("--jobs", type=positive, default=os.cpu_count(), metavar="N", help="default: one a core")
    output = PROJECT / "build" / name
    add("--output", type=Path, default=output, metavar="DIR", help=f"default: build/{name}")
    return parser


def digest(*parts: str | bytes) -> str:
    hasher = hashlib.sha256()
    for part in parts:
        data = part.encode() if isinstance(part, str) else part
        hasher.update(len(data).to_bytes(8, "little") + data)
    return hasher.hexdigest()


def private_copy(program: Path, folder: Path) -> Path:
    """A copy of `program` that no rebuild can replace in the middle of a run."""
    folder.mkdir(parents=True, exist_ok=True)
    return Path(shutil.copy(program, folder / "program")).resolve()


def in_parallel(
    work: Callable[[Item], Result], items: Iterable[Item], jobs: int
) -> Iterator[tuple[Item, Result]]:
    """Gives each item's result as it comes. An error, or leaving the loop, starts no more."""
    pool = ThreadPoolExecutor(jobs)
    try:
        futures = {pool.submit(work, item): item for item in items}
        for future in as_completed(futures):
            yield futures[future], future.result()
    finally:
        pool.shutdown(cancel_futures=True)


class Journal:
    """Results by name, which are on disk as soon as they are known."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.entries: dict[str, Any] = {}
        if not path.exists():
            return
        try:
            stored = json.loads(path.read_bytes())
            version, self.entries = stored["format_version"], dict(stored["entries"])
        except (ValueError, KeyError, TypeError) as error:
            raise CampaignError(f"{path} is damaged; delete it to start afresh") from error
        if version != JOURNAL_VERSION:
            raise CampaignError(f"{path} has format version {version}; delete it to start afresh")

    def record(self, name: str, result: Any) -> None:
        self.entries[name] = result
        staged = self.path.with_suffix(".new")
        staged.write_text(json.dumps({"format_version": JOURNAL_VERSION, "entries": self.entries}))
        staged.replace(self.path)


def print_table(rows: list[list[str]]) -> None:
    """The first column is aligned to the left, and the others to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for first, *others in rows:
        cells = (cell.rjust(width) for cell, width in zip(others, widths[1:], strict=True))
        print(first.ljust(widths[0]), *cells, sep="  ")
