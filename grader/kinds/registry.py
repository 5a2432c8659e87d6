"""The built-in kinds: each folder here that has a reference of its name."""

import importlib
from functools import cache

from grader.kinds.builtin.contract import KINDS, BuiltIn


@cache
def built_in() -> dict[str, BuiltIn]:
    references = (KINDS.parent.parent / "reference").glob("[!_]*.py")
    names = [path.stem for path in references if (KINDS / path.stem / "contract.py").is_file()]
    found = [importlib.import_module(f"grader.kinds.{name}.contract").CONTRACT for name in names]
    return {contract.name: contract for contract in sorted(found, key=lambda c: c.rank)}
