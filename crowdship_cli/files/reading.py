"""Options that say how to read an instance, declared once for flags, configs and stored plans."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field


class ReadOptions(BaseModel):
    """How to read a table, wherever an instance is named."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    column: dict[str, str] = Field(default={}, description="The header of a field's column.")
    coordinates: Literal["xy", "lonlat", "latlon"] | None = Field(default=None, description="What x and y hold.")
    depot: str | None = Field(default=None, description="The depot: a row's label, or a position X,Y or LON,LAT.")
    distance_file: str | None = Field(default=None, description="A matrix of road distances, in km.")
    time_file: str | None = Field(default=None, description="A matrix of the trucks' travel times, in minutes.")
