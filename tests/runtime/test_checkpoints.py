import contextlib
import errno
import fcntl
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import pytest

import published
from eulertrace import InputError, VerificationError, count_cycles, families
from eulertrace.runtime import journal
from eulertrace.runtime.checkpoint_file import CheckpointFile
from graphs import closed_walk, directed_torus
from interrupting import saved_state

STORED = Path(__file__).parent / "checkpoints"
CASES = {
    "trace": (families.torus(3, 7), {"method": "trace"}, published.TORUS_3[7]),
    "orbits": (families.complete(9), {"symmetry": "all"}, published.COMPLETE[9]),
    "dense": (families.complete(17), {}, published.COMPLETE[17]),
    "even": (families.complete(21), {}, published.COMPLETE[21]),
    "even-orbits": (families.sun(11), {}, 2 * 31339429463602932717190923052646400000000000),
    "even-rings": (closed_walk(1, 10, 50), {"method": "dense"}, 21515144780599895753175859200000),
    "elimination": (families.aztec(5), {}, published.AZTEC[5]),
    "slices": (families.torus(6, 6), {"method": "elimination"}, published.TORUS[6]),
    "passes": (families.torus(7, 7), {}, published.TORUS[7]),
    "best": (families.debruijn(2, 11), {}, 2 ** (2**10 - 11)),
    "verify": (directed_torus(6), {"verify": True}, published.DIRECTED_TORUS[6]),
}


def interrupted(path, name, at, **more):
    """Count until that much is done. Returns the first progress that was reported."""
    graph, options, _ = CASES[name]
    seen = []

    def progress(done):
        seen.append(done)
        if done >= at:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        count_cycles(graph, checkpoint=path, progress=progress, **options, **more)
    return seen


@pytest.fixture
def eager(monkeypatch):
    monkeypatch.setattr(journal, "SAVE_EVERY_SECONDS", 0)
    monkeypatch.setattr(journal, "_WORK_PER_WRITE", 0)


@pytest.mark.parametrize("name", ["trace", "even", "elimination", "best"])
def test_a_count_resumes_on_other_threads_and_instructions(name, tmp_path, eager, monkeypatch):
    graph, options, expected = CASES[name]
    path = tmp_path / "count.ckpt"
    interrupted(path, name, 0.3, threads=1)
    saved = saved_state(path)
    assert saved["tables"] or saved["sums"][0]["done"]
    assert not saved["counts"]
    monkeypatch.setenv("EULERTRACE_SIMD", "portable")
    seen = []
    assert (
        count_cycles(graph, checkpoint=path, threads=3, progress=seen.append, **options) == expected
    )
    assert seen[0] > 0.1
    assert count_cycles(graph, checkpoint=path, max_time=1e-9, **options) == expected
    assert os.listdir(tmp_path) == ["count.ckpt"]


@pytest.mark.parametrize("name", CASES)
def test_files_of_format_1_resume(name, tmp_path):
    graph, options, expected = CASES[name]
    path = shutil.copy(STORED / f"format-1-{name}.ckpt", tmp_path)
    saved = saved_state(path)
    assert saved["tables"] or saved["counts"] or saved["sums"][0]["done"]
    assert count_cycles(graph, checkpoint=path, **options) == expected


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: b"", "not a checkpoint"),
        (lambda data: b"0 1\n1 0\n", "not a checkpoint"),
        (lambda data: data[:-1], "damaged"),
        (lambda data: data[:30], "damaged"),
        (lambda data: data.replace(b'"totals"', b'"totalz"'), "damaged"),
        (lambda data: data.replace(b"checkpoint 1", b"checkpoint 2"), "newer"),
        (lambda data: (STORED / "format-1-trace.ckpt").read_bytes(), "another graph"),
    ],
)
def test_a_foreign_or_damaged_file_is_refused_and_kept(cli, tmp_path, damage, message):
    path = tmp_path / "count.ckpt"
    path.write_bytes(data := damage((STORED / "format-1-dense.ckpt").read_bytes()))
    result = cli("count", "--family", "complete:17", "--checkpoint", path)
    assert (result.exit_code, result.stdout, path.read_bytes()) == (2, "", data)
    assert message in result.stderr


def test_a_sum_from_another_plan_is_refused(tmp_path):
    saved = saved_state(STORED / "format-1-dense.ckpt")
    saved["plan"][0]["recipe"][1] ^= True
    CheckpointFile(path := tmp_path / "count.ckpt").write([json.dumps(saved).encode()])
    with pytest.raises(InputError, match="another plan"):
        count_cycles(families.complete(17), checkpoint=path)
    assert saved_state(path) == saved


def test_a_full_disk_leaves_the_last_good_file(tmp_path, eager, monkeypatch):
    path = Path(shutil.copy(STORED / "format-1-dense.ckpt", tmp_path))
    before = path.read_bytes()

    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.delattr(fcntl, "F_FULLFSYNC", raising=False)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.warns(UserWarning, match="No space left"):
        assert count_cycles(families.complete(17), checkpoint=path) == published.COMPLETE[17]
    assert (path.read_bytes(), os.listdir(tmp_path)) == (before, [path.name])


