import multiprocessing
import os
import select
import signal
import subprocess
import sys
from contextlib import ExitStack
from functools import partial

import pytest

from eulertrace.runtime import child

ENDLESS = partial(sum, range(10**18))  # it never lets go of the interpreter's lock


def result_of(call, seconds=None):
    with ExitStack() as stack:
        return child.started(call, "math", stack, seconds)()


def test_what_a_child_prints_does_not_spoil_its_result():
    assert result_of(partial(os.write, 1, b"noise")) == 5


def test_a_failure_names_its_cause():
    with pytest.raises(child.ChildError, match="ZeroDivisionError"):
        result_of(partial(divmod, 1, 0))


def test_a_child_keeps_to_its_processor_time():
    with pytest.raises(child.ChildError) as raised:
        result_of(ENDLESS, 0.01)
    assert raised.value.status in (-signal.SIGKILL, -signal.SIGXCPU)


def test_a_child_ends_with_its_stack(tmp_path):
    os.mkfifo(path := tmp_path / "pipe")
    code = f"pipe = open({str(path)!r}, 'w'); sum(range(10**18))"
    with ExitStack() as stack:
        child.started(partial(exec, code, {}), "math", stack, 100)
        with open(path) as pipe:
            assert not select.select([pipe], [], [], 0.1)[0]
            stack.close()
            assert select.select([pipe], [], [], 20)[0]


@pytest.mark.parametrize("executable", ["/bin/false", "", None])
def test_the_application_that_embeds_python_is_not_started(monkeypatch, executable):
    monkeypatch.setattr(sys, "executable", executable)
    assert result_of(os.getppid) == os.getpid()
    monkeypatch.setattr(sys, "exec_prefix", "/nowhere")
    monkeypatch.setattr(sys, "base_exec_prefix", "/nowhere")
    assert result_of(os.getpid) == os.getpid()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_worker_can_have_a_child():
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(result_of, [partial(divmod, 7, 2)]) == (3, 1)


PARENT = """
import contextlib, functools, sys
from eulertrace.runtime import child
code = f"pipe = open({sys.argv[1]!r}, 'w'); sum(range(10**18))"
with contextlib.ExitStack() as stack:
    child.started(functools.partial(exec, code, {}), "math", stack, 100)()
"""


def test_a_child_dies_with_its_parent(tmp_path):
    os.mkfifo(path := tmp_path / "pipe")
    with subprocess.Popen([sys.executable, "-c", PARENT, path]) as parent, open(path) as pipe:
        assert not select.select([pipe], [], [], 0.1)[0]
        parent.kill()
        assert select.select([pipe], [], [], 20)[0], "the child still holds its end of the pipe"
