"""A fit and a simulation as files: JSON, a picture, and the pools and settings that `solve` reads."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

import yaml

from ...crowd.fit import Fit
from ...crowd.simulation import Simulation
from ...files.disk.writing import all_or_nothing, csv_text, write_atomic
from ...problem.errors import InputError

SETTINGS_FORMAT = 1
_SETTINGS_SUFFIXES = (".yaml", ".yml")
_TABLE_SUFFIXES = (".csv", ".txt", "")


def fit_document(fit: Fit) -> dict[str, Any]:
    log = fit.log
    extent = {"days": log.days, "rows": len(log.day), "share_full": float(log.full.mean())}
    return {"log": log.source, **extent, **_plain_fields(fit)}


def simulation_document(simulation: Simulation) -> dict[str, Any]:
    world = simulation.world.settings.model_dump(include={"delta", "supply_curve", "pool_spread", "backup_cost"})
    document = {"instance": simulation.world.instance.name, **world, **_plain_fields(simulation)}
    for period in document["periods"] if simulation.world.settings.courier_parcels == 1 else ():
        del period["rides"]
    return document


def _plain_fields(result: Fit | Simulation) -> dict[str, Any]:
    def plain(value: Any) -> Any:
        if isinstance(value, tuple):
            return [plain(item) for item in value]
        return asdict(value) if hasattr(value, "__dataclass_fields__") else value

    return {field.name: plain(getattr(result, field.name)) for field in fields(result) if field.repr}


def write_picture(result: Fit | Simulation, path: str | Path) -> None:
    from ..common.drawing import save_figure  # Matplotlib is loaded only if a picture is asked for
    from .fit_figure import fit_figure
    from .simulation_figure import simulation_figure

    save_figure(lambda: fit_figure(result) if isinstance(result, Fit) else simulation_figure(result), path)


def fit_files(paths: Sequence[Path]) -> tuple[list[Path], list[Path]]:
    """The tables of pools and the settings files that these names ask for. Settings need a table to point to."""
    for path in paths:
        if path.suffix.lower() not in (*_SETTINGS_SUFFIXES, *_TABLE_SUFFIXES):
            raise InputError(f"{path}: a fit is saved as .csv, for the pools, or as .yaml, for all of its settings")
    settings = [path for path in paths if path.suffix.lower() in _SETTINGS_SUFFIXES]
    tables = [path for path in paths if path not in settings]
    return tables or [path.with_name(f"{path.stem}-pools.csv") for path in settings[:1]], settings


@all_or_nothing()
def write_fit(fit: Fit, tables: Sequence[Path], settings: Sequence[Path]) -> None:
    """Write the pools and the settings. Each pool has its end, or a gap in the log would get the pool before it."""
    rows = [(_clock(pool.time), _clock(pool.time + fit.period_length), rounded(pool.pool)) for pool in fit.pools]
    for path in tables:
        write_atomic(path, csv_text([("time", "end", "pool"), *rows]))
    for path in settings:
        table = tables[0].resolve()
        with suppress(ValueError):  # on Windows, no relative path leads to another drive
            table = Path(os.path.relpath(table, path.parent.resolve()))
        document = {"format": SETTINGS_FORMAT, **fitted_settings(fit), "supply_file": table.as_posix()}
        text = yaml.safe_dump(document, sort_keys=False, allow_unicode=True)
        write_atomic(path, f"# Fitted to a hiring log. Random turnout needs a backup_cost too: add yours.\n{text}")


def fitted_settings(fit: Fit) -> dict[str, str | float]:
    """The fitted settings other than the pools, rounded to the digits that mean something."""
    return {
        "turnout": "random",
        "delta": fit.delta if "delta" in fit.fixed else rounded(fit.delta),
        "pool_spread": fit.pool_spread if "pool_spread" in fit.fixed else round(fit.pool_spread, 3),
        "period_length": fit.period_length,
    }


def rounded(value: float) -> float:
    return float(f"{value:.5g}")


def _clock(minutes: float) -> str:
    """A time of day, with seconds where there are any."""
    seconds = round(minutes * 60)
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}" + (f":{seconds % 60:02}" if seconds % 60 else "")
