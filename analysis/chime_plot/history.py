"""The residual against the iteration, from the file that --history writes."""
from __future__ import annotations

import math

from .chart import Chart, series_of
from .rows import Table, grouped, joined, labeller, number, positive, sized_problem
from .sheet import Picture

MOST_LINES = 8  # in one panel


def pictures(table: Table) -> list[Picture]:
    steps = [row for row in positive(table.rows, "residual") if number(row, "iteration") >= 0]
    found = []
    for problem, rows in grouped(steps, sized_problem).items():
        runs = grouped(rows, labeller(rows, "method", "krylov"))
        lines = [series_of(label, run, "iteration", "residual")
                 for label, run in sorted(runs.items())]
        count = math.ceil(len(lines) / MOST_LINES)
        panels = {f"{k + 1} of {count}" if count > 1 else "":
                  lines[k * len(lines) // count:(k + 1) * len(lines) // count]
                  for k in range(count)}
        chart = Chart("iteration", "relative residual", panels, x_log=False,
                      own_legends=count > 1, most_markers=12)
        found.append(chart.picture(joined("Residual history", problem)))
    return found
