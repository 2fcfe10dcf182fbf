"""The residual against the iteration, from the file that --history writes."""
from __future__ import annotations

from .chart import Chart, series_of
from .rows import Table, grouped, joined, labeller, number, positive, sized_problem
from .sheet import Picture


def pictures(table: Table) -> list[Picture]:
    steps = [row for row in positive(table.rows, "residual") if number(row, "iteration") >= 0]
    found = []
    for problem, rows in grouped(steps, sized_problem).items():
        lines = [series_of(label, run, "iteration", "residual")
                 for label, run in grouped(rows, labeller(rows, "method", "krylov")).items()]
        chart = Chart("iteration", "relative residual", {"": lines}, x_log=False)
        found.append(chart.picture(joined("Residual history", problem)))
    return found
