"""`fit`: from a hiring log to the settings of the crowd."""

from pathlib import Path
from typing import Any

from ...crowd.fit import fit_log
from ...files.draft.options import ReadOptions
from ...files.hiring.reader import find_log, read_log
from ...files.plans import json_text
from ...views.common.console import note, tell
from ...views.crowd.documents import fit_document, fit_files, fitted_settings, write_fit, write_picture
from ...views.crowd.text import show_fit
from .outputs import check_figure_name, check_outputs


def fit(
    source: str, known: dict[str, Any], reading: ReadOptions, out: list[Path], plot: Path | None, as_json: bool
) -> None:
    tables, settings = fit_files(out)
    check_figure_name(plot)
    check_outputs([*tables, *settings, plot], [find_log(source)])
    log = read_log(source, reading, known.get("period_length"))
    note(log.notices)
    found = fit_log(log, known.get("delta"), known.get("pool_spread"))
    note(notice for notice in found.notices if notice not in log.notices)

    write_fit(found, tables, settings)
    if plot:
        write_picture(found, plot)
    for path in filter(None, [*tables, *settings, plot]):
        tell(f"Wrote {path}")
    if as_json:
        print(json_text(fit_document(found)), end="")
    else:
        show_fit(found, fitted_settings(found), next(iter(tables), None), next(iter(settings), None))
