"""Each device's activity over time under each policy, as SVG strips."""

from collections.abc import Callable, Iterator, Sequence

from ..common.plot import BLUE, INK, ORANGE, document, text
from .results import Run, Slice

LEFT, TOP, WIDTH, RIGHT = 90, 24, 720, 30
STRIP_HEIGHT, STRIP_PITCH, HEADING_HEIGHT, BOTTOM = 26, 32, 24, 54
COLUMN_WIDTH = 2
AWAKE = f'fill="{BLUE}" fill-opacity=".35"'
SERVING = f'fill="{ORANGE}"'


def svg(title: str, runs: dict[str, Run]) -> str:
    """A strip's height is the share of the time in that state."""
    end_s = max(run.time_s("completion") for run in runs.values())
    parts, y = [], TOP
    for policy, run in runs.items():
        parts.append(text(LEFT, y + HEADING_HEIGHT - 7, policy, "start"))
        y += HEADING_HEIGHT
        for device, slices in run.activity.items():
            parts += _strip(device, slices, end_s, y + STRIP_HEIGHT)
            y += STRIP_PITCH
    step_s = next(step for step in (100, 200, 500, 1000, 10_000) if end_s / step < 11)
    for second in range(0, int(end_s), step_s):
        parts.append(text(LEFT + second / end_s * WIDTH, y + 12, f"{second:,} s"))
    for x, style, name in [
        (LEFT, AWAKE, "out of standby"),
        (LEFT + 160, SERVING, "reading or writing"),
    ]:
        parts.append(f'<rect x="{x}" y="{y + 30}" width="20" height="12" {style}/>')
        parts.append(text(x + 26, y + 41, name, "start"))
    return document(title, LEFT + WIDTH + RIGHT, y + BOTTOM, parts)


def _strip(device: str, slices: Sequence[Slice], end_s: float, base: int) -> Iterator[str]:
    yield text(LEFT - 8, base - 8, device, "end")
    yield f'<path d="M{LEFT} {base}h{WIDTH}" stroke="{INK}" stroke-opacity=".5"/>'
    awake = _shares(slices, end_s, lambda it: it.end - it.start - it.asleep)
    yield _area(awake, base, AWAKE)
    yield _area(_shares(slices, end_s, lambda it: it.serving), base, SERVING)


def _shares(
    slices: Sequence[Slice], end_s: float, seconds: Callable[[Slice], float]
) -> list[float]:
    columns = WIDTH // COLUMN_WIDTH
    parts, wholes = [0.0] * columns, [0.0] * columns
    for it in slices:
        column = min(int(it.start / end_s * columns), columns - 1)
        parts[column] += seconds(it)
        wholes[column] += it.end - it.start
    return [part / whole if whole else 0 for part, whole in zip(parts, wholes, strict=True)]


def _area(shares: Sequence[float], base: int, style: str) -> str:
    """Any activity gets a pixel, so that a trickle shows."""
    heights = (max(1, round(it * STRIP_HEIGHT)) if it > 1e-6 else 0 for it in shares)
    steps = "".join(f"V{base - height}h{COLUMN_WIDTH}" for height in heights)
    return f'<path d="M{LEFT} {base}{steps}V{base}z" {style}/>'
