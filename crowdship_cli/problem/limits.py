"""The largest problems that are taken on. Anything larger is refused before memory is allocated for it."""

from typing import Annotated

from pydantic import Field

MAX_CUSTOMERS = 5_000
MAX_DEPOTS = 50
MAX_TRUCK_TYPES = 250
MAX_COURIER_PARCELS = 20
MAX_PERIODS = 10_000
MAX_MAGNITUDE = 1e9
"""The largest coordinate, time, demand or cost. Beyond it, rounding errors outgrow the checker's tolerance."""
MAX_FILE_BYTES = 256 * 2**20
"""The largest file that is read, and the largest workbook once unpacked. A full matrix of MAX_CUSTOMERS fits."""
MAX_TABLE_CELLS = 2_000_000
"""The most filled cells in a table of orders or of pools."""
MAX_COLUMNS = 16_384
"""The most cells in one row of a table: as many as a worksheet has."""

TOLERANCE = 1e-6
"""By how much a time, load or distance may pass its limit: rounding error, and no more."""
WAGE_TOLERANCE = 1e-12
"""By how much a wage may pass its limit, as a share of that limit."""

Positive = Annotated[float, Field(gt=0, le=MAX_MAGNITUDE, allow_inf_nan=False)]
NonNegative = Annotated[float, Field(ge=0, le=MAX_MAGNITUDE, allow_inf_nan=False)]
Count = Annotated[int, Field(ge=1, le=10**15)]
