"""The folder that the program keeps for the user: downloaded instances, and machine code."""

import os
from pathlib import Path

import platformdirs


def cache_folder(name: str) -> Path:
    """A subfolder of the cache. It may not exist yet."""
    return Path(os.environ.get("CROWDSHIP_CACHE") or platformdirs.user_cache_dir("crowdship")).expanduser() / name
