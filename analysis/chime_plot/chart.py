"""Panels of points and curves with one legend: the form of every picture but the ranking."""
from __future__ import annotations

import math
import re
from dataclasses import dataclass, field
from typing import Any, Sequence, Tuple

from matplotlib import colormaps
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from .rows import Row, number, text
from .sheet import COLOURS, GREY, Picture, Sheet, log_ticks, plain, wrapped

Point = Tuple[float, float]

MARKERS = "osD^vP<X>ph"  # a prime number of them, so that 77 series differ in colour or shape
MOST_MARKERS = 16  # on one line
PANELS_ACROSS = 3
PANEL_GAP_INCHES = 0.75


@dataclass
class Series:
    label: str
    source: str
    points: list[Point]
    fit: list[Point] = field(default_factory=list)  # drawn in place of a line through the points
    optimum: Point | None = None
    remark: str = ""  # what the fit found; shown beside the label while there is room


def series_of(label: str, rows: Sequence[Row], x: str, y: str) -> Series:
    points = sorted((number(row, x), number(row, y)) for row in rows)
    return Series(label, text(rows[0], "source"), points)


def spread(low: float, high: float) -> list[float]:
    """Places at which to draw a smooth curve."""
    return [low * (high / low) ** (k / 60) for k in range(61)]


def looks(labels: Sequence[str]) -> dict[str, dict[str, Any]]:
    """A colour and a marker for each label. Many that differ only in a number get a colour ramp."""
    ramp = len(labels) > len(COLOURS) and len({re.sub(r"[\d.]+", "", s) for s in labels}) == 1
    return {label: {"marker": MARKERS[k % len(MARKERS)],
                    "color": colormaps["viridis"](0.9 * k / len(labels)) if ramp
                    else COLOURS[k % len(COLOURS)]}
            for k, label in enumerate(labels)}


def source_look(source: str) -> dict[str, Any]:
    if source == "predicted":
        return {"markerfacecolor": "white", "linestyle": "--"}
    return {"linestyle": ":" if source == "published" else "-"}


@dataclass
class Chart:
    x_label: str
    y_label: str
    panels: dict[str, list[Series]]
    x_log: bool = True
    y_log: bool = True
    diagonal: bool = False  # loose points about the line y = x
    note: str = ""

    def picture(self, title: str) -> Picture:
        return Picture(title, self.draw)

    def draw(self, sheet: Sheet) -> None:
        count = len(self.panels)
        across = 2 if count == 4 else min(count, max(PANELS_ACROSS, math.isqrt(count)))
        width, height = (6.4, 3.8) if count == 1 else (3.9, 2.9) if across == 2 else (3.1, 2.4)
        width = height if self.diagonal else width
        look = looks(list(dict.fromkeys(s.label for p in self.panels.values() for s in p)))
        panels = list(self.panels.items())
        for first in range(0, count, across):
            titles = [wrapped(title, width) for title, _ in panels[first:first + across]]
            sheet.top -= 0.12 + 0.16 * max(title.count("\n") + 1 for title in titles)
            for k, title in enumerate(titles):
                axes = sheet.axes(k * (width + PANEL_GAP_INCHES), width, height)
                axes.set(title=title, xlabel=self.x_label, ylabel="" if k else self.y_label)
                self.draw_panel(axes, panels[first + k][1], look)
            sheet.top -= height + 0.55
        full_width = max(across * (width + PANEL_GAP_INCHES) - PANEL_GAP_INCHES, 6)
        self.draw_legend(sheet, look, full_width)
        sheet.note(self.note, full_width)

    def draw_panel(self, axes: Any, panel: list[Series], look: dict[str, dict[str, Any]]) -> None:
        axes.set(xscale="log" if self.x_log else "linear", yscale="log" if self.y_log else "linear")
        axes.grid()
        for series in panel:
            self.draw_series(axes, series, {**look[series.label], **source_look(series.source)})
        if self.diagonal:
            draw_diagonal(axes)
        places = sorted({x for series in panel for x, _ in series.points})
        if self.x_log:
            apart = all(b / a > (places[-1] / places[0]) ** 0.1 for a, b in zip(places, places[1:]))
            log_ticks(axes.xaxis, 6 if self.diagonal else 7,
                      places if apart and not self.diagonal else ())
        else:
            axes.xaxis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 4, 5, 8, 10]))
        if self.y_log:
            log_ticks(axes.yaxis, 6 if self.diagonal else 8)
        else:
            axes.set_ylim(0, 1.08 * max(y for series in panel for _, y in series.points))
        remarks = [s for s in panel if s.remark]
        if 0 < len(remarks) <= 4:
            axes.legend([Line2D([], [], **look[s.label], **source_look(s.source)) for s in remarks],
                        [s.remark for s in remarks], fontsize=8, loc="best")

    def draw_series(self, axes: Any, series: Series, look: dict[str, Any]) -> None:
        count = len(series.points)
        joined = not series.fit and not self.diagonal
        every = math.ceil(count / MOST_MARKERS) if joined and count > 4 * MOST_MARKERS else 1
        axes.plot(*zip(*series.points), **{**look, "linewidth": 1.1 if joined else 0},
                  markersize=4.5 if count <= 2 * MOST_MARKERS * every or self.diagonal else 3,
                  markevery=every)
        if series.fit:
            axes.plot(*zip(*series.fit), **{**look, "marker": ""}, linewidth=1.1, zorder=1.9)
        if series.optimum:
            axes.plot(*series.optimum, marker="|", markersize=18, markeredgewidth=2,
                      color=look["color"])

    def draw_legend(self, sheet: Sheet, look: dict[str, dict[str, Any]], width: float) -> None:
        sources = dict.fromkeys(s.source for p in self.panels.values() for s in p if s.source)
        entries = {plain(label): Line2D([], [], linestyle="", markersize=5.5, **look[label])
                   for label in look if label}
        key = {plain(source): Line2D([], [], color=GREY, marker="o", markersize=4.5,
                                     **source_look(source)) for source in sources}
        for lines, handle_length in ((entries, 1), (key, 3.5)):
            if lines:
                columns = max(1, int(width / (0.55 + 0.068 * max(map(len, lines)))))
                legend = sheet.figure.legend(
                    list(lines.values()), list(lines), loc="upper left", ncol=columns,
                    bbox_to_anchor=(0, sheet.top), borderaxespad=0, borderpad=0,
                    handlelength=handle_length, columnspacing=1.5)
                sheet.move_below([legend], 0.12)


def draw_diagonal(axes: Any) -> None:
    limits = (*axes.get_xlim(), *axes.get_ylim())
    ends = (min(limits) / 1.2, max(limits) * 1.2)
    axes.fill_between(ends, [0.8 * end for end in ends], [1.2 * end for end in ends],
                      color="#dddddd", linewidth=0)
    axes.plot(ends, ends, color=GREY, linewidth=0.8, zorder=1.5)
    axes.set(xlim=ends, ylim=ends)
