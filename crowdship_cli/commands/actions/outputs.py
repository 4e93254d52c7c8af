"""The files that a command is asked for: judged before the work starts, and written after it."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ...checker.result import Result
from ...files.catalogue.lookup import find
from ...files.disk.writing import check_writable, replacing
from ...files.draft.options import ReadOptions
from ...files.plans import write_plan
from ...problem.errors import InputError
from ...problem.problem import Problem
from ...views.common.console import tell
from ...views.plan.exports import FIGURE_SUFFIXES, PAGE_SUFFIXES, export_files, write_view

_MODEL_SUFFIXES = (".lp", ".mps")


@dataclass(frozen=True, kw_only=True)
class Outputs:
    plan: Path | None = None
    exports: tuple[Path, ...] = ()
    figure: Path | None = None
    model: Path | None = None

    def check(self, problem: Problem, inputs: Iterable[str | Path]) -> None:
        if self.figure and self.figure.suffix.lower() not in PAGE_SUFFIXES:
            check_figure_name(self.figure)
        if self.model and self.model.suffix.lower() not in _MODEL_SUFFIXES:
            raise InputError(f"{self.model}: a model's file name must end in .lp or .mps")
        exported = [file for path in self.exports for file in export_files(problem, path)]
        check_outputs([self.plan, *exported, self.figure, self.model], inputs)

    def save_model(self, problem: Problem) -> None:
        if self.model:
            from ...methods.exact.user_constraints import write_model
            from ...methods.registry import admit_to_model

            admit_to_model(problem)
            with replacing(self.model) as draft:
                write_model(problem, draft)
            tell(f"Wrote {self.model}")

    def save(self, result: Result, reading: ReadOptions) -> tuple[list[str], list[str]]:
        """Write all that can be written. Returns what to tell the user, and what went wrong."""
        asked = [path for path in (self.plan, *self.exports, self.figure) if path]
        if not result.plan:
            return [f"There is no plan, so {path} was not written." for path in asked], []
        messages, failures = [], []
        for path in asked:
            try:
                write_plan(result, path, reading) if path is self.plan else write_view(result, path)
                messages.append(f"Wrote {path}")
            except InputError as error:
                failures.append(str(error))
        return messages, failures


def check_figure_name(path: Path | None) -> None:
    if path and path.suffix.lower() not in FIGURE_SUFFIXES:
        raise InputError(f"{path}: a figure's name must end in .png, .svg, .pdf or .jpg")


def check_outputs(paths: Iterable[Path | None], inputs: Iterable[str | Path]) -> None:
    """Refuse a file that cannot be written, or that would take the place of an input or of another output."""
    taken = {os.path.realpath(path): "an input" for path in inputs}
    for path in filter(None, paths):
        check_writable(path)
        if role := taken.get(os.path.realpath(path)):
            raise InputError(f"{path}: is {role} of this command, and would be overwritten; choose another name")
        taken[os.path.realpath(path)] = "already an output"


def input_files(instance: str, reading: ReadOptions, *others: str | Path | None) -> list[str | Path]:
    return [path for path in (find(instance), reading.distance_file, reading.time_file, *others) if path]
