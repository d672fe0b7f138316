"""What a checkpoint remembers: the plan, the jobs that are done, and how far the next one is.

``checkpoint_file`` puts it on the disk.
"""

from __future__ import annotations

import hashlib
import json
import time
import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields
from itertools import chain, islice
from typing import Any

from eulertrace.errors import InputWarning
from eulertrace.runtime.checkpoint_file import CheckpointFile
from eulertrace.runtime.tasks import PartialSum, RangeSum

SAVE_EVERY_SECONDS = 2.0
# Large tables are saved less often, so that writing takes at most a tenth of the time.
_WORK_PER_WRITE = 10


def fingerprint(value: object) -> str:
    """A digest of plain data, which is the same in every process and on every machine."""

    def plain(item: Any) -> object:
        if isinstance(item, bytes):
            return item.hex()
        if isinstance(item, int) and item.bit_length() > 64:
            return hex(item)  # the interpreter limits decimal digits
        if isinstance(item, tuple | list):
            return [plain(each) for each in item]
        if hasattr(item, "__dataclass_fields__"):
            return [plain(getattr(item, field.name)) for field in fields(item) if field.compare]
        return item

    return hashlib.sha256(json.dumps(plain(value)).encode()).hexdigest()


class Journal:
    """Each change replaces the state whole, so that Ctrl-C cannot catch it half made."""

    def __init__(self, file: CheckpointFile, question: str) -> None:
        self._file = file
        self._state: dict[str, Any] = {
            "question": question,
            "counts": [],
            "sums": [],
            "tables": None,
        }
        self._saved = self._state
        self._frames: Iterator[bytes] = iter(())
        self._sums_begun = 0
        self._due = self._tables_due = time.monotonic() + SAVE_EVERY_SECONDS
        self._warned = False
        if file.exists():
            self._frames = file.read()
            header = next(self._frames, b"")
            try:
                stored = json.loads(header)
                whole = {"plan", *self._state} <= stored.keys()
            except (ValueError, AttributeError):
                whole = False
            if not whole:
                raise file.refusal("the file is damaged (its state cannot be read)")
            if stored["question"] != question:
                raise file.refusal("it belongs to another graph, or to other options")
            self._state = self._saved = stored

    @property
    def plan(self) -> list[Any] | None:
        """The decisions that the count began with, if it has begun."""
        return self._state.get("plan")

    @property
    def counts(self) -> list[int]:
        return [int(count, 16) for count in self._state["counts"]]

    def mismatch(self) -> Exception:
        return self._file.refusal("it was made under another plan")

    def begin(self, plan: list[Any]) -> None:
        """The first write must succeed: nothing is lost yet by stopping."""
        if self.plan is None:
            self._state = {**self._state, "plan": plan}
            try:
                self._write(self._state, ())
            except OSError as error:
                raise self._file.error(error.strerror or str(error)) from None

    def finish_job(self, count: int) -> None:
        counts = [*self._state["counts"], f"{count:x}"]
        self._state = {**self._state, "counts": counts, "sums": [], "tables": None}
        self._sums_begun = 0
        self._save_if_due()

    def begin_sum(self, task: RangeSum) -> PartialSum:
        """What is known of the job's next sum."""
        sums, index, digest = self._state["sums"], self._sums_begun, fingerprint(task)
        self._sums_begun += 1
        if index == len(sums):
            self._state = {
                **self._state,
                "sums": [*sums, {"task": digest, "done": [], "totals": {}}],
            }
            return PartialSum()
        if sums[index]["task"] != digest:
            raise self.mismatch()
        totals = {int(key): int(value, 16) for key, value in sums[index]["totals"].items()}
        return PartialSum(tuple((start, stop) for start, stop in sums[index]["done"]), totals)

    def record_sum(self, partial: PartialSum) -> None:
        sums = list(self._state["sums"])
        totals = {key: f"{value:x}" for key, value in partial.totals.items()}
        sums[self._sums_begun - 1] = {
            **sums[self._sums_begun - 1],
            "done": partial.done,
            "totals": totals,
        }
        # Tables belong to the term that was under way.
        self._state = {**self._state, "sums": sums, "tables": None}
        self._save_if_due()

    @property
    def tables(self) -> Mapping[str, Any] | None:
        """What ``save_tables`` was last told, for the job that is under way."""
        return self._state["tables"] or None

    def take_frames(self, count: int) -> Iterator[bytes]:
        return islice(self._frames, count)

    @property
    def tables_are_due(self) -> bool:
        return time.monotonic() >= self._tables_due

    def save_tables(self, description: Mapping[str, Any], frames: Iterable[bytes]) -> None:
        began = time.monotonic()
        if self._try_write({**self._state, "tables": description}, frames):
            self._saved = self._state  # the file now says more than the state does
        now = time.monotonic()
        self._tables_due = now + max(SAVE_EVERY_SECONDS, _WORK_PER_WRITE * (now - began))

    def save(self) -> None:
        if self._state is not self._saved:
            self._try_write(self._state, ())

    def _save_if_due(self) -> None:
        if time.monotonic() >= self._due:
            self._due = time.monotonic() + SAVE_EVERY_SECONDS
            self.save()

    def _write(self, state: dict[str, Any], frames: Iterable[bytes]) -> None:
        self._file.write(chain([json.dumps(state).encode()], frames))
        self._saved = state

    def _try_write(self, state: dict[str, Any], frames: Iterable[bytes]) -> bool:
        """A full disk should not cost the hours that the count has run."""
        try:
            self._write(state, frames)
        except OSError as error:
            if not self._warned:
                cause = f"{error.strerror}; the count goes on, and the last good file is kept"
                warnings.warn(str(self._file.error(cause)), InputWarning, stacklevel=2)
            self._warned = True
            return False
        return True
