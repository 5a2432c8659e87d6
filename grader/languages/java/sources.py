"""Choosing the files that an assignment's classes need, out of a whole repository."""

import re
from pathlib import Path, PurePosixPath

from grader.contract.source import Source
from grader.languages.java.text import PACKAGE, Header, header_of

_IN_JAVA_UTIL = re.compile(
    "(Array|Linked|Hash|Tree|Priority)?(List|Deque|Queue|Map|Set)|Stack|Iterator|Comparator"
)


def needed_files(source: Source) -> dict[str, str]:
    """Return the text of each by its path, the modules first.

    A file that the course supplies moves to the package in which the student's code looks for it.
    """
    headers = {path: header_of(text) for path, text in source.files.items()}
    chosen = {path: source.files[path] for path in source.modules}
    waiting = list(chosen)
    wanted = {name for path in source.others for name in headers[path].types}
    for path in waiting:
        user = headers[path]
        for name in sorted(user.words | (wanted if path == source.main else set())):
            homes = [other for other, header in headers.items() if name in header.types]
            seen = [home for home in homes if _is_visible(headers[home].package, name, user)]
            if not homes or any(home in chosen for home in seen):
                continue
            own = [home for home in seen if home not in source.supplied]
            if "java.util.*" in user.imports and _IN_JAVA_UTIL.fullmatch(name):
                # One of the same name in another folder is some other week's exercise.
                own = [home for home in own if not _folders_apart(home, path)]
            supplied = [home for home in homes if home in source.supplied and home not in chosen]
            if own:
                best = min(own, key=lambda home: _folders_apart(home, path))
                chosen[best] = source.files[best]
            elif supplied:
                best = supplied[0]
                imported = [full for full in user.imports if full.endswith(f".{name}")]
                package = imported[0].rpartition(".")[0] if imported else user.package
                headers[best] = headers[best]._replace(package=package)
                opening = f"package {package};" if package else ""
                chosen[best] = opening + PACKAGE.sub("", source.files[best], count=1)
            else:
                continue
            waiting.append(best)
    return chosen


def _folders_apart(first: str, second: str) -> int:
    return len(set(PurePosixPath(first).parents) ^ set(PurePosixPath(second).parents))


def _is_visible(package: str, name: str, user: Header) -> bool:
    """It is if the packages are the same, or the user spells out its package."""
    if imported := [full.split(".") for full in user.imports if name in full.split(".")[1:]]:
        return any(parts[: parts.index(name, 1)] == package.split(".") for parts in imported)
    is_spelt = f"{package}.*" in user.imports or user.words.issuperset(package.split("."))
    return package == user.package or is_spelt


def nearby_files(path: Path, text: str) -> list[Path]:
    """List the files on disk that one of an instructor's may use: beside it, or by an import."""
    header = header_of(text)
    depth = min(len(header.package.split(".")) if header.package else 0, len(path.parents) - 1)
    root, folders = path.parents[depth], [path.parent]
    for parts in (name.split(".") for name in header.imports):
        folders += [root.joinpath(*parts[:count]) for count in range(1, len(parts))]
    files = (file for folder in dict.fromkeys(folders) for file in sorted(folder.glob("*.java")))
    return [file for file in files if file.stem in header.words]
