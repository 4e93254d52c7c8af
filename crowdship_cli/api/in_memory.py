"""Instances, DataFrames and functions in an experiment, which needs each of them in a file."""

import datetime
import inspect
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from ..experiments.config.definition import InstanceEntry, file_name
from ..files.draft.options import ReadOptions
from ..files.instance_writer import write_instance
from ..files.yaml.settings_file import SettingsFile, read_settings_file
from ..problem.errors import InputError
from ..problem.instance import Instance
from .arguments import fleet_rows, from_table, is_table


class InMemoryInputs:
    def __init__(self, scratch: Path) -> None:
        self.held: dict[str, Callable[[ReadOptions], InstanceEntry]] = {}
        self._scratch = scratch
        self._names: Counter[str] = Counter()

    def named(self, value: Any) -> Any:
        """A copy of a config's value, with a name in place of each instance, DataFrame and function."""
        if isinstance(value, Instance) or is_table(value):
            name = f"<instance {len(self.held) + 1}>"
            self.held[name] = partial(self._entry, value)
            return name
        if isinstance(value, Mapping):
            return {key: self.named(fleet_rows(item) if key == "fleet" else item) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return [self.named(item) for item in value]
        if isinstance(value, datetime.date | datetime.time):
            return value.isoformat()[:10]
        return _method_name(value) if callable(value) else value

    def _entry(self, source: Any, reading: ReadOptions) -> InstanceEntry:
        """Save an instance or DataFrame to a file that the config can name. Reading options act only on a DataFrame."""
        instance = source if isinstance(source, Instance) else from_table(source, reading)
        path = Path(tempfile.mkdtemp(dir=self._scratch), f"{file_name(instance.name)}.csv")
        rest = read_settings_file(beside) if (beside := write_instance(instance, path)) else SettingsFile()
        self._names[instance.name] += 1
        label = instance.name + (f"-{count}" if (count := self._names[instance.name]) > 1 else "")
        return InstanceEntry(source=str(path), label=label, reading=rest.reading, settings=rest.settings)


def _method_name(function: Callable[..., Any]) -> str:
    """The name by which workers, and whoever repeats the experiment, can find a function again."""
    if not inspect.isfunction(function):
        raise InputError(
            f"a method in an experiment must be a plain function, not a {type(function).__name__}; "
            'its parameters are given as in {"method": function, "options": {"alpha": 1}}'
        )
    name, module = function.__qualname__, sys.modules.get(function.__module__)
    file = getattr(module, "__file__", None)
    if function.__module__ == "__main__" or not file or getattr(module, name, None) is not function:
        raise InputError(
            f"the method {function.__name__} must stand at the top level of a file of its own to run in an experiment; "
            f'in a notebook, begin its cell with `%%writefile mine.py` and give "mine.py:{function.__name__}"'
        )
    return f"{function.__module__ if '.' in function.__module__ or not file.endswith('.py') else file}:{name}"
