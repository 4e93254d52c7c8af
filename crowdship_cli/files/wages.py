"""The wages that a plan file lists. `check` works them out afresh, but a simulation posts them as they stand."""

import json
from pathlib import Path
from typing import Annotated

from pydantic import BaseModel, Field, ValidationError

from ..problem.errors import InputError, cause_of
from ..problem.limits import MAX_MAGNITUDE
from .disk.text import read_text


class _Posting(BaseModel):
    period: int
    wage: Annotated[float, Field(ge=0, le=MAX_MAGNITUDE, allow_inf_nan=False, strict=True)] | None = None


class _Postings(BaseModel):
    wages: list[_Posting] | None = None
    couriers: list[_Posting]


def listed_wages(path: str | Path) -> dict[int, float]:
    """Read each period's wage from a valid plan file: from its list `wages`, or else from beside each courier."""
    try:
        postings = _Postings.model_validate(json.loads(read_text(path)))
    except ValidationError as error:
        first = error.errors()[0]
        place = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in first["loc"]).lstrip(".")
        cause = "is missing" if first["type"] == "missing" else cause_of(first).partition(" or instance")[0]
        raise InputError(f"{path}: {place}: {cause}") from None
    key, listed = ("wages", postings.wages) if postings.wages else ("couriers", postings.couriers)
    wages: dict[int, float] = {}
    for position, posting in enumerate(listed):
        if posting.wage is not None and wages.setdefault(posting.period, posting.wage) != posting.wage:
            raise InputError(
                f"{path}: {key}[{position}]: period {posting.period} has the wages {wages[posting.period]:g} and "
                f"{posting.wage:g}, but a period posts one"
            )
    return wages
