"""What kind of machine this is, as a paper would state it."""

import functools
import os
import platform
import re
import subprocess
import sys
from contextlib import suppress
from pathlib import Path


@functools.cache
def describe_machine() -> str:
    """The processor, its cores and the system. It names neither the host nor the user, so it may be published."""
    cores = os.cpu_count() or 1
    return f"{' '.join(_processor().split())}, {cores} logical core{'' if cores == 1 else 's'}, {platform.system()}"


def _processor() -> str:
    with suppress(OSError, subprocess.SubprocessError):
        if sys.platform == "darwin":
            return subprocess.check_output(["/usr/sbin/sysctl", "-n", "machdep.cpu.brand_string"], text=True)
        if found := re.search(r"^model name\s*:(.+)", Path("/proc/cpuinfo").read_text(errors="replace"), re.MULTILINE):
            return found[1]
    return platform.processor() or platform.machine()
