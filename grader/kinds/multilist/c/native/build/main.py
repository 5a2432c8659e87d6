"""The builder's life: give up its rights, say which, read the submission, answer once."""

from __future__ import annotations

import binascii
import json
import re
import resource
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

from grader.kinds.multilist.c.native.build import glue
from grader.kinds.multilist.c.native.build.additions import close_open_ends, wrap_macros
from grader.kinds.multilist.c.native.build.mapping import Mapping
from grader.kinds.multilist.c.native.build.objects import SOURCES, read_lines
from grader.kinds.multilist.c.native.build.toolchain import (
    PATTERN,
    RUNTIME,
    BrokenToolchain,
    Toolchain,
)
from grader.kinds.multilist.c.native.build.units import Units, compile_error
from grader.kinds.multilist.c.native.interface import Interface
from grader.sandbox.child.confine import confine
from grader.sandbox.child.subject import NotLoaded

_RUNTIME_PARTS = ("calls.c", "heap.c", "records.c", "ledger.c")
_LIBRARY = "library.so"
_REPEATS = "--allow-multiple-definition"


def main() -> None:
    folder = Path(__file__).parent.parent / "runtime"
    runtime = "".join((folder / name).read_text(encoding="utf-8") for name in _RUNTIME_PARTS)
    limits = json.loads(sys.stdin.readline())
    resource.setrlimit(resource.RLIMIT_CPU, (limits["seconds"], limits["seconds"] + 1))
    print(json.dumps([] if limits["plain"] else confine(limits, processes=True)), flush=True)
    settings = json.loads(sys.stdin.readline())
    try:
        answer = _answer(settings, Toolchain(settings["compiler"], runtime))
    except (BrokenToolchain, OSError) as error:
        answer = {"broken": str(error)}
    print(json.dumps(answer), flush=True)


def _answer(settings: dict[str, Any], toolchain: Toolchain) -> dict[str, Any]:
    try:
        build = _build(settings, toolchain)
    except NotLoaded as reason:
        return {"unloadable": reason.args}
    finally:
        toolchain.finish_runtime()  # If this fails too, the fault was never the student's.
    return {"build": build | {"runtime": _encoded(RUNTIME)}}


def _interface(settings: dict[str, Any], units: Units, toolchain: Toolchain) -> Interface:
    wrap_macros(units, Mapping(settings, units))
    interface, first = Mapping(settings, units).interface(), units.linked[0]
    interface.units, interface.undefined = [u.path for u in units.linked], units.undefined()
    interface.flags = [*first.standard, *({PATTERN} & set(toolchain.checks))]
    exported = [name for unit in units.linked for name in unit.exported]
    interface.flags += [f"-Wl,{_REPEATS}"] * (len(set(exported)) < len(exported))
    interface.early = [name for unit in units.linked for name in unit.early]
    interface.words = sorted(name for name in first.declared if re.fullmatch("[a-z]+(_t)?", name))
    return interface


def _build(settings: dict[str, Any], toolchain: Toolchain) -> dict[str, Any]:
    units = Units(settings, toolchain)
    interface = _interface(settings, units, toolchain)
    objects = []
    for index, unit in enumerate(units.linked):
        close_open_ends(unit, units.sources, toolchain)
        Path("glue.c").write_text(glue.after_unit(unit.path, interface), encoding="utf-8")
        objects.append(f"unit{index}.o")
        flags = [*unit.flags, *toolchain.checks, "-include", f"{SOURCES}/{unit.path}"]
        if messages := toolchain.compile("glue.c", objects[-1], flags):
            # The file compiled by itself, so this is a fault of the grader.
            raise RuntimeError(f"the calls into {unit.path} do not compile:\n{messages[:1000]}")
    _link(toolchain, objects, interface)
    return {
        "interface": asdict(interface),
        "lines": read_lines(_LIBRARY),
        "library": _encoded(_LIBRARY),
    }


def _link(toolchain: Toolchain, objects: list[str], interface: Interface) -> None:
    Path("stand_ins.c").write_text(glue.stand_ins(interface), encoding="utf-8")
    # Bound at once and left writable, so that one copy of the data segment can restore it.
    options = ["-Bsymbolic", "-z,now", "-z,norelro", _REPEATS]
    options += [f"--wrap={name}" for name in toolchain.wrapped]
    options += [f"--defsym={f.name}=gg_spy_{f.name}" for f in glue.spied(interface)]
    files = [*objects, "stand_ins.c", "-lm", "-o", _LIBRARY]
    if messages := toolchain.run("-shared", "-fPIC", "-w", *files, "-Wl," + ",".join(options)):
        raise compile_error(messages, interface.units[0])


def _encoded(path: str) -> str:
    return binascii.b2a_base64(Path(path).read_bytes(), newline=False).decode()
