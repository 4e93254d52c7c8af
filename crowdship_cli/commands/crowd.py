"""The flags of `fit` and `simulate`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..files.draft.options import ReadOptions
from ..problem.settings import PROBLEM_GROUPS
from . import options
from .options import InstanceArgument, JsonFlag, flag_group, option, with_reading, with_settings
from .plans import OUTPUT, PlanArgument

_KNOWN = {
    "delta": Annotated[str | None, option("Fix the sensitivity δ, and fit only the pools and their spread.")],
    "pool_spread": Annotated[str | None, option("Fix the spread of the pools from day to day.")],
    "period_length": Annotated[str | None, option("Minutes in a period. Default: the spacing of the log's times.")],
}
_LOG_READING = {
    "column": Annotated[
        list[str] | None,
        option("The header of date, time, wage, wanted, hired or end, as in wage=Fee.", "FIELD=HEADER", "Reading"),
    ],
    "sheet": Annotated[str | None, option("The sheet of a workbook that holds the log.", "NAME", "Reading")],
    "time_unit": Annotated[str | None, option("The unit of plain times, such as hours.", "NAME", "Reading")],
    **{name: options.reading_option(name) for name in ("decimal", "encoding")},
}


@flag_group("reading", _LOG_READING, options.read_options)
@flag_group("known", _KNOWN, options.validated_settings)
def fit(
    log: Annotated[
        str,
        typer.Argument(
            metavar="LOG", help="A table of date, time, wage, wanted and hired, or the generated city-60-log."
        ),
    ],
    known: dict[str, Any],
    reading: ReadOptions,
    out: Annotated[
        list[Path] | None,
        option("Save the pools as .csv, for --supply-file, or the whole fit as .yaml, for --settings.", "FILE", OUTPUT),
    ] = None,
    plot: Annotated[
        Path | None, option("Draw the fitted curve and the pools: .png, .svg or .pdf.", "FILE", OUTPUT)
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Estimate δ, the pools and their spread from a log of past hiring."""
    from .actions import fit as action

    action.fit(log, known, reading, out or [], plot, as_json)


@with_settings(PROBLEM_GROUPS)
@with_reading
def simulate(
    instance: InstanceArgument,
    plan: PlanArgument,
    flags: dict[str, Any],
    reading: ReadOptions,
    days: Annotated[int, option("Days to play. Default: 10,000.")] = 10_000,
    seed: Annotated[int, option("Seed of the random days. Default: 1.")] = 1,
    plot: Annotated[Path | None, option("Draw the days' costs: .png, .svg or .pdf.", "FILE", OUTPUT)] = None,
    as_json: JsonFlag = False,
) -> None:
    """Show what a plan will really cost when couriers come at random.

    The plan keeps its routes and its wages. Settings come from the plan, and flags such as --delta, --supply and
    --pool-spread change the world that it meets. A plan made for exact turnout needs --backup-cost.
    """
    from .actions import simulate as action

    action.simulate(instance, plan, flags, reading, days, seed, plot, as_json)
