"""The MILP as a file for any other solver."""

import os
import tempfile
from pathlib import Path

from ..problem.errors import InputError
from ..problem.problem import Problem
from .model import build_model
from .network import build_network

_OPTIONS = {".lp": {}, ".mps": {"skip_objective_sense": True}}  # not every reader knows OBJSENSE, and all minimise


def write_model(problem: Problem, path: str | Path) -> None:
    """Write the model in the format that the name's ending gives. A failure leaves an older file as it was."""
    path = Path(path)
    suffix = path.suffix.lower()
    if suffix not in _OPTIONS:
        raise InputError(f"{path}: a model's file name must end in .lp or .mps")
    network = build_network(problem)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".crowdship-") as folder:
            draft = Path(folder, f"model{suffix}")
            options = {"symbolic_solver_labels": True, **_OPTIONS[suffix]}
            build_model(network).write(os.fspath(draft), io_options=options)
            draft.replace(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None
