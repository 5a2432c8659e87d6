from tests.batch.staged import run
from tests.report.conftest import browser

__all__ = ["browser", "run"]
