"""Predicted times against published ones."""
from __future__ import annotations

from .chart import Chart, series_of
from .rows import SETTINGS, Row, Table, converged, grouped, joined, method_family, positive, text
from .sheet import Picture

QUANTITIES = {"setup_s": "set-up", "iterate_s": "iteration", "total_s": "total"}


def paired(rows: list[Row]) -> list[Row]:
    """Result rows that mix sources, in the form of `chime validate --show rows`."""
    pairs: list[Row] = []
    for runs in grouped(filter(converged, rows), lambda row: tuple(
            text(row, column) for column in ("problem", "nx", "method", "machine"))).values():
        sources = grouped(runs, lambda row: text(row, "source"))
        for paper in sources.get("published", []):
            ours = [row for row in sources.get("predicted", [])
                    if all(text(paper, column) in ("", text(row, column)) or not text(row, column)
                           for column in SETTINGS)]
            times = [time for time in QUANTITIES if ours and positive([paper], time)]
            pairs += [{**paper, "quantity": QUANTITIES[time], "published_s": paper[time],
                       "predicted_s": ours[0].get(time)}
                      for time in times if time != "total_s" or "iterate_s" not in times]
    return pairs


def pictures(table: Table) -> list[Picture]:
    pairs = positive(table.rows + paired(table.rows), "published_s", "predicted_s")
    panels = {}
    for (machine, quantity), rows in grouped(
            pairs, lambda row: (text(row, "machine"), text(row, "quantity"))).items():
        families = grouped(rows, method_family)
        panels[joined(machine, quantity)] = [
            series_of(name, [{**row, "source": None} for row in family],
                      "published_s", "predicted_s") for name, family in families.items()]
    chart = Chart("published time (s)", "predicted time (s)", panels, diagonal=True,
                  note="On the line, the prediction is exact. In the band, it is within 20%.")
    return [chart.picture("Predicted against published")] if panels else []
