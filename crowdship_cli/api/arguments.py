"""Converting the arguments of the Python interface to the package's own types. A wrong type is refused by name."""

import os
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from pydantic import ValidationError

from ..checker.result import Result
from ..files.draft.options import ReadOptions
from ..files.instances import parse_instance, read_instance
from ..files.yaml.settings_file import SettingsFile, read_settings_files
from ..problem.errors import InputError, cause_of
from ..problem.fleet import FleetError, FleetRow
from ..problem.instance import Instance
from ..problem.plan import Plan
from ..problem.settings import ALIASES, flattened

if TYPE_CHECKING:
    from pandas import DataFrame

Pathish: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = "Instance | Pathish | DataFrame"


@dataclass(frozen=True)
class Keywords:
    """A function's keywords, sorted into settings and reading options. They override those of `settings=FILE`."""

    own_settings: dict[str, Any]
    own_reading: ReadOptions
    paths: list[Path]
    file: SettingsFile

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> "Keywords":
        given: dict[str, Any] = {}
        for spelling, value in keywords.items():
            if (name := ALIASES.get(spelling, spelling)) in given:
                raise InputError(f"{name}: is given twice, since {spelling} is another name for it")
            given[name] = config_value(fleet_rows(value) if name == "fleet" else value)
        file = given.pop("settings", None)
        files = [] if file is None else file if isinstance(file, list) else [file]
        paths = [path_of("settings", each, "the path of a settings file, or a list of those") for each in files]
        reading = reading_of({name: given.pop(name) for name in given.keys() & ReadOptions.model_fields})
        return cls(flattened(given), reading, paths, read_settings_files(paths))

    def settings(self, from_the_file: Collection[str] | None = None) -> dict[str, Any]:
        return self.file.under(self.own_settings, from_the_file)

    @contextmanager
    def naming_the_file(self) -> Iterator[None]:
        """Lead a fault in a fleet by its row's place in the settings file, if the fleet came from there."""
        try:
            yield
        except FleetError as error:
            raise error.at(() if "fleet" in self.own_settings else self.file.fleet_rows) from None

    def instance(self, source: Source, defaults: ReadOptions | None = None) -> Instance:
        if isinstance(source, Instance):
            for name in self.own_reading.model_dump(exclude_defaults=True):
                raise InputError(f"{name}: is a reading option, but the instance is read already; give it to `read`")
            return source
        reading = (defaults or ReadOptions()).overlay(self.file.reading).overlay(self.own_reading)
        if is_table(source):
            return from_table(source, reading)
        path_of("instance", source, "an Instance, a path, a name or a DataFrame")
        return read_instance(os.fspath(source), reading)


def is_table(value: object) -> bool:
    return hasattr(value, "to_csv") and hasattr(value, "columns")


def fleet_rows(fleet: Any) -> Any:
    """A fleet that is given as a DataFrame, or as the rows of an instance's, as a list of mappings."""
    if is_table(fleet):
        fleet = (fleet.reset_index() if fleet.index.name else fleet).to_dict("records")
        return [{column: cell for column, cell in row.items() if str(cell) not in ("nan", "<NA>")} for row in fleet]
    if isinstance(fleet, list | tuple):
        return [row.model_dump() if isinstance(row, FleetRow) else fleet_rows(row) for row in fleet]
    return fleet


def path_of(name: str, value: object, wanted: str = "a path") -> Path:
    if not isinstance(value, str | os.PathLike):
        raise wrong_type(name, value, wanted)
    return Path(value)


def plan_of(result: Result) -> Plan:
    if result.plan is None:
        raise InputError(f"the result holds no plan, since its status is {result.status}: {result.message}")
    return result.plan


def config_value(value: Any) -> Any:
    """Paths, ranges and NumPy's values in the form that a config would have them."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return {key: config_value(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [config_value(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


def reading_of(options: Mapping[str, Any]) -> ReadOptions:
    try:
        return ReadOptions.model_validate(options)
    except ValidationError as error:
        first = error.errors()[0]
        cause = "no such reading option" if first["type"] == "extra_forbidden" else cause_of(first)
        raise InputError(f"{first['loc'][0]}: {cause}") from None


def wrong_type(name: str, value: object, wanted: str) -> TypeError:
    return TypeError(f"{name}: must be {wanted}, not {type(value).__name__}")


def from_table(table: Any, reading: ReadOptions) -> Instance:
    """Read a DataFrame as a CSV file, so that both are judged alike. An index that is named or is text is a column."""
    table = table.reset_index() if any(table.index.names) else table.copy()
    if table.index.inferred_type == "string":
        table.insert(0, "id" if "id" not in map(str.lower, map(str, table.columns)) else "index", table.index)
    for place in range(table.shape[1]):
        if table.dtypes.iloc[place].kind == "m":  # a duration, which pandas would write as "0 days 00:10:00"
            table.isetitem(place, table.iloc[:, place].dt.total_seconds().map(_duration, na_action="ignore"))
    content, stated = as_csv(table, reading, index=False)
    return parse_instance(content, Path("table"), stated)


def as_csv(table: Any, reading: ReadOptions, index: bool) -> tuple[bytes, ReadOptions]:
    """A DataFrame as a file's content, and the options that read it."""
    text = table.to_csv(index=index, lineterminator="\n", decimal="," if reading.decimal == "comma" else ".")
    stated = ReadOptions(decimal="point").overlay(reading).model_copy(update={"encoding": None})
    return text.encode(errors="replace"), stated


def _duration(seconds: float) -> str:
    minutes, rest = divmod(round(abs(seconds)), 60)
    return f"{'-' if seconds < 0 else ''}{minutes // 60}:{minutes % 60:02}:{rest:02}"
