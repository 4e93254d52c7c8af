"""From a path or a name to an instance."""

from pathlib import Path

import numpy as np

from ..problem.instance import Instance
from .locating import locate
from .reading import ReadOptions
from .solomon import read_solomon, solomon_header
from .text import read_text
from .vrplib import is_vrplib, read_vrplib


def read_instance(source: str | Path, options: ReadOptions | None = None) -> Instance:
    """Read a Solomon or VRPLIB file, by its path or its name."""
    path = locate(source)
    text = read_text(path)
    draft = (
        read_vrplib(text, str(path)) if is_vrplib(text) else read_solomon(text, str(path), solomon_header(text) or [])
    )
    places = draft.places
    return Instance(
        name=path.stem,
        labels=tuple(place.label for place in places),
        coordinates=np.array([place.position for place in places]) if places[0].position else None,
        demand=np.array([place.demand for place in places]),
        ready=np.array([place.ready or 0.0 for place in places]),
        due=np.array([place.due for place in places]),
        service=np.array([place.service for place in places]),
        capacity=draft.capacity,
        distances=draft.distances,
        rounding=draft.rounding,
    )
