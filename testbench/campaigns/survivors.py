"""The record of why some mutants change nothing."""

import tomllib
from pathlib import Path

from .common import CampaignError

FORMAT_VERSION = 1


def read_reasons(path: Path) -> dict[str, str]:
    """Each recorded mutant's reason, by the mutant's name."""
    try:
        stored = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except ValueError as error:
        raise CampaignError(f"{path}: {error}") from error
    if stored.pop("format_version", None) != FORMAT_VERSION:
        raise CampaignError(f"{path} must start with `format_version = {FORMAT_VERSION}`")
    for name, entry in stored.items():
        is_whole = isinstance(entry, dict) and entry.keys() == {"change", "reason"}
        if not is_whole or not all(isinstance(it, str) and it.strip() for it in entry.values()):
            raise CampaignError(f"{path}: [{name}] needs a `change` and a `reason`, and no more")
    return {name: entry["reason"] for name, entry in stored.items()}
