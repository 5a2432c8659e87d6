import pytest

from tests.short_plan import shorten


@pytest.fixture(autouse=True)
def short_plan(monkeypatch):
    shorten(monkeypatch)
