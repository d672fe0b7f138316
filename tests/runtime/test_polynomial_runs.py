"""The polynomial in long runs: checkpoints, limits, executors and verification."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import eulertrace as et
import published
from eulertrace import BudgetError, InputError, VerificationError, families
from eulertrace.counting.polynomial import reductions
from eulertrace.engines.elimination.tables import Elimination
from eulertrace.runtime import journal
from interrupting import interrupt_at, saved_state

STORED = Path(__file__).parent / "checkpoints"
QUARTIC, (_, MARTIN_2) = next(iter(published.MARTIN.items()))
TORUS = families.torus(6, 6)
# Each is a kind of job, with a published number that its result must give.
CASES = {
    "polynomial": (lambda **o: 2 * et.circuit_polynomial(TORUS, **o)[1], published.TORUS[6]),
    "orientations": (
        lambda **o: et.count_orientations(families.torus(7, 7), **o),
        published.TORUS_ORIENTATIONS[7],
    ),
    "martin": (lambda **o: et.martin_invariant(QUARTIC, 2, **o), MARTIN_2),
}


@pytest.mark.parametrize("name", CASES)
def test_files_of_format_1_resume(name, tmp_path):
    path = shutil.copy(STORED / f"format-1-{name}.ckpt", tmp_path)
    work, expected = CASES[name]
    assert saved_state(path)["tables"]
    assert work(checkpoint=path) == expected


@pytest.mark.parametrize("name", ["polynomial", "martin"])
def test_an_interrupted_run_resumes(name, tmp_path, monkeypatch):
    monkeypatch.setattr(journal, "SAVE_EVERY_SECONDS", 0)
    monkeypatch.setattr(journal, "_WORK_PER_WRITE", 0)
    path, (work, expected), seen = tmp_path / "file", CASES[name], []
    with pytest.raises(KeyboardInterrupt):
        work(checkpoint=path, threads=1, progress=interrupt_at(0.5))
    assert work(checkpoint=path, threads=3, progress=seen.append) == expected
    assert next(filter(None, seen)) > 0.2


def test_a_checkpoint_belongs_to_one_question(tmp_path):
    graph, path = families.complete(5), tmp_path / "file"
    assert et.circuit_polynomial(graph, at=3, checkpoint=path) == 1665
    for other in (
        lambda: et.circuit_polynomial(graph, at=4, checkpoint=path),
        lambda: et.circuit_polynomial(graph, checkpoint=path),
        lambda: et.martin_invariant(graph, checkpoint=path),
        lambda: et.count_cycles(graph, checkpoint=path),
    ):
        with pytest.raises(InputError, match="another graph, or to other options"):
            other()


def test_passes_in_little_memory_and_on_an_executor():
    work, expected = CASES["polynomial"]
    assert work(max_memory="1500k", threads=1) == expected
    with ThreadPoolExecutor(2) as executor:
        assert work(executor=executor) == expected


def test_limits():
    for graph, limit in (
        (TORUS, {"max_time": 0.005}),
        (TORUS, {"max_memory": "50k"}),
        ([(0, 0)] * 3000, {"max_memory": "10M"}),
    ):
        with pytest.raises(BudgetError, match="predicted"):
            et.circuit_polynomial(graph, **limit)


@pytest.mark.parametrize("ask", [et.count_orientations, et.martin_invariant])
def test_verify_catches_a_wrong_table(ask, monkeypatch):
    expected = ask(QUARTIC)
    assert ask(QUARTIC, verify=True) == expected
    total, errors = Elimination.total, iter([6, 0])
    monkeypatch.setattr(Elimination, "total", lambda self: total(self) + next(errors))
    with pytest.raises(VerificationError, match="mismatch"):
        ask(QUARTIC, verify=True)


def test_verify_catches_a_wrong_reduction(monkeypatch):
    edges = [*families.complete(5).edges, (0, 0)]
    assert et.circuit_polynomial(edges, at=1, verify=True) == 243 * 5
    monkeypatch.setattr(reductions, "loop_factor", lambda *_, **__: 4)
    with pytest.raises(VerificationError, match="without reductions"):
        et.circuit_polynomial(edges, at=1, verify=True)
