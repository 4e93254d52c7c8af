"""`simulate`: a saved plan, played over many days."""

from pathlib import Path
from typing import Any

import typer

from ...crowd.scenario import BrokenPlanError, promise_in, set_scenario
from ...crowd.simulation import play
from ...files.disk.setting_files import files_in
from ...files.draft.options import ReadOptions
from ...files.instances import read_instance
from ...files.plans import json_text, read_plan
from ...problem.settings import SettingError
from ...views.common.console import note, tell
from ...views.crowd.documents import simulation_document, write_picture
from ...views.crowd.text import show_simulation
from .outputs import check_figure_name, check_outputs, input_files


def simulate(
    source: str,
    plan: Path,
    flags: dict[str, Any],
    reading: ReadOptions,
    days: int,
    seed: int,
    plot: Path | None,
    as_json: bool,
) -> None:
    stored = read_plan(plan)
    reading = stored.reading.overlay(reading)
    check_figure_name(plot)
    check_outputs([plot], input_files(source, reading, plan, *files_in(flags)))
    try:
        scenario = set_scenario(read_instance(source, reading), promise_in(stored, plan), flags)
    except BrokenPlanError as error:
        tell(f"Error: {error}")
        raise typer.Exit(1) from None
    try:
        simulation = play(scenario, days, seed)
    except SettingError as error:
        raise SettingError(f"--{error.setting}", error.cause) from None
    note(simulation.notices)
    if as_json:
        print(json_text(simulation_document(simulation)), end="")
    else:
        show_simulation(simulation)
    if plot:
        write_picture(simulation, plot)
        tell(f"Wrote {plot}")
