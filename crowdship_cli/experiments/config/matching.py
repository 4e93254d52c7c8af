"""Which runs a published or reference figure stands beside: only those that solve its own problem."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from ...problem.settings import PROBLEM_SETTINGS, Settings
from .definition import Config, Figures, Layer
from .grid import Cell, cells_of
from .ineffective_sweeps import is_for_couriers
from .published import is_condition

_OF_THE_PROBLEM = PROBLEM_SETTINGS | {"constraints"}
_CLASSIC = {"crowd": False, "fixed_cost": 0, "distance_cost": 1}


def figures_for(figures: Figures | None, cells: Iterable[Cell]) -> list[dict[str, float]]:
    """For each cell, the figures of the rows that are about it. A row with more conditions beats one with fewer."""
    rows = _by_instance(figures)
    return [
        {
            measure: number
            for row in rows[cell.instance.label.lower()]
            if not _unmet(row, cell)
            for measure, number in row.items()
            if not is_condition(measure)
        }
        for cell in cells
    ]


def pinned(figures: Figures | None, written: Config, cells: list[Cell]) -> Figures | None:
    """The figures, each row with a condition for every setting in which a run's problem differs from its own.

    `written` is the config before any flag. The conditions are frozen with the rows, and hold under later flags too.
    """
    if not figures:
        return None
    meant, actual = _cells_by_instance(cells_of(written)), _cells_by_instance(cells)
    rows: dict[str, dict[str, Any]] = {}
    for instance, own in _by_instance(figures).items():
        for row in own:
            if runs := [cell for cell in actual[instance] if "method" not in _unmet(row, cell)]:
                problem = _problem_of(row, figures.settings, written, meant[instance])
                row = row | {name: value for name, value in problem.items() if any(_differ(runs, name, value))}
            about = repr(sorted((name, value) for name, value in row.items() if is_condition(name))).lower()
            rows[about] = rows.get(about, {}) | row
    return replace(figures, rows=tuple(rows.values()), settings=None)


def unmatched_figures(config: Config, cells: list[Cell]) -> Iterator[str]:
    """Notices of the figures that are left out, and why."""
    for key, figures in (("reference", config.reference), ("paper", config.paper)):
        rows, misses = _by_instance(figures), []
        for cell in cells if figures else ():
            unmet = [names for row in rows[cell.instance.label.lower()] if "method" not in (names := _unmet(row, cell))]
            if unmet and all(unmet):
                misses.append(min(unmet, key=len))
        if settings := ", ".join(dict.fromkeys(name for names in misses for name in names)):
            yield (
                f"`{key}` has no figure for {len(misses):,} of the {len(cells):,} rows of the results, "
                f"since its problem differs from theirs in {settings}."
            )
        elif figures and not any(figures_for(figures, cells)):
            yield f"No row of `{key}` is about any of these runs."


def unclassic_runs(cells: list[Cell]) -> Iterator[str]:
    """A notice where the costs of .sol files, which do not state their problem, meet runs of another kind."""
    if names := [name for name, value in _CLASSIC.items() if all(_differ(cells, name, value))]:
        yield (
            f"A .sol file's cost is usually a distance, driven by trucks alone, but these runs differ from that in "
            f"{', '.join(names)}. The classic problem has crowd false, fixed_cost 0 and distance_cost 1."
        )


def _problem_of(row: dict[str, Any], stated: Layer | None, written: Config, cells: list[Cell]) -> Layer:
    """The settings that a row's problem has besides the row's own conditions, as far as they bear on its cost.

    They are those that its file states. Or else they are those on which the config's runs for this row agree, and
    for the rest the config's fixed ones.
    """
    instance = cells[0].instance
    fixed = Settings().overlay(written.settings).overlay(instance.settings)
    problem = Cell(instance, "", {}, fixed if stated is None else Settings().overlay(stated), ()).values
    if stated is None and (own := [cell for cell in cells if not _unmet(row, cell)]):
        problem |= {name: value for name, value in own[0].values.items() if not any(_differ(own, name, value))}
    problem |= row
    idle = {"backup_cost", "pool_spread"} if problem["turnout"] == "exact" else set()
    idle |= {"supply_total", "supply_shape"} if problem["sigma"] is None else set()
    names = (name for name in Settings.model_fields if name in _OF_THE_PROBLEM - idle and name not in row)
    return {name: problem[name] for name in names if problem["crowd"] or not is_for_couriers(name)}


def _differ(cells: list[Cell], name: str, value: Any) -> Iterator[bool]:
    return (cell.values.get(name) != value for cell in cells)


def _unmet(row: dict[str, Any], cell: Cell) -> list[str]:
    """The conditions of a row that a cell does not meet."""
    when = {key: value.split("+") if key == "method" else [value] for key, value in row.items() if is_condition(key)}
    return [key for key, values in when.items() if not cell.meets_all({key: values})]


def _by_instance(figures: Figures | None) -> dict[str, list[dict[str, Any]]]:
    """The rows of each instance, those with the fewest conditions first."""
    found = defaultdict(list)
    for row in sorted(figures.rows if figures else (), key=lambda row: sum(map(is_condition, row))):
        found[row["instance"].lower()].append(row)
    return found


def _cells_by_instance(cells: list[Cell]) -> dict[str, list[Cell]]:
    found = defaultdict(list)
    for cell in cells:
        found[cell.instance.label.lower()].append(cell)
    return found
