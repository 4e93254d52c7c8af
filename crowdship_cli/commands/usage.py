"""The examples and the usual flags that `-h` shows for each command with many flags.

A flag's own help is used, and a new setting appears only under `--help`, so neither needs a change here.
"""

from typing import NamedTuple


class Usage(NamedTuple):
    examples: tuple[str, ...]
    flags: str
    """The usual flags, in the order in which they are listed. Their subjects lead `--help` in the same order."""


USAGE = {
    "solve": Usage(
        (
            "solve mixed-100",
            "solve city-60 --time-limit 10 --export plan.html --out plan.json",
            "solve city-60 --capacity 200 --fixed-cost 80 --compare",
        ),
        "--out --export --compare --settings --time-limit --method --capacity --fixed-cost --distance-cost "
        "--max-trucks --crowd --delta --column",
    ),
    "check": Usage(
        ("check city-60 plan.json", "check city-60 plan.json --truck-speed 80 --json"),
        "--settings --json --capacity --max-trucks --truck-speed --courier-range --max-shift --column",
    ),
    "plot": Usage(
        ("plot city-60 plan.json --out plan.pdf", "plot city-60 plan.json --export plan.html --export plan.xlsx"),
        "--out --export --show --settings --column",
    ),
    "simulate": Usage(
        (
            "simulate city-60 plan.json --backup-cost 150",
            "simulate city-60 plan.json --backup-cost 150 --plot days.png",
        ),
        "--backup-cost --pool-spread --days --seed --settings --json --plot --delta --supply",
    ),
    "fit": Usage(
        ("fit city-60-log", "fit city-60-log --out crowd.yaml --plot fit.png"),
        "--out --plot --delta --period-length --json --column",
    ),
    "sweep": Usage(
        (
            "sweep --param delta",
            "sweep --param capacity --values 50,100,200 --instance mixed-100",
            "sweep --param delta --values 20:80:20 --seeds 3 --time-limit 5",
        ),
        "--param --values --instance --seeds --out --jobs --dry-run --time-limit --iterations --method --customers",
    ),
    "run": Usage(
        ("run quick", "run quick --seeds 10 --time-limit 5 --out runs/longer"),
        "--out --seeds --jobs --shard --redo --dry-run --time-limit --iterations --method --customers",
    ),
    "submit": Usage(
        ("submit quick --dry-run", "submit quick --partition short --memory 4G --wait"),
        "--partition --account --time --memory --setup --sbatch --out --seeds --wait --dry-run --time-limit",
    ),
    "show": Usage(
        ("instances show city-60", "instances show city-60 --all --depot-hours 7:00-20:00"),
        "--all --settings --json --column --where --date --depot --depot-hours --distance-file --time-file",
    ),
}
