"""A row of small line charts as SVG. Its mid-tone colours read on light and dark pages alike."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

INK = "#7a828c"
BLUE = "#2f81f7"
ORANGE = "#d9730d"

PANEL_WIDTH, PANEL_HEIGHT, GAP = 170, 140, 24
LEFT, TOP, BOTTOM = 32, 52, 66
LEGEND_PITCH = 245


@dataclass(frozen=True)
class Line:
    name: str
    colour: str
    points: Sequence[tuple[float, float]]
    # A dashed line is a level, and has no marks where its points meet a tick.
    is_dashed: bool = False


@dataclass(frozen=True)
class Panel:
    title: str
    lines: Sequence[Line]


@dataclass(frozen=True)
class _Axes:
    """The scales that all panels share."""

    x_ticks: Sequence[float]
    y_ticks: Sequence[float]

    def x(self, value: float) -> float:
        first, last = self.x_ticks[0], self.x_ticks[-1]
        return 8 + (value - first) / (last - first) * (PANEL_WIDTH - 16)

    def y(self, value: float) -> float:
        first, last = self.y_ticks[0], self.y_ticks[-1]
        return (last - value) / (last - first) * PANEL_HEIGHT


def svg(title: str, x_label: str, panels: Sequence[Panel], x_ticks: Sequence[float] = ()) -> str:
    """The legend is the first panel's. With no `x_ticks`, every point has one."""
    points = [point for panel in panels for line in panel.lines for point in line.points]
    axes = _Axes(x_ticks or sorted({x for x, _ in points}), _ticks([y for _, y in points]))
    width, height = LEFT + len(panels) * (PANEL_WIDTH + GAP), TOP + PANEL_HEIGHT + BOTTOM
    parts = [
        *(text(LEFT - 6, TOP + axes.y(y) + 4, f"{y:g}", "end") for y in axes.y_ticks),
        text((LEFT + width) / 2, TOP + PANEL_HEIGHT + 36, x_label),
    ]
    for index, panel in enumerate(panels):
        shift = f"translate({LEFT + index * (PANEL_WIDTH + GAP)} {TOP})"
        parts += [f'<g transform="{shift}">', *_panel(panel, axes), "</g>"]
    for index, line in enumerate(panels[0].lines):
        x, y = LEFT + index * LEGEND_PITCH, height - 10
        parts += [_stroke(line, [(x, y), (x + 24, y)]), text(x + 30, y + 4, line.name, "start")]
    return document(title, width, height, parts)


def document(title: str, width: int, height: int, parts: Sequence[str]) -> str:
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="13" fill="{INK}">'
    )
    heading = f'<text y="14" font-weight="bold">{escape(title)}</text>'
    return "\n".join([opening, heading, *parts, "</svg>\n"])


def _ticks(values: Sequence[float]) -> list[float]:
    """Round numbers from 0 or below that cover `values`, but for a slight dip below the first."""
    least, most = min(0, *values), max(values)
    decade = 10.0 ** math.floor(math.log10((most - least) / 5))
    step = next(decade * n for n in (1, 2, 5, 10) if decade * n * 5 >= most - least)
    return [n * step for n in range(math.floor(least / step + 0.1), math.ceil(most / step) + 1)]


def _panel(panel: Panel, axes: _Axes) -> Iterator[str]:
    yield text(PANEL_WIDTH / 2, -12, panel.title)
    grid = "".join(f"M0 {axes.y(y):.1f}h{PANEL_WIDTH}" for y in axes.y_ticks)
    yield f'<path d="{grid}" stroke="{INK}" stroke-opacity=".3"/>'
    for x in axes.x_ticks:
        yield text(axes.x(x), PANEL_HEIGHT + 18, f"{x:g}")
    for line in panel.lines:
        places = [(axes.x(x), axes.y(y)) for x, y in line.points]
        yield _stroke(line, places)
        if not line.is_dashed:
            for x, y in ((axes.x(x), axes.y(y)) for x, y in line.points if x in axes.x_ticks):
                yield f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3" fill="{line.colour}"/>'


def _stroke(line: Line, places: Sequence[tuple[float, float]]) -> str:
    points = " ".join(f"{x:.1f},{y:.1f}" for x, y in places)
    dashes = ' stroke-dasharray="5 4"' if line.is_dashed else ""
    return (
        f'<polyline points="{points}" fill="none" stroke="{line.colour}" stroke-width="2"{dashes}/>'
    )


def text(x: float, y: float, words: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(words)}</text>'
