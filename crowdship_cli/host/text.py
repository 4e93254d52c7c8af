"""Text from outside, such as a file's name or an error's message, made safe to store and to show."""

import re

_UNPRINTABLE = re.compile("[\0-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def plain(text: str) -> str:
    """The text without the characters that a terminal would obey, a workbook refuse, or UTF-8 be unable to encode.

    The last are lone surrogates, by which Python keeps the bytes of a file's name that are not UTF-8.
    """
    return _UNPRINTABLE.sub("\ufffd", text)
