import shutil
import signal
from pathlib import Path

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


@pytest.fixture
def ctrl_c():
    """The signal, which children would ignore if the tests ran as a background job."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield signal.SIGINT
    signal.signal(signal.SIGINT, before)


@pytest.fixture
def beside_examples(tmp_path, monkeypatch):
    """Works in a new folder that has a copy of examples/."""
    shutil.copytree(Path(__file__).parents[1] / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
