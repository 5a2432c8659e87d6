"""Text from outside: decoding files, and making a student's words safe to show."""

import codecs
import hashlib
import re
import unicodedata

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ADDRESS = re.compile(r"\b0x[0-9a-fA-F]{6,}\b")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def decode(data: bytes) -> tuple[str, str]:
    """The text, with its line ends as they are, and the codec that read it.

    Bytes that carry no mark and are not UTF-8 are taken as "cp1252". That is a guess, which the
    caller should mention.
    """
    for mark, codec in _MARKS:
        if data.startswith(mark):
            return data.decode(codec, "replace"), codec
    head = data[:400]
    for codec, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > len(head) / 4:
            return data.decode(codec, "replace"), codec
    try:
        return data.decode(), "utf-8"
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace"), "cp1252"


def unix_lines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def printable(text: str, limit: int = 400) -> str:
    """One line, with control characters shown as escapes, cut to `limit` with a note."""
    if len(text) > limit:
        text = f"{text[:limit]}… ({len(text) - limit} more characters)"
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def clean(text: str, limit: int = 400) -> str:
    """Printable, and without addresses: equal inputs must give equal reports."""
    return printable(_ADDRESS.sub("0x…", text), limit)


def fold(name: str) -> str:
    """The form in which `AdjacencyList`, `adjacency_list` and `adjacency-list` are equal."""
    return re.sub(r"[\W_]", "", name).lower()


def words_of(name: str) -> list[str]:
    """Split a person's name into words, without case, accents and punctuation."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", bare.casefold())


def plain(name: str) -> str:
    return "".join(words_of(name))


def short_digest(content: object) -> str:
    """Name plain data by its content. Batch folders store these, so the form never changes."""
    return hashlib.sha256(ascii(content).encode()).hexdigest()[:16]


def plural(count: int, noun: str) -> str:
    many = "vertices" if noun == "vertex" else f"{noun}s"
    return f"{count:,} {noun if count == 1 else many}"


def listing(names: list[str], most: int = 4) -> str:
    """`a`, `a and b`, `a, b and c`; past `most`, the rest is counted."""
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
