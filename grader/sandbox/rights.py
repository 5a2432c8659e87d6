"""Which files a child may touch, as a Landlock ruleset that it puts on itself."""

import importlib.util
import os
import site
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

import grader
from grader.errors import UsageError
from grader.text import listing

PACKAGES = Path(grader.__file__).resolve().parent.parent
_DEBIAN_SITE = "/usr/lib/python3/dist-packages"
_SYSTEM = ("/usr/lib", "/usr/lib64", "/lib", "/lib64", "/etc/ld.so.cache", "/dev/urandom")


def insist(required: Iterable[str], protections: Iterable[str]) -> None:
    if lacking := sorted(set(required) - set(protections)):
        raise UsageError(
            f"this machine cannot protect {listing(lacking, 9)}, which was demanded. "
            "Nothing was graded. All protections need Linux 5.13 or later with Landlock on."
        )


def insist_on_packages(imports: Iterable[str], fix: str = "Install it beside the grader") -> None:
    if absent := [name for name in imports if not importlib.util.find_spec(name)]:
        raise UsageError(
            f"The assignment allows `import {absent[0]}`, but that is not installed. "
            f"{fix}, or students who use it would score 0."
        )


def site_folders(imports: Iterable[str]) -> list[str]:
    """List the folders in which the allowed third-party packages are installed."""
    specs = filter(None, map(importlib.util.find_spec, imports))
    homes = [next(iter(spec.submodule_search_locations or ()), spec.origin) for spec in specs]
    return list(dict.fromkeys(str(Path(home).parent) for home in homes if home))


def ruleset(scratch: Path, readable: Iterable[str], secret: Iterable[Path]) -> int | None:
    """Return the descriptor of new rules, or None where the kernel has no Landlock."""
    if sys.platform != "linux":
        return None
    from py_landlock import (
        AccessFs,
        LandlockError,
        PathBeneathAttr,
        RulesetAttr,
        abi,
        add_rule,
        create_ruleset,
        get_abi_version,
    )

    try:
        version = get_abi_version()
        everything = abi.get_supported_fs(version)
        network, scope = abi.get_supported_net(version), abi.get_supported_scope(version)
        rules = create_ruleset(RulesetAttr(everything, network, scope))
    except (LandlockError, OSError):
        return None
    read = AccessFs.READ_FILE | AccessFs.EXECUTE
    special = AccessFs.MAKE_CHAR | AccessFs.MAKE_BLOCK | AccessFs.MAKE_SOCK
    grants = [
        (str(scratch), everything & ~special),
        (os.devnull, AccessFs.READ_FILE | AccessFs.WRITE_FILE),
    ]
    for path, whole, is_folder in _readable(tuple(readable), tuple(secret)):
        grants.append((path, AccessFs(read * whole | AccessFs.READ_DIR * is_folder)))
    for path, access in grants:
        try:
            descriptor = os.open(path, os.O_PATH)
        except OSError:
            continue
        add_rule(rules, PathBeneathAttr(access, descriptor))
        os.close(descriptor)
    return int(rules)


@cache
def _readable(extra: tuple[str, ...], secret: tuple[Path, ...]) -> list[tuple[str, bool, bool]]:
    base = {"base": sys.base_prefix, "platbase": sys.base_exec_prefix}
    paths = sysconfig.get_paths(vars=base)
    roots = [*_SYSTEM, paths["stdlib"], paths["platstdlib"], f"{sys.base_prefix}/lib", *extra]
    # Any site-packages may hold another copy of the reference, and it lies inside the library.
    sites = [*site.getsitepackages([sys.prefix, sys.base_prefix]), site.getusersitepackages()]
    hidden = {os.path.realpath(p) for p in (*sites, _DEBIAN_SITE, *map(str, secret))}
    hidden -= {os.path.realpath(p) for p in extra}
    for home in (str(PACKAGES), *extra):
        hidden.update(
            os.path.realpath(f"{home}/{n}") for n in ("grader", "reference", "assignments")
        )
    hidden = set(filter(os.path.exists, hidden))
    real = dict.fromkeys(os.path.realpath(root) for root in roots if os.path.exists(root))
    return list(dict.fromkeys(grant for root in real for grant in _without(root, hidden)))


def _without(path: str, hidden: set[str]) -> Iterator[tuple[str, bool, bool]]:
    """Allow a folder with a secret inside piece by piece, since Landlock has no exceptions."""
    if path in hidden:
        return
    whole = not any(secret.startswith(f"{path}/") for secret in hidden)
    yield path, whole, os.path.isdir(path)
    if not whole:
        for entry in os.scandir(path):
            if not entry.is_symlink():
                yield from _without(entry.path, hidden)
