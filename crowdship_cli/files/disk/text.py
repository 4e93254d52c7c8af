"""From a file to text: the one place that knows about encodings and line ends."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from ...problem.errors import InputError
from ...problem.limits import MAX_FILE_BYTES

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_SAMPLE = 100_000
_LONGEST_LINE = 2 * 2**20


def read_text(path: str | Path, encoding: str | None = None) -> str:
    """A file's text, whatever its encoding, with every line ending in a line feed."""
    return decode(read_bytes(path), str(path), encoding)


def read_bytes(path: str | Path) -> bytes:
    """A file's content. One that is too large is refused unread."""
    too_large = InputError(f"{path}: the file is larger than the limit of {MAX_FILE_BYTES // 2**20} MB")
    try:
        size = Path(path).stat().st_size
        if size > MAX_FILE_BYTES:
            raise too_large
        with Path(path).open("rb") as file:
            content = file.read(size or MAX_FILE_BYTES + 1)  # a pipe has no size
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if len(content) > MAX_FILE_BYTES:
        raise too_large
    return content


def refuse_long_lines(content: bytes, source: str) -> None:
    """Refuse a line of megabytes before decoding, since parting it into cells would take gigabytes."""
    for start in range(0, len(content) - _LONGEST_LINE, _LONGEST_LINE):
        if all(content.find(end, start, start + _LONGEST_LINE) < 0 for end in (b"\n", b"\r")):
            line = content.count(b"\n", 0, start) + 1
            raise InputError(
                f"{source}: line {line}: is longer than {_LONGEST_LINE // 2**20} MB; a table has a line for each row"
            )


def decode(content: bytes, source: str, encoding: str | None = None) -> str:
    """Decode a file's bytes, whatever their encoding, and end every line with a line feed."""
    encoding = _marked_encoding(content) or encoding or guessed_encoding(content) or "utf-8"
    try:
        text = content.decode(encoding)
    except LookupError:
        raise InputError(f"{source}: there is no text encoding named {encoding!r}") from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"{source}: line {line}: not text, or not in {encoding}; --encoding names another") from None
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{source}: line {line}: holds a zero byte, so this is no text file")
    if not text.strip():
        raise InputError(f"{source}: the file is empty")
    text = unicodedata.normalize("NFC", text).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return re.sub(r"(?m)^```\w*$", "", text) if "```" in text else text  # the fence about text copied from a page


def lines(text: str) -> Iterator[str]:
    """Yield the lines lazily, with their ends, so that a reader who stops early has copied little."""
    return (match[0] for match in re.finditer(r".*\n|.+", text))


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are neither empty nor comments, trimmed, with their numbers."""
    for number, line in enumerate(map(str.strip, lines(text)), 1):
        if line and not line.startswith("#"):
            yield number, line


def guessed_encoding(content: bytes) -> str | None:
    """The code page of text that is not Unicode. Nothing in a file proves it, so readers say what they took."""
    if _marked_encoding(content) or _decodes(content, "utf-8") or _is_damaged_utf8(content):
        return None
    return "gb18030" if _decodes(content, "gb18030") and _looks_chinese(content) else "windows-1252"


def _marked_encoding(content: bytes) -> str | None:
    """Recognise UTF-8, UTF-16 or UTF-32 by a byte-order mark, or UTF-16 by the zero bytes of its digits."""
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    sample = content[:_SAMPLE].rstrip(b"\0")
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > max(len(sample) / 8, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeError:
        return False
    return True


def _is_damaged_utf8(content: bytes) -> bool:
    """Tell UTF-8 with a few bad bytes from a code page, so that its other accents are not garbled."""
    text = content.decode("utf-8", "replace")
    strays = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - strays > 3 * strays


def _looks_chinese(content: bytes) -> bool:
    """Tell GBK from accented Latin text, which GBK reads as rare characters or as lone ones within words."""
    text = content.decode("gb18030")
    foreign = re.findall(r"[^\0-\x7f]", text)
    common = sum(1 for character in foreign if character.encode("gb2312", "ignore"))
    inside_words = len(re.findall(r"(?<=[A-Za-z]{2})[^\0-\x7f](?![^\0-\x7f])", text))
    return common - inside_words > len(foreign) / 2
