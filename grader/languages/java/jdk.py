"""Finding the JDK and JPype, and keeping the grader's own Java classes compiled."""

import hashlib
import importlib.util
import os
import re
import shutil
import subprocess
import tempfile
from functools import cache
from pathlib import Path
from typing import NamedTuple

from grader.errors import GraderError, UsageError
from grader.system.cache import cache_folder

OLDEST = 17
INSTALL = (
    f"Install a JDK of version {OLDEST} or later: `apt-get install openjdk-17-jdk-headless` on "
    "Debian and Ubuntu, `brew install openjdk` on macOS, "
    "`winget install Microsoft.OpenJDK.21` on Windows."
)
# A short run is fastest with one simple compiler and one simple collector.
OPTIONS = ["-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData", "-Xlog:disable"]
OPTIONS += ["-XX:CompressedClassSpaceSize=64m", "-XX:ReservedCodeCacheSize=48m"]
_TOOLS = Path(__file__).with_name("tools")
_JAR_TIME = 1_000_000_000  # The archive is only used with a jar of the same time.
_kept: list["tempfile.TemporaryDirectory[str]"] = []


class Jdk(NamedTuple):
    """`tools` is the jar of the grader's classes, and `archive` has javac's, ready to be mapped.

    `packages` is the folder that holds JPype. `readable` is all that a confined JVM needs.
    """

    java: str
    library: str
    version: str
    tools: str
    archive: str
    packages: str
    readable: list[str]


@cache
def jdk() -> Jdk:
    """Raises UsageError, with the command to run, if the JDK or JPype is missing."""
    spec = importlib.util.find_spec("jpype")
    if not spec or not spec.origin:
        raise UsageError(
            "Grading Java needs the grader's extra 'java'. "
            "In the grader's folder, run: python -m pip install '.[java]'"
        )
    home, packages = _home(), Path(spec.origin).parent.parent
    release = (home / "release").read_text(encoding="utf-8", errors="replace")
    version = re.findall(r'JAVA_VERSION="(?:1\.)?([^"]+)', release)[0]
    if int(re.findall(r"\d+", version)[0]) < OLDEST:
        raise UsageError(f"The JDK in {home} is of version {version}. {INSTALL}")
    library = next(home.glob("*/server/*jvm.[sd][oyl]*"))
    tools = _tools(home, release)
    # Debian keeps the JDK's settings under /etc, and links to them.
    linked = [p.resolve() for p in (*home.glob("conf/**/*"), *home.glob("lib/*")) if p.is_symlink()]
    readable = [home, tools, packages / "jpype", packages / "org.jpype.jar", *linked]
    return Jdk(
        java=str(home / "bin" / "java"),
        library=str(library),
        version=version,
        tools=str(tools / "tools.jar"),
        archive=str(tools / "javac.jsa"),
        packages=str(packages),
        readable=list(map(str, readable)),
    )


def _home() -> Path:
    chosen = os.environ.get("JAVA_HOME")
    javac = (chosen and shutil.which("javac", path=f"{chosen}/bin")) or shutil.which("javac")
    if not javac:
        raise UsageError(f"Grading Java needs a JDK, and no `javac` is on PATH. {INSTALL}")
    home = Path(javac).resolve().parent.parent
    if (home / "release").is_file():
        return home
    # On macOS, and with a version manager, `javac` only starts the real one.
    asked = subprocess.run([javac, "-J-XshowSettings:properties"], capture_output=True, check=False)
    if found := re.search(r"java\.home = (.*)", asked.stderr.decode(errors="replace")):
        return Path(found[1].strip())
    raise UsageError(f"{javac} belongs to no JDK. {INSTALL}")


def _tools(home: Path, release: str) -> Path:
    """Return the folder of the jar and the archive. Without a cache they last for one run."""
    sources = sorted(_TOOLS.glob("*.java"))
    digest = hashlib.sha256(b"".join(map(Path.read_bytes, sources)) + f"{home}{release}".encode())
    folder = cache_folder() / f"java-{digest.hexdigest()[:16]}"
    if not (folder / "tools.jar").is_file():
        try:
            folder.mkdir(parents=True, exist_ok=True)
            _make_tools(home, sources, folder)
        except OSError:
            _kept.append(tempfile.TemporaryDirectory())
            _make_tools(home, sources, folder := Path(_kept[-1].name))
    return folder


def _make_tools(home: Path, sources: list[Path], folder: Path) -> None:
    """Several processes may do this at once, so each file is renamed into place."""
    with tempfile.TemporaryDirectory(dir=folder) as name:
        work = Path(name)
        command: list[str | Path]
        command = [home / "bin" / "javac", *(f"-J{option}" for option in OPTIONS), "-proc:none"]
        command += ["-XDstringConcat=inline", "-cp", work, "-d", work, *sources]
        done = subprocess.run(command, capture_output=True, check=False)
        if done.returncode:
            problem = done.stderr.decode(errors="replace")[-2000:]
            raise GraderError(f"{command[0]} cannot compile the grader's classes.\n{problem}")
        jar = shutil.make_archive(str(work / "tools"), "zip", work, "graphgrader")
        os.utime(jar, (_JAR_TIME, _JAR_TIME))
        os.replace(jar, folder / "tools.jar")
        # The archive saves a third of each compilation. Where it cannot be made, none is used.
        command = [home / "bin" / "java", *OPTIONS, f"-XX:ArchiveClassesAtExit={work / 'new.jsa'}"]
        command += [
            "-cp",
            folder / "tools.jar",
            "graphgrader.Build",
            "--limit-modules",
            "java.base",
        ]
        sample = (_TOOLS / "Arguments.java").read_bytes() + b"\0"
        subprocess.run(command, input=sample, capture_output=True, check=False)
        if (work / "new.jsa").is_file():
            os.replace(work / "new.jsa", folder / "javac.jsa")
