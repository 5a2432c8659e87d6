"""Finding a student's Java files, and the methods in them."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from grader.contract.backend import Backend
from grader.contract.definitions import Definitions, Phrases
from grader.contract.language import Language, SetUp, Skim, with_bodies
from grader.languages.java.sources import nearby_files
from grader.languages.java.text import METHOD_HEAD, code_of
from grader.text import fold, unix_lines

_STUB = re.compile(r"\s*(?:throw\s+new\s+Unsupported[^;]*;|return(?:\s+-?\w+)?\s*;)?\s*\}")
# Ubuntu 22.04's default JDK is too old, and newer systems may lack 17.
_SHELL = """\
if command -v apt-get >/dev/null; then
    apt-get update
    export DEBIAN_FRONTEND=noninteractive
    apt-get install -y openjdk-21-jdk-headless || apt-get install -y openjdk-17-jdk-headless
else
    dnf install -y java-latest-openjdk-devel
fi
"""


class _Java(Language):
    name, title = "java", "Java"
    endings = (".java",)
    comment, nil = "//", "null"
    serves_courses = has_fixed_file_names = True

    phrases = Phrases(
        new="new {}({})",
        variable="var {} = {}",
        keys="{}.keySet()",
        each="{}.stream().map(v -> {}).toList()",
        each_if_any="Optional.ofNullable({}).map(all -> all.stream().map(v -> {}).toList())",
        row="List.of({})",
        true="true",
        empty=("new HashMap<>()", "new ArrayList<>()"),
    )
    set_up = SetUp(
        words="a JDK of version 17 or later",
        extra="java",
        packages=("jpype1",),
        shell=_SHELL,
        action="actions/setup-java@v4",
        inputs={"distribution": "temurin", "java-version": "21"},
    )

    def skim(self, text: str) -> Skim:
        code = code_of(text)
        functions: dict[str, bool] = {}
        for head, body in with_bodies(METHOD_HEAD.finditer(code), code):
            functions[fold(head[1])] = functions.get(fold(head[1])) or not _STUB.match(body)
        return Skim(functions, frozenset(re.findall(r"\w+", code)))

    def neighbours(self, skim: Skim) -> set[str]:
        return {f"{word}.java" for word in skim.uses}

    def uses(
        self, path: Path, text: str, exists: Callable[[Path], bool]
    ) -> Iterable[tuple[Path, Path]]:
        return [(file.parent, file) for file in nearby_files(path, text)]

    def decode(self, data: bytes) -> tuple[str, str]:
        """javac reads the system's own encoding, so many files are in GBK."""
        text, encoding = super().decode(data)
        if encoding == "Windows-1252" and re.search(rb"[\xb0-\xf7][\xa1-\xfe]{3}", data):
            with suppress(UnicodeDecodeError):
                return unix_lines(data.decode("gbk")), "GBK"
        return text, encoding

    def importable(self, name: str) -> bool:
        return name.isidentifier()

    def definitions(self, text: str) -> Definitions:
        from grader.languages.java.definitions import definitions

        return definitions(text)

    def backend(self) -> Backend:
        from grader.languages.java.backend import JavaBackend

        return JavaBackend()


JAVA = _Java()
