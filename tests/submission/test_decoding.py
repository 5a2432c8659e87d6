import codecs

import pytest

from tests.command import hand_in
from tests.submission.samples import source_of

TEXT = "# Zoë’s graph\nx = 1\n"


@pytest.mark.parametrize(
    ("data", "guess"),
    [
        (TEXT.encode("utf-8-sig"), None),
        (TEXT.replace("\n", "\r\n").encode(), None),
        (TEXT.replace("\n", "\r").encode(), None),
        (TEXT.encode("utf-16"), "UTF-16"),
        (codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"), "UTF-16"),
        (TEXT.encode("utf-16-le"), "UTF-16"),
        (TEXT.encode("cp1252"), "Windows-1252"),
    ],
)
def test_text_is_the_same_however_it_was_saved(tmp_path, data, guess):
    source = source_of(hand_in(tmp_path, {"multilist.py": data}))
    assert source.files == {"multilist.py": TEXT}
    assert source.warnings == [f"read multilist.py as {guess}; save code as UTF-8"] * bool(guess)


def test_a_coding_line_is_obeyed(tmp_path):
    text = "#!/usr/bin/python\n# -*- coding: koi8-r -*-\nname = 'граф'\n"
    source = source_of(hand_in(tmp_path, {"multilist.py": text.encode("koi8-r")}))
    assert (source.files, source.warnings) == ({"multilist.py": text}, [])


@pytest.mark.parametrize("codec", ["ascii", "nonsense", "punycode", "zlib", "unicode_escape"])
def test_a_wrong_coding_line_is_ignored(tmp_path, codec):
    text = f"# coding: {codec}\n{TEXT}"
    assert source_of(hand_in(tmp_path, {"multilist.py": text})).files == {"multilist.py": text}
