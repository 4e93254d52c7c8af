"""A Sobol design over ranges of settings: how a config states it, and its points."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ...files.yaml.layers import Layer, checked_value
from ...files.yaml.nodes import NUMBER, Node
from ...problem.instance import Floats
from ...problem.settings import OPTION
from .definition import Config, Sample

DEFAULT_POINTS = 128
SAMPLE_SEEDS = (1, 2)
"""Two seeds at each point measure the search's noise. Further runs are better spent on more points."""
_MARKS = {"log": "log", "whole": "whole", "int": "whole", "integer": "whole", "linear": ""}
_BITS, _DIGITS = 30, 6


def read_sample(ranges: Mapping[str, Node], points: Node | None, seed: int = 1) -> tuple[dict[str, list[Any]], Sample]:
    """The two ends of each setting's range, and the rest of the design."""
    read = {name: _range(name, node) for name, node in ranges.items()}
    marks = {name: own for name, (_, own) in read.items() if own}
    count = read_points(points) if points else DEFAULT_POINTS
    return {name: ends for name, (ends, _) in read.items()}, Sample(points=count, seed=seed, marks=marks)


def read_points(node: Node) -> int:
    count = node.whole(2)
    if count.bit_count() > 1:
        above = 2 ** count.bit_length()
        node.refuse(f"a Sobol design is balanced only at a power of two; take {above // 2} or {above} (got {count})")
    return count


def with_points(config: Config, points: Node) -> Config:
    if not config.sample:
        points.refuse(f"{config.name} has no `sample` to draw them for")
    return replace(config, sample=replace(config.sample, points=read_points(points)))


def saltelli_blocks(config: Config) -> list[list[Layer]]:
    """Saltelli's design. A block has two points A and B, and then for each setting A with that setting taken from B.

    The first blocks are the same however many there are, so a larger design reuses the runs of a smaller one.
    """
    assert config.sample
    names, blocks = list(config.sweep), []
    for shares in _scrambled_sobol(2 * len(names), config.sample).reshape(-1, 2, len(names)).tolist():
        a, b = ({name: _value(config, name, share) for name, share in zip(names, own, strict=True)} for own in shares)
        blocks.append([a, b, *(a | {name: b[name]} for name in names)])
    return blocks


def _scrambled_sobol(dimensions: int, sample: Sample) -> Floats:
    """Sobol's sequence under Matoušek's linear scrambling and a digital shift.

    Run ids depend on these numbers. SciPy may change its own scrambling, but RandomState's stream is fixed for good.
    """
    from scipy.stats import qmc

    rng, weights = np.random.RandomState(sample.seed), 2.0 ** np.arange(1, _BITS + 1)
    bits = (qmc.Sobol(dimensions, scramble=False).random(sample.points)[..., None] * weights).astype(np.int64) % 2
    matrices = np.tril(rng.random_sample((dimensions, _BITS, _BITS)) < 0.5, -1) | np.eye(_BITS, dtype=bool)
    shifts = rng.random_sample((dimensions, _BITS)) < 0.5
    return ((np.einsum("dij,ndj->ndi", matrices, bits) + shifts) % 2) @ (1 / weights)


def _value(config: Config, name: str, share: float) -> float:
    """The value so far into a range. It is rounded, so that the last bits of a power cannot change a run's id."""
    assert config.sample
    (low, high), marks = config.sweep[name], config.sample.marks.get(name, ())
    end = high + ("whole" in marks)
    value = low * (end / low) ** share if "log" in marks else low + (end - low) * share
    if "whole" in marks:
        return int(min(math.floor(round(value, _DIGITS)), high))
    size = min(high - low, value) if "log" in marks else high - low
    return float(min(max(round(value, _DIGITS - 1 - math.floor(math.log10(size))), low), high))


def _range(name: str, node: Node) -> tuple[list[Any], tuple[str, ...]]:
    """The ends and the marks of `[8, 128]`, `8..128` or either with `log` or `whole`, as in `8..128:log`."""
    texts = [str(item.plain()).lower() for item in node.items()]
    words = [word for text in texts for word in re.split(r"\.\.|[\s:,]+|(?<=\d)[-–](?=\d)", text) if word]
    numbers, marks = [word for word in words if word not in _MARKS], {_MARKS.get(word, "") for word in words} - {""}
    if len(numbers) != 2 or not all(map(NUMBER.fullmatch, numbers)):
        forms = "[8, 128] or 8..128, and [8, 128, log] or 8..128:log for a logarithmic scale"
        node.refuse(f"a range of {name} is two finite numbers, as in {forms} (got {', '.join(texts)[:60]!r})")
    low, high = (checked_value(name, Node(number, node.place, node.key)) for number in numbers)
    if not all(type(end) in (int, float) for end in (low, high)):
        node.refuse(f"{name} is no number, so it has no range; give each of its values an entry under `methods`")
    if isinstance(low, int) and not name.startswith(OPTION):
        marks.add("whole")
    if low >= high:
        node.refuse(f"the range of {name} must rise, and {numbers[0]} is not below {numbers[1]}")
    if "log" in marks and low <= 0:
        node.refuse(f"a logarithmic range of {name} must begin above 0")
    if "whole" in marks and (low % 1 or high % 1):
        node.refuse(f"a whole-number range of {name} needs whole ends")
    return [low, high], tuple(sorted(marks))
