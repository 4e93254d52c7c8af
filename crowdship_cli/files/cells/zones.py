"""Time zones: by name, by the offsets of a file's stamps, and the moment at which one changes its clocks."""

import difflib
import re
from collections import Counter
from collections.abc import Collection
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, available_timezones

from ...problem.errors import InputError
from .numerals import quoted

_MINUTE = timedelta(minutes=1)


def zone_named(name: str) -> tzinfo:
    """Find the zone that --time-zone names, in any letter case: Europe/Berlin, UTC, or an offset such as +02:00."""
    wanted = name.strip().lower().replace(" ", "_")
    if fixed := re.fullmatch("(?:utc|gmt)?([+-](?:0?[0-9]|1[0-4])(?::?[0-5][0-9])?)?|z", wanted or "?"):
        return timezone(minutes_ahead(fixed[1] or "") * _MINUTE)
    names = {known.lower(): known for known in sorted(available_timezones())}
    if wanted in names:
        return ZoneInfo(names[wanted])
    cities = {known.rpartition("/")[2]: full for known, full in names.items()}
    nearest = difflib.get_close_matches(wanted.rpartition("/")[2], cities, n=1, cutoff=0.75)
    hint = f"did you mean {cities[nearest[0]]}?" if nearest else "name one such as Europe/Berlin or America/New_York"
    raise InputError(f"--time-zone: there is no zone {quoted(name)}; {hint}")


def minutes_ahead(zone: str) -> int:
    """Return the offset from UTC of a stamp's zone, such as +02:00, -0500, +02 or Z."""
    digits = re.sub("[^0-9]", "", zone)
    hours, minutes = (digits, "") if len(digits) < 3 else (digits[:-2], digits[-2:])
    return (int(hours or 0) * 60 + int(minutes or 0)) * (-1 if zone.startswith("-") else 1)


def offset_at(zone: tzinfo, moment: datetime) -> int:
    """Return the minutes by which a zone is ahead of UTC at a moment."""
    return (moment.astimezone(zone).utcoffset() or timedelta()) // _MINUTE


def offset_name(minutes: int) -> str:
    return str(timezone(minutes * _MINUTE))


def change_between(zone: tzinfo, start: datetime, end: datetime) -> datetime | None:
    """Find by bisection the minute at which a zone changes its clocks, if they differ at these two moments."""
    start, before = start.astimezone(UTC).replace(second=0, microsecond=0), offset_at(zone, start)
    if offset_at(zone, end) == before:
        return None
    low, high = 0, (end - start) // _MINUTE + 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if offset_at(zone, start + middle * _MINUTE) == before else (low, middle)
    return start + high * _MINUTE


def zone_of_stamps(stamps: Collection[datetime]) -> tzinfo | None:
    """Find a zone whose change of clocks explains two offsets among stamps. Of several, the commonest rule wins."""
    if len({stamp.utcoffset() for stamp in stamps}) != 2:
        return None
    ends = [min(stamps), max(stamps)]
    fitting = [
        zone
        for zone in map(ZoneInfo, sorted(available_timezones()))
        if all(stamp.astimezone(zone).utcoffset() == stamp.utcoffset() for stamp in (*ends, *stamps))
    ]
    changes = [change_between(zone, *ends) for zone in fitting]
    return fitting[changes.index(Counter(changes).most_common(1)[0][0])] if fitting else None