@pytest.mark.parametrize("refused", [False, True])
def test_the_folder_is_synced_once_the_file_has_its_name(tmp_path, monkeypatch, refused):
    path, seen = tmp_path / "count.ckpt", []

    def fsync(descriptor):
        is_folder = os.path.samestat(os.fstat(descriptor), tmp_path.stat())
        seen.append((is_folder, path.exists()))
        if is_folder and refused:
            raise OSError(errno.EINVAL, os.strerror(errno.EINVAL))

    monkeypatch.delattr(fcntl, "F_FULLFSYNC", raising=False)
    monkeypatch.setattr(os, "fsync", fsync)
    CheckpointFile(path).write([b"frame"])
    assert seen == [(False, False), (True, True)]


@pytest.mark.parametrize(
    ("refusal", "expected"), [(0, [51, 51]), (errno.ENOTSUP, [51, "fsync", 51, "fsync"])]
)
def test_the_drive_is_flushed_on_macos(tmp_path, monkeypatch, refusal, expected):
    seen = []

    def control(_, command):
        seen.append(command)
        if refusal:
            raise OSError(refusal, os.strerror(refusal))

    monkeypatch.setattr(fcntl, "F_FULLFSYNC", 51, raising=False)
    monkeypatch.setattr(fcntl, "fcntl", control)
    monkeypatch.setattr(os, "fsync", lambda _: seen.append("fsync"))
    CheckpointFile(tmp_path / "count.ckpt").write([b"frame"])
    assert seen == expected


def test_a_lock_that_changes_hands_between_opening_and_locking(tmp_path, monkeypatch):
    path, flock = tmp_path / "count.ckpt", fcntl.flock
    with ExitStack() as first:
        first.enter_context(CheckpointFile(path).locked())

        def just_after_the_first_ends(*arguments):
            first.close()
            flock(*arguments)

        monkeypatch.setattr(fcntl, "flock", just_after_the_first_ends)
        with (
            CheckpointFile(path).locked(),
            pytest.raises(InputError, match="another count"),
            CheckpointFile(path).locked(),
        ):
            pass
    assert os.listdir(tmp_path) == []


def test_places_that_cannot_hold_a_checkpoint(cli, tmp_path):
    for path in (tmp_path, tmp_path / "missing" / "count.ckpt"):
        assert cli("count", "--family", "complete:5", "--checkpoint", path).exit_code == 2
    with CheckpointFile(tmp_path / "busy").locked():
        result = cli("count", "--family", "complete:5", "--checkpoint", tmp_path / "busy")
    assert "another count is using it" in result.stderr


@pytest.mark.parametrize(
    ("family", "expected"),
    [("complete:23", published.COMPLETE[23]), ("aztec:8", published.AZTEC[8])],
    ids=["sum", "tables"],
)
def test_kill_9_and_ctrl_c_at_any_moment(tmp_path, family, expected, ctrl_c):
    path = tmp_path / "count.ckpt"
    script = (
        "from eulertrace.runtime import journal; journal.SAVE_EVERY_SECONDS = 0;"
        "journal._WORK_PER_WRITE = 1; from eulertrace.cli import main; main()"
    )
    command = [sys.executable, "-c", script, "count", "--family", family, "--checkpoint", path]
    for stop, code in ((signal.SIGKILL, -9), (ctrl_c, 130), (signal.SIGKILL, -9)):
        before = path.read_bytes() if path.exists() else None
        with subprocess.Popen([*command, "--threads", "1"], stdout=subprocess.DEVNULL) as process:
            while (
                process.poll() is None and (path.read_bytes() if path.exists() else None) == before
            ):
                time.sleep(0.002)
            process.send_signal(stop)
        assert process.returncode == code
    assert int(subprocess.check_output(command)) == expected


def stop_in_pass(path, index, **options):
    """Count on this machine until that pass has saved a ranked table."""

    def progress(_):
        saved = saved_state(path)
        ranked = saved["tables"] and any("lanes" in each for each in saved["tables"]["waiting"])
        if ranked and saved["sums"][0]["done"] == ([[0, index]] if index else []):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        count_cycles(families.torus(7, 7), checkpoint=path, progress=progress, **options)


def test_ranked_tables_resume_within_a_pass_and_between_passes(tmp_path, eager, monkeypatch):
    path, graph, expected = tmp_path / "count.ckpt", families.torus(7, 7), published.TORUS[7]
    stop_in_pass(path, 0, max_memory="7M", threads=1)
    assert len(saved_state(path)["plan"][0]["recipe"]["passes"]) > 1
    stop_in_pass(path, 1, max_memory="3M", scratch=tmp_path, threads=1)
    with ThreadPoolExecutor(2) as executor:
        copy = shutil.copy(path, tmp_path / "copy")
        assert count_cycles(graph, checkpoint=copy, executor=executor) == expected
    # Zeros in place of the saved table show that it is used, and not made again.
    header, *frames = CheckpointFile(path).read()
    CheckpointFile(copy).write([header, *(bytes(len(frame)) for frame in frames)])
    with contextlib.suppress(VerificationError):
        assert count_cycles(graph, checkpoint=copy) != expected
    monkeypatch.setenv("EULERTRACE_SIMD", "portable")
    assert count_cycles(graph, checkpoint=path, threads=3) == expected


def test_tables_that_do_not_fit_the_order_are_refused(tmp_path):
    header, *frames = CheckpointFile(STORED / "format-1-elimination.ckpt").read()
    saved = json.loads(header)
    saved["tables"]["stages_done"] += 1
    CheckpointFile(path := tmp_path / "count.ckpt").write([json.dumps(saved).encode(), *frames])
    with pytest.raises(InputError, match="another plan"):
        count_cycles(families.aztec(5), checkpoint=path)
