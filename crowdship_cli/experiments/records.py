"""The record of one run: a plan file, with what the tables need under the key `run`."""

import functools
import json
import os
import platform
from datetime import UTC, datetime
from importlib import metadata
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, ValidationError

from ..files.plans import FORMAT as PLAN_FORMAT
from ..files.plans import json_text, plan_document
from ..problem.errors import InputError
from ..problem.result import Result
from ..version import __version__
from .grid import Run

FORMAT = 1
_LIBRARIES = ("numpy", "numba", "pyomo", "highspy", "gurobipy", "pyvrp")


class Outcome(BaseModel):
    """What came of a run. These are the columns of runs.csv that follow the settings."""

    model_config = ConfigDict(strict=True, allow_inf_nan=False)

    status: Literal["optimal", "feasible", "infeasible", "no_plan", "error"]
    cost: float | None = None
    cost_fixed: float | None = None
    cost_travel: float | None = None
    cost_couriers: float | None = None
    trucks: int | None = None
    trips: int | None = None
    couriers: int | None = None
    periods_used: int | None = None
    mean_wage: float | None = None
    peak_supply: float | None = None
    lower_bound: float | None = None
    gap: float | None = None
    seconds: float | None = None
    version: str
    message: str = ""
    iterations_done: int | None = None


class _RunPart(BaseModel):
    id: str
    outcome: Outcome


class Record(BaseModel):
    """A stored record, without its plan."""

    settings: dict[str, Any]
    run: _RunPart

    @property
    def outcome(self) -> Outcome:
        return self.run.outcome

    @property
    def failed(self) -> bool:
        return self.outcome.status == "error"


class DamagedRecordError(ValueError):
    """The file is not the record of the run that it is named after."""


def record_text(run: Run, result: Result) -> str:
    document = plan_document(result, run.cell.instance.reading.with_paths(lambda path: f"../{path}"))
    measures: dict[str, Any] = {key: document[key] for key in ("status", "lower_bound", "gap", "seconds", "message")}
    if result.plan and result.cost and result.timetable:
        couriers = len(result.plan.couriers)
        measures |= {
            "cost": result.cost.total,
            **{f"cost_{part}": getattr(result.cost, part) for part in ("fixed", "travel", "couriers")},
            "trucks": sum(1 for trips in result.timetable.trucks if trips),
            "trips": sum(map(len, result.timetable.trucks)),
            "couriers": couriers,
            "periods_used": len(result.timetable.hirings),
            "mean_wage": result.cost.couriers / couriers if couriers else None,
        }
    peak, iterations = float(result.problem.pools.max()), result.iterations and int(result.iterations)
    return _with_run(
        document, run, Outcome(**measures, peak_supply=peak, iterations_done=iterations, version=__version__)
    )


def error_text(run: Run, message: str, traceback: str = "") -> str:
    settings = {**run.cell.values, "seed": run.seed}
    document = {
        "format": PLAN_FORMAT,
        "status": "error",
        "message": message,
        "traceback": traceback,
        "settings": settings,
    }
    return _with_run(document, run, Outcome(status="error", message=message, version=__version__))


def parse_record(content: str | bytes, run_id: str, source: str) -> Record:
    try:
        document = json.loads(content)
        version = document["run"]["format"]
    except (ValueError, TypeError, KeyError, RecursionError):
        raise DamagedRecordError from None
    if isinstance(version, int) and version > FORMAT:
        raise InputError(
            f"{source}: the record has format {version}, and this release reads {FORMAT}; upgrade Crowdship"
        )
    try:
        record = Record.model_validate(document)
    except ValidationError:
        raise DamagedRecordError from None
    if record.run.id != run_id or not _agrees_with_plan(record.outcome, document):
        raise DamagedRecordError
    return record


def plan_text(content: bytes) -> str:
    """A record as a plain plan.json, which says nothing of the machine."""
    return json_text({key: value for key, value in json.loads(content).items() if key != "run"})


def _agrees_with_plan(outcome: Outcome, document: dict[str, Any]) -> bool:
    if outcome.status not in ("optimal", "feasible"):
        return outcome.cost is None and outcome.status == document.get("status")
    cost = document.get("cost")
    has_plan = isinstance(document.get("trucks"), list) and isinstance(document.get("couriers"), list)
    return has_plan and outcome.cost is not None and isinstance(cost, dict) and cost.get("total") == outcome.cost


def _with_run(document: dict[str, Any], run: Run, outcome: Outcome) -> str:
    part = {
        "format": FORMAT,
        "id": run.id,
        "seed": run.seed,
        "outcome": outcome.model_dump(),
        "finished": datetime.now(UTC).isoformat(timespec="seconds"),
        "host": platform.node(),
        "slurm_job": os.environ.get("SLURM_JOB_ID"),
        "versions": _versions(),
    }
    return json_text({**document, "run": part})


@functools.cache
def _versions() -> dict[str, str]:
    versions = {"crowdship": __version__, "python": platform.python_version()}
    for library in _LIBRARIES:
        for found in metadata.distributions(name=library):
            versions.setdefault(library, found.version)
    return versions
