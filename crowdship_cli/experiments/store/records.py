"""The record of one run: a plan file, with what the tables need under the key `run`."""

import functools
import json
import os
import platform
import re
from dataclasses import asdict
from datetime import UTC, datetime
from importlib import metadata
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, ValidationError, field_validator, model_validator

from ...checker.result import Result
from ...checker.timetable import counts_text
from ...files.plans import FORMAT as PLAN_FORMAT
from ...files.plans import json_text, plan_document
from ...host.machine import describe_machine
from ...host.text import plain
from ...problem.errors import InputError
from ...problem.settings import Settings
from ...version import __version__
from ..config.grid import Run

FORMAT = 1
_LONGEST_MESSAGE = 2000
_SURROGATE = re.compile(r"(\\\\|\\ud[89ab]..\\ud[c-f]..)|\\ud[89a-f]..")
"""In JSON text: an escaped backslash or a surrogate pair, which stay; or a lone surrogate, which readers refuse."""
_LIBRARIES = ("numpy", "numba", "pyomo", "highspy", "gurobipy", "pyvrp")


class RunOutcome(BaseModel):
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
    cost_time: float | None = None
    cost_unserved: float | None = None
    unserved: int | None = None
    stranded: float | None = None
    """Rides that are expected to find no courier."""
    courier_parcels_carried: int | None = None
    trucks_by_type: str = ""
    depots_used: int | None = None
    breaks: int | None = None
    collected: float | None = None
    decisions: int | None = None
    longest_decision: float | None = None
    """In seconds. Only a method that plays the day has these two."""

    @model_validator(mode="after")
    def _none_in_older_plans(self) -> Self:
        """A record that lacks these measures was made under rules that allowed none of them."""
        if self.cost is not None:
            self.cost_time, self.cost_unserved = self.cost_time or 0.0, self.cost_unserved or 0.0
            self.unserved, self.stranded = self.unserved or 0, self.stranded or 0.0
            self.breaks, self.collected = self.breaks or 0, self.collected or 0.0
            if self.courier_parcels_carried is None:
                self.courier_parcels_carried = self.couriers
            if self.depots_used is None:
                self.depots_used = 1 if self.trucks or self.couriers else 0
        return self


class _RunPart(BaseModel):
    format: int = FORMAT
    id: str
    outcome: RunOutcome
    host: str = ""
    machine: str = ""
    versions: dict[str, str] = {}


class Record(BaseModel):
    """A stored record, without its plan."""

    settings: dict[str, Any]
    run: _RunPart
    history: list[tuple[float, float]] = []
    wages: list[dict[str, Any]] = []

    @field_validator("settings")
    @classmethod
    def _without_options(cls, settings: dict[str, Any]) -> dict[str, Any]:
        """Drop the options: a built-in method reads none, so one record of it serves the cells of every value."""
        return {name: value for name, value in settings.items() if name != "options"}

    @property
    def outcome(self) -> RunOutcome:
        return self.run.outcome

    @property
    def failed(self) -> bool:
        return self.outcome.status == "error"


class _Stored(Record):
    """A record as it lies on disk. Its trips must be valid JSON but are not unpacked, so it is quick to read."""

    status: str
    cost: dict[str, float] | None = None

    @property
    def agrees_with_its_plan(self) -> bool:
        has_plan = self.status in ("optimal", "feasible")
        total = self.cost.get("total") if self.cost else None
        return (self.status, total) == (self.outcome.status, self.outcome.cost) and has_plan == (total is not None)


class DamagedRecordError(ValueError):
    """The file is not the record of the run that it is named after."""


