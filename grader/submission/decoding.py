"""Turning a code file's bytes into text."""

from __future__ import annotations

import re
from contextlib import suppress

from grader.text import decode, unix_lines

_COOKIE = re.compile(
    rb"(?:[ \t\f]*(?:#[^\r\n]*)?\r?\n)?[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([-\w.]+)"
)
_PLAIN = "def f(): '\\u0041+AGE-.xn--a'"


def decode_code(data: bytes) -> tuple[str, str]:
    """The text with Unix line ends, and the name of its encoding if Python would not read it."""
    if cookie := _COOKIE.match(data[:400]):
        codec = cookie[1].decode()
        with suppress(LookupError, ValueError):
            # Codecs that rewrite ASCII, such as punycode, are not encodings that an editor saves.
            if _PLAIN.encode().decode(codec) == _PLAIN:
                return unix_lines(data.decode(codec)), ""
    text, codec = decode(data)
    unusual = "" if codec.startswith("utf-8") else codec[:6].upper()
    return unix_lines(text), unusual.replace("CP1252", "Windows-1252")
