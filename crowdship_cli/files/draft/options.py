"""Options that say how to read an instance, declared once for flags, configs and stored plans."""

import datetime
from collections.abc import Callable
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, field_validator

TimeUnit = Literal["seconds", "minutes", "hours", "days"]


class ReadOptions(BaseModel):
    """How to read a table, wherever an instance is named."""

    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True)

    column: dict[str, str] = Field(default={}, description="The header of a field's column, as in demand=Weight.")
    where: tuple[str, ...] = Field(default=(), description="The rows to plan, as in Status=open,paid or Status!=void.")
    date: str | None = Field(default=None, description="The delivery date to plan, as in 2026-03-02.")
    show: tuple[str, ...] = Field(default=(), description="Columns for drivers and couriers to see, as in Totes,Cash.")
    coordinates: Literal["xy", "lonlat", "latlon"] | None = Field(default=None, description="What x and y hold.")
    depot: str | None = Field(default=None, description="The depot: a row's label, or a position X,Y or LON,LAT.")
    depot_hours: str | None = Field(default=None, description="When the depot is open, as in 8:00-18:00 or 0-600.")
    distance_file: str | None = Field(default=None, description="A matrix of road distances, in km.")
    time_file: str | None = Field(default=None, description="A matrix of the trucks' travel times, in minutes.")
    distance_unit: Literal["km", "m", "miles"] | None = Field(default=None, description="The distance file's unit.")
    time_file_unit: TimeUnit | None = Field(default=None, description="The time file's unit.")
    distance_column: str | None = Field(default=None, description="The distances' column, in a list of pairs.")
    time_column: str | None = Field(default=None, description="The travel times' column, in a list of pairs.")
    sheet: str | None = Field(default=None, description="The sheet of a workbook that holds the orders.")
    time_unit: Literal[TimeUnit, "clock"] | None = Field(
        default=None, description="The unit of windows that are plain numbers; clock reads 9.30 as 09:30."
    )
    time_zone: str | None = Field(default=None, description="The local time zone, as in Europe/Berlin.")
    decimal: Literal["point", "comma"] | None = Field(default=None, description="The decimal mark in numbers.")
    encoding: str | None = Field(default=None, description="The encoding of text that is not Unicode, as in cp1251.")

    @field_validator("where", "show", mode="before")
    @classmethod
    def _one_or_several(cls, value: Any) -> Any:
        return (value,) if isinstance(value, str) else value

    @field_validator("date", mode="before")
    @classmethod
    def _as_text(cls, value: Any) -> Any:
        return value.isoformat()[:10] if isinstance(value, datetime.date) else value

    def overlay(self, other: Self) -> Self:
        """These options under those that `other` gives. Columns are overridden one by one."""
        given = other.model_dump(exclude_defaults=True)
        return self.model_copy(update={**given, "column": {**self.column, **other.column}})

    def with_paths(self, change: Callable[[str], str]) -> Self:
        """These options, with `change` applied to the path of each matrix file."""
        paths = {"distance_file": self.distance_file, "time_file": self.time_file}
        return self.model_copy(update={name: change(path) for name, path in paths.items() if path})
