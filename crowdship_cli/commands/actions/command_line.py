"""The command line of an experiment, as its report quotes it."""

import re
import shlex
import sys

_FOLDERS = re.compile(r"(?:^|(?<=[=,]))(?:[A-Za-z]:)?[/\\](?:[^,]*[/\\])?")
_SWITCHES = "json|wait|dry-run"
_WITH_A_VALUE = "out|jobs|shard|merge|redo|partition|account|time|memory|cores|tasks|at-once|setup|sbatch"


def typed_command() -> str:
    """This command, without the flags that change no run. Reports get published, so no absolute path stays whole."""
    words, given = ["crowdship"], iter(sys.argv[1:])
    for word in given:
        if re.fullmatch(f"--({_WITH_A_VALUE})", word):
            next(given, None)
        elif not re.fullmatch(f"--({_SWITCHES})|--({_WITH_A_VALUE})=.*", word, re.DOTALL):
            words.append(shlex.quote(_FOLDERS.sub(".../", word)))
    return " ".join(words)
