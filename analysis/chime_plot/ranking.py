"""The candidates for one problem, ranked on each machine."""
from __future__ import annotations

import math
import re
from dataclasses import dataclass
from typing import Any

from matplotlib import colormaps
from matplotlib.colors import LogNorm

from .rows import (SETTINGS, Row, Table, converged, grouped, joined, labeller, machine_and_source,
                   number, positive, sized_problem, text)
from .sheet import COLOURS, GREY, Picture, Sheet, log_ticks, plain, wrapped

LINE_INCHES = 0.2
MOST_PANELS = 6  # more machines than this share one map
MOST_NUMBERED_COLUMNS = 24
SLOWEST_SHADE = 8


@dataclass
class Column:
    """One machine's times, and the status of each candidate that has none."""
    title: str
    predicted: bool
    seconds: dict[str, float]
    failures: dict[str, str]

    def ratio(self, method: str) -> float:
        if method not in self.seconds:
            return math.inf
        return self.seconds[method] / min(self.seconds.values())


def ratio_label(ratio: float) -> str:
    return f"{ratio:.2f}" if ratio < 10 else f"{ratio:.0f}" if ratio < 1e4 else f"{ratio:.0e}"


class Ranking:
    def __init__(self, rows: list[Row]) -> None:
        finished = [row for row in rows if converged(row)]
        has_totals = len(positive(finished, "total_s")) >= len(positive(finished, "iterate_s"))
        time = "total_s" if has_totals else "iterate_s"
        self.quantity = "set-up + iteration" if has_totals else "iteration"
        if has_totals and number(rows[0], "solves") > 1:
            self.quantity = f"set-up / {number(rows[0], 'solves'):g} + iteration"
        label = labeller(rows, "method", *SETTINGS)
        columns = [
            Column(title, text(group[0], "source") == "predicted",
                   {method: min(number(row, time) for row in runs) for method, runs in
                    grouped(filter(converged, positive(group, time)), label).items()},
                   {label(row): text(row, "status") for row in group if not converged(row)})
            for title, group in grouped(rows, machine_and_source).items()]
        self.columns = [column for column in columns if column.seconds]
        timed = dict.fromkeys(method for column in columns for method in column.seconds)
        self.methods = sorted(timed, key=lambda m: sorted(c.ratio(m) for c in self.columns))
        self.failures = {method: status for column in columns
                         for method, status in column.failures.items() if method not in timed}
        self.failures.update({label(row): "no time" for row in finished if label(row) not in timed})

    def failure_notes(self) -> list[str]:
        return [f"Not ranked ({status}): "
                + "; ".join(method for method in self.failures if self.failures[method] == status)
                for status in dict.fromkeys(self.failures.values())]

    def draw(self, sheet: Sheet) -> None:
        width = self.draw_map(sheet) if len(self.columns) > MOST_PANELS else self.draw_dots(sheet)
        for note in self.failure_notes():
            sheet.note(note, width)

    def name_lines(self, axes: Any, named: bool) -> None:
        axes.set_ylim(len(self.methods) - 0.5, -0.5)
        axes.set_yticks(range(len(self.methods)) if named else [])
        axes.set_yticklabels([plain(method) for method in self.methods] if named else [])
        axes.tick_params(axis="y", length=0)

    def draw_dots(self, sheet: Sheet) -> float:
        width = max(1.65, 5 / len(self.columns))
        height = LINE_INCHES * len(self.methods) + 0.1
        titles = ["\n".join(wrapped(part, width) for part in re.split(", |:", column.title))
                  for column in self.columns]
        sheet.leave_room(titles)
        for k, column in enumerate(self.columns):
            axes = sheet.axes(k * (width + 0.2), width, height)
            axes.set(title=titles[k], xscale="log", xlabel="time (s)")
            self.name_lines(axes, k == 0)
            self.draw_column(axes, column, width)
        sheet.top -= height + 0.55
        full_width = len(self.columns) * (width + 0.2)
        sheet.note(f"Time of {self.quantity}. ★ is the fastest on a machine, and the numbers are "
                   "multiples of its time. Hollow points are predicted.", full_width)
        return full_width

    def draw_column(self, axes: Any, column: Column, width: float) -> None:
        best = min(column.seconds.values())
        span = max(max(column.seconds.values()) / best, 2)
        left = best / span ** 0.1
        axes.set_xlim(left, best * span ** (1 + 0.6 / width))
        log_ticks(axes.xaxis, int(2.2 * width))
        axes.grid(axis="x")
        for line, method in enumerate(self.methods):
            if method not in column.seconds:
                axes.text(best, line, plain(column.failures.get(method, "no time"), 16),
                          size=7.5, color=GREY, style="italic", va="center")
                continue
            seconds = column.seconds[method]
            wins = seconds == best
            colour = COLOURS[1 if wins else 0]
            axes.plot((left, seconds), (line, line), color="#b8cfe0", linewidth=1)
            axes.plot(seconds, line, marker="*" if wins else "o", markersize=11 if wins else 5,
                      color=colour, markerfacecolor="white" if column.predicted else colour)
            axes.annotate(f"{seconds:.3g} s" if wins else ratio_label(seconds / best),
                          (seconds, line), xytext=(8 if wins else 5, 0), textcoords="offset points",
                          size=7.5, va="center", weight="bold" if wins else "normal")

    def draw_map(self, sheet: Sheet) -> float:
        numbered = len(self.columns) <= MOST_NUMBERED_COLUMNS
        width = len(self.columns) * (0.42 if numbered else 0.17)
        height = max(LINE_INCHES * len(self.methods), 1)
        ratios = [[column.ratio(method) for column in self.columns] for method in self.methods]
        sheet.top -= 0.1
        axes = sheet.axes(0, width, height)
        edges = [[k - 0.5 for k in range(count + 1)] for count in (len(self.columns), len(ratios))]
        shades = axes.pcolormesh(*edges, ratios, cmap=colormaps["cividis_r"],
                                 norm=LogNorm(1, SLOWEST_SHADE))
        self.name_lines(axes, True)
        axes.set_xticks(range(len(self.columns)))
        axes.set_xticklabels([plain(column.title) for column in self.columns], size=8, ha="right",
                             va="center", rotation=50 if numbered else 90, rotation_mode="anchor")
        for line, cells in enumerate(ratios):
            for place, ratio in enumerate(cells):
                mark = "★" if ratio == 1 else "×" if ratio == math.inf else ""
                if mark or numbered:
                    axes.text(place, line, mark or ratio_label(ratio), size=9 if mark else 7.5,
                              color="white" if 2.6 < ratio < math.inf else "black",
                              ha="center", va="center")
        bar = sheet.figure.colorbar(shades, sheet.axes(width + 0.15, 0.14, min(height, 2.5)),
                                    label="time over the fastest", extend="max")
        log_ticks(bar.ax.yaxis, 4, (1, 2, 4, SLOWEST_SHADE))
        sheet.move_below([axes], 0.15)
        sheet.note(f"Time of {self.quantity}. ★ is the fastest on a machine, and × has no time.",
                   max(width, 6))
        return max(width, 6)


def pictures(table: Table) -> list[Picture]:
    rows = [row for row in table.rows if text(row, "method")]
    rankings = {problem: Ranking(group) for problem, group in grouped(rows, sized_problem).items()}
    return [Picture(joined("Ranking", problem), ranking.draw)
            for problem, ranking in rankings.items() if ranking.methods]
