"""A solver's time against the size of the grid, and against the degree of the LSP polynomial."""
from __future__ import annotations

import re

from .chart import Chart, Series, series_of, spread
from .rows import (SETTINGS, Row, Table, converged, distinct, fit_of, grouped, joined, labeller,
                   number, positive, problem_family, text)
from .sheet import Picture

TIME_LABELS = {"iterate_s": "iteration time (s)", "total_s": "total time (s)"}
FIT_KEYS = ("problem", "machine", "source", *SETTINGS)


def timed_rows(table: Table) -> tuple[list[Row], str]:
    """The converged rows that have a time, and the column that holds it."""
    rows = [row for row in table.rows if converged(row)]
    time = "iterate_s" if positive(rows, "iterate_s") else "total_s"
    return positive(rows, time), time


def scaling_series(label: str, rows: list[Row], time: str, fits: list[Row]) -> Series:
    series = series_of(label, rows, "nx", time)
    fit = fit_of(fits, rows[0], "method", *FIT_KEYS) or {}
    exponent = number(fit, "xi") + number(fit, "eta")
    if number(fit, "c_s") > 0 and abs(exponent) < 20:
        series.fit = [(nx, number(fit, "c_s") * (nx + 1) ** exponent)
                      for nx in spread(series.points[0][0], series.points[-1][0])]
        series.remark = f"ξ + η = {exponent:.2f}"
    return series


def scaling(table: Table) -> list[Picture]:
    rows, time = timed_rows(table)
    pictures = []
    for problem, runs in grouped(positive(rows, "nx"), problem_family).items():
        if len(distinct(runs, "nx")) < 2:
            continue
        panel, name = ("machine", "method") if len(distinct(runs, "method")) > 1 else (
            "method", "machine")
        label = labeller(runs, name, *SETTINGS)
        panels = {
            title: [scaling_series(key[0], line, time, table.fits.get("power", []))
                    for key, line in
                    grouped(group, lambda row: (label(row), text(row, "source"))).items()]
            for title, group in grouped(runs, lambda row: text(row, panel)).items()}
        fitted = any(series.fit for lines in panels.values() for series in lines)
        note = "Where three or more sizes allow it, the line is the fit T = c (nx + 1)^(ξ + η)."
        chart = Chart("nx (grid points along a side)", TIME_LABELS[time], panels,
                      note=note if fitted else "")
        pictures.append(chart.picture(joined("Time against size", problem)))
    return pictures


def with_degrees(rows: list[Row]) -> list[Row]:
    """The LSP rows, with the column `degree`. The column `method` keeps the other parameters."""
    found = []
    for row in rows:
        method = text(row, "method").lower()
        degree = re.match(r"lsp:(.*,)?degree=(\d{1,6})(,.*)?$", method)
        if degree:
            others = ((degree[1] or "") + (degree[3] or "")[1:]).strip(",")
            found.append({**row, "degree": int(degree[2]), "method": others or "lsp"})
    return found


def degree_series(label: str, rows: list[Row], time: str, fits: list[Row]) -> Series:
    series = series_of(label, rows, "degree", time)
    fit = fit_of(fits, rows[0], "nx", *FIT_KEYS) or {}
    c1_s, c2, mu, n_opt = (number(fit, column) for column in ("c1_s", "c2", "mu", "n_opt"))
    first, last = series.points[0][0], series.points[-1][0]

    def at(degree: float) -> tuple[float, float]:
        return degree, c1_s * (c2 + degree) / (1 + degree) ** mu

    if c1_s > 0 and c2 + first > 0 and abs(mu) < 20:
        series.fit = [at(place - 1) for place in spread(first + 1, last + 1)]
        series.optimum = at(n_opt) if first <= n_opt <= last else None
        if n_opt >= 0:
            series.remark = f"n_opt = {n_opt:.1f}" + ("" if series.optimum else " (outside)")
    return series


def degree(table: Table) -> list[Picture]:
    rows, time = timed_rows(table)
    pictures = []
    for problem, runs in grouped(with_degrees(rows), problem_family).items():
        label = labeller(runs, "machine", "method", *SETTINGS)
        panels = {}
        for nx, group in grouped(runs, lambda row: text(row, "nx")).items():
            lines = grouped(group, lambda row: (label(row), text(row, "source")))
            if any(len(distinct(line, "degree")) > 2 for line in lines.values()):
                panels[nx and f"nx = {nx}"] = [
                    degree_series(key[0], line, time, table.fits.get("lsp", []))
                    for key, line in lines.items()]
        fitted = any(series.fit for lines in panels.values() for series in lines)
        note = "Smooth curves are the fit T = C1 (C2 + n) / (1 + n)^μ, and a bar marks its n_opt."
        if panels:
            chart = Chart("polynomial degree n", TIME_LABELS[time], panels, x_log=False,
                          note=note if fitted else "")
            pictures.append(chart.picture(joined("LSP time against degree", problem)))
    return pictures
