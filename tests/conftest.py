import pytest
from click.testing import CliRunner

from eulertrace.arithmetic import simd
from eulertrace.cli import main


@pytest.fixture(params=simd.NAMES)
def each_simd(request, monkeypatch):
    """Runs a test once per instruction set."""
    if request.param not in simd.supported():
        pytest.skip(f"this processor lacks {request.param}")
    monkeypatch.setenv("EULERTRACE_SIMD", request.param)


@pytest.fixture
def cli():
    """Runs the command line in this process. A traceback fails the test."""

    def run(*arguments, stdin=None):
        return CliRunner().invoke(main, list(map(str, arguments)), stdin, catch_exceptions=False)

    return run
