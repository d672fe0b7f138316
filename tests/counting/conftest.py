import pytest

from eulertrace.counting import planner
from eulertrace.engines.protocol import hopeless


@pytest.fixture
def only(monkeypatch):
    """Puts all other engines out of reach."""

    def leave(*methods):
        prepare = planner.prepare

        def limited(method, graph, request):
            return prepare(method, graph, request) if method in methods else hopeless(method, "")

        monkeypatch.setattr(planner, "prepare", limited)

    return leave


@pytest.fixture
def spoil(monkeypatch):
    """Passes every result of a function through ``fault``."""

    def patch(owner, name, fault):
        sound = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *a, **k: fault(sound(*a, **k)))

    return patch
