"""Stands in for `python -m venv --clear FOLDER`: a real environment, with shared packages."""

import importlib
import shutil
import sys
import sysconfig
from pathlib import Path

sys.path[:] = [path for path in sys.path if path != str(Path(__file__).parent)]
venv = importlib.import_module("venv")

folder = Path(sys.argv[-1]).resolve()
venv.create(folder, clear=True, symlinks=True)
shutil.copy(
    Path(sys.prefix, "shared.pth"), sysconfig.get_path("purelib", vars={"base": str(folder)})
)
