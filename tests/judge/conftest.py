import pytest

from tests.short_plan import shorten


@pytest.fixture
def short_plan(monkeypatch):
    shorten(monkeypatch)
