"""Check that every report is true of the code as it was handed in.

    python benchmarks/true_reports.py SUBMISSIONS OUT [--assignment NAME|PATH]

With an assignment, the class is first graded into OUT. Each failure's steps are then pasted after
the student's unedited module, and must give what the report shows. Its script must fail. Both run
in a copy of the folder with limits of time and memory, but unconfined: read the code first.

Where an answer is shown in words, as a built-in kind's or an object is, only exceptions and hangs
are compared.
"""

from __future__ import annotations

import argparse
import ast
import contextlib
import io
import json
import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

MAX_SECONDS = 1  # Of processor time, for one program: what a call gets by default.
MAX_BYTES = 1 << 30
ACCIDENT = re.compile(r"(?<!checking it)(?<!the fields) raised \w+|recurses")
OBJECT = re.compile(r"\ban? [A-Za-z]\w*[,\]})]|<\w+=")
HANG = re.compile("does not finish in time|never ends|used more than|too slow")


def paste(file: str, failure: dict[str, Any]) -> None:
    """Run the steps as one program, and assert that they do what the report says."""
    space: dict[str, Any] = {"__name__": "student"}
    sys.path[:0] = map(str, Path(file).parents)
    load(Path(file), space)
    for name in re.findall(r"(?<![\w.])(\w+)\(", "\n".join(failure["steps"])):
        for other in sorted(Path(file).parent.glob("*.py")):  # A course may ask for several.
            defines = re.search(rf"(?m)^(class|def) {name}\b".encode(), other.read_bytes())
            if defines and not callable(space.get(name)):
                load(other, own := {"__name__": "student"})
                space[name] = own[name]
    *earlier, last = failure["steps"]
    guarded = [f"try: {s}\nexcept Exception: pass" if "# must raise" in s else s for s in earlier]
    program = ast.parse("\n".join([*guarded, "_text.truncate(_text.seek(0))", last]))
    if isinstance(end := program.body[-1], ast.Expr):
        program.body[-1] = ast.parse(f"_result = {ast.unparse(end)}").body[0]
    message, actual, text = failure["message"], failure["actual"], io.StringIO()
    try:
        with contextlib.redirect_stdout(text):
            exec(ast.unparse(program), space := space | {"_text": text})
            result = plain(space.get("_result"))
    except Exception as error:
        words = "recurses" if isinstance(error, RecursionError) else type(error).__name__
        assert words in message or " refused the call" in message, f"it raises {error!r}"
        return
    assert not (ACCIDENT.search(message) or HANG.search(message)), "it returns"
    if not failure["declared"] or OBJECT.search(" ".join(actual)):
        return
    if " printed " in message:
        lines = [line for line in text.getvalue().splitlines() if line.strip()]
        lines[len(actual) - 1 :] = ["…"] if actual[-1] == "…" else lines[len(actual) - 1 :]
        assert (lines or ["nothing"]) == actual, f"it prints {lines}"
    elif " returned " in message:
        assert repr(result) == repr(eval(actual[0], space)), f"it returns {result!r}"
    for line in actual if " returned " not in message and " printed " not in message else ():
        place, _, shown = line.removeprefix("no ").partition(" == ")
        try:
            found = repr(plain(eval(place, space)))
        except LookupError:
            found = ""
        assert found == (shown and repr(eval(shown, space))), f"{place} is {found or 'absent'}"


def load(file: Path, space: dict[str, Any]) -> None:
    for statement in ast.parse(file.read_bytes()).body:
        with contextlib.suppress(Exception):  # A demo may fail, and the grader leaves it out too.
            exec(compile(ast.Module([statement], []), file, "exec"), space)


def plain(value: Any) -> Any:
    """A report shows a deque, a view or a generator as a list, and any mapping as a dict."""
    if isinstance(value, dict):
        return {key: plain(member) for key, member in value.items()}
    if isinstance(value, (str, set)) or not hasattr(value, "__iter__"):
        return value
    return tuple(map(plain, value)) if isinstance(value, tuple) else list(map(plain, value))


def run(folder: Path, seed: int, *arguments: str) -> str:
    """Return the last line of the error, which is "stopped" at a limit, and empty for none."""

    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (MAX_SECONDS, MAX_SECONDS))
        resource.setrlimit(resource.RLIMIT_AS, (MAX_BYTES, MAX_BYTES))

    done = subprocess.run(
        [sys.executable, "-SB", *arguments],
        cwd=folder,
        env={"PATH": os.defpath, "PYTHONHASHSEED": str(seed), "PYTHONUTF8": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        timeout=60 * MAX_SECONDS,
        preexec_fn=limit,
    )
    errors = done.stderr.decode(errors="replace").strip()
    if done.returncode < 0 or "Timeout (" in errors or "MemoryError" in errors:
        return "stopped"
    return (errors.rpartition("\n")[2] or "failed") if done.returncode else ""


def verdict(folder: Path, graded: dict[str, Any], failure: dict[str, Any]) -> tuple[str, str]:
    message = failure["message"]
    Path(folder, "_script.py").write_text(failure["script"], encoding="utf-8")
    error = run(folder, 1, "_script.py")
    name = error.partition(":")[0].rpartition(".")[2]
    if not error:
        return "disagrees", "the script passes"
    if failure.get("behind"):
        return "behind other faults", ""
    try:
        ast.parse(Path(folder, graded["file"]).read_bytes())
    except SyntaxError:
        return "in a file that does not parse", ""
    if any("the course's copy" in warning for warning in graded["warnings"]):
        return "with a file of the course", ""
    # A field that the grader could not read is not there for the script either.
    unreadable = name == "AttributeError" and not failure["actual"] and message.startswith("after")
    if not (
        name in ("AssertionError", "RecursionError", "stopped") or name in message or unreadable
    ):
        return "disagrees", f"the script fails otherwise: {error}"
    report = json.dumps(failure | {"declared": graded["representation"] == "declared"})
    Path(folder, "_failure.json").write_text(report, encoding="utf-8")
    for seed, outcome in enumerate(("disagrees", "depends on the order of a set")):
        error = run(folder, seed, str(Path(__file__).resolve()), "--paste", graded["file"])
        if error == "stopped" and HANG.search(message):
            break
        if error:
            return outcome, f"pasted: {error}"
    return "true", ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("submissions", type=Path)
    parser.add_argument("out", type=Path)
    parser.add_argument("--assignment")
    args = parser.parse_args()
    if args.assignment:
        batch = ["batch", args.submissions, "--out", args.out, "--assignment", args.assignment]
        subprocess.run([sys.executable, "-m", "grader", *batch, "--jobs", "1"], check=True)
    counts: Counter[str] = Counter()
    for path in sorted(args.out.glob("*/result.json")):
        for graded in json.loads(path.read_bytes())["assignments"]:
            counts["files"] += 1
            with tempfile.TemporaryDirectory() as scratch:
                folder = Path(scratch, "s")
                shutil.copytree(args.submissions / path.parent.name, folder, symlinks=True)
                for item in graded["items"] if graded["language"] == "python" else ():
                    for failure in [item.get("failure") or {}, *item.get("further", ())]:
                        if failure.get("script"):
                            outcome, why = verdict(folder, graded, failure)
                            counts[outcome] += 1
                            if why:
                                print(f"{path.parent.name} {item['name']} {outcome}: {why}")
    print(", ".join(f"{outcome}: {count}" for outcome, count in counts.items()))
    return int(counts["disagrees"] > 0)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--paste"]:
        paste(sys.argv[2], json.loads(Path("_failure.json").read_bytes()))
    else:
        sys.exit(main())
