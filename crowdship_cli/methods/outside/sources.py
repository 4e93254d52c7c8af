"""A method's file, and the files beside it that it imports. They are read, and never run."""

import ast
import hashlib
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ...files.disk.text import read_bytes


@dataclass(frozen=True)
class Sources:
    path: Path
    text: bytes
    neighbours: dict[Path, bytes]

    @classmethod
    def of(cls, path: Path) -> "Sources":
        beside = {file.stem: file for file in path.parent.glob("*.py") if file.stem not in sys.stdlib_module_names}
        texts = {path: read_bytes(path)}
        waiting = [path]
        while waiting:
            for name in _imports(texts[waiting.pop()]):
                if (file := beside.get(name)) and file not in texts:
                    texts[file] = read_bytes(file)
                    waiting.append(file)
        return cls(path, texts.pop(path), dict(sorted(texts.items())))

    @property
    def digest(self) -> str:
        """It enters the ids of runs, so it must never change."""
        parts = [self.text, *(part for file, text in self.neighbours.items() for part in (file.name.encode(), text))]
        return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]


def _imports(text: bytes) -> Iterator[str]:
    try:
        tree = ast.parse(text)
    except (SyntaxError, ValueError, RecursionError, MemoryError):  # importing it will tell
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            yield node.module