def record_text(run: Run, result: Result) -> str:
    document = plan_document(result, run.cell.instance.reading.with_paths(lambda path: f"../{path}"))
    measures: dict[str, Any] = {key: document[key] for key in ("status", "lower_bound", "gap", "seconds", "message")}
    if result.plan and result.cost and result.timetable:
        couriers = len(result.plan.couriers)
        wages = sum(hiring.couriers * hiring.wage for hiring in result.timetable.hirings)
        measures |= {
            "cost": result.cost.total,
            **{f"cost_{part}": value for part, value in asdict(result.cost).items()},
            "trucks": sum(1 for trips in result.timetable.trucks if trips),
            "trips": sum(map(len, result.timetable.trucks)),
            "couriers": couriers,
            "courier_parcels_carried": result.timetable.courier_parcels,
            "trucks_by_type": plain(counts_text(result.timetable.trucks_by_type(result.problem))),
            "depots_used": result.timetable.depots_used(result.problem),
            "breaks": len(result.timetable.breaks),
            "collected": result.timetable.collected,
            "unserved": len(result.plan.unserved),
            "stranded": sum((hiring.stranded for hiring in result.timetable.hirings), 0.0),
            "periods_used": len(result.timetable.hirings),
            "mean_wage": wages / couriers if couriers else None,
        }
    if result.decisions:
        measures |= {"decisions": len(result.decisions), "longest_decision": max(result.decisions)}
    peak, iterations = float(result.problem.pools.max()), result.iterations and int(result.iterations)
    measures["message"] = _short(measures["message"])
    return _with_run(
        document, run, RunOutcome(**measures, peak_supply=peak, iterations_done=iterations, version=__version__)
    )


def error_text(run: Run, message: str, traceback: str = "") -> str:
    settings = {name: run.cell.values[name] for name in Settings.model_fields} | {"seed": run.seed}
    document = {
        "format": PLAN_FORMAT,
        "status": "error",
        "message": message,
        "traceback": traceback,
        "settings": settings,
    }
    return _with_run(document, run, RunOutcome(status="error", message=_short(message), version=__version__))


def parse_record(content: str | bytes, run_id: str, source: str) -> Record:
    try:
        record = _Stored.model_validate_json(content)
    except ValidationError:
        record = None
    if (version := record.run.format if record else _format_of(content)) > FORMAT:
        raise InputError(f"{source}: the record has format {version}, and this release reads {FORMAT}; upgrade it")
    if record is None or record.run.id != run_id or not record.agrees_with_its_plan:
        raise DamagedRecordError
    return record


def plan_text(content: bytes) -> str | bytes:
    """A record as a plain plan.json, which says nothing of the machine."""
    plan, found, rest = content.rpartition(b',\n "run": ')
    if found and rest.count(b"\n") == 2:  # laid out as it was written, with `run` on the last line
        return plan + b"\n}\n"
    return json_text({key: value for key, value in json.loads(content).items() if key != "run"})


def _format_of(content: str | bytes) -> int:
    try:
        return int(json.loads(content)["run"]["format"])
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
        return FORMAT


def _with_run(document: dict[str, Any], run: Run, outcome: RunOutcome) -> str:
    part = {
        "format": FORMAT,
        "id": run.id,
        "seed": run.seed,
        "outcome": outcome.model_dump(),
        "finished": datetime.now(UTC).isoformat(timespec="seconds"),
        "host": platform.node(),
        "machine": describe_machine(),
        "slurm_job": os.environ.get("SLURM_JOB_ID"),
        "versions": _versions(),
    }
    return _SURROGATE.sub(lambda found: found[1] or r"\ufffd", json_text({**document, "run": part}))


def _short(message: str) -> str:
    """A method's message as a cell of runs.csv can hold it. The record's own `message` stays whole."""
    return plain(message[:_LONGEST_MESSAGE]) + "…" * (len(message) > _LONGEST_MESSAGE)


@functools.cache
def _versions() -> dict[str, str]:
    versions = {"crowdship": __version__, "python": platform.python_version()}
    for library in _LIBRARIES:
        for found in metadata.distributions(name=library):
            versions.setdefault(library, found.version)
    return versions
