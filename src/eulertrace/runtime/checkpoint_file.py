"""The checkpoint's container: a version line, frames of bytes, and a checksum.

docs/checkpoint-format.md specifies it. A file is replaced atomically, so a crash leaves the last
good one.
"""

from __future__ import annotations

import contextlib
import errno
import fcntl
import hashlib
import os
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from eulertrace.errors import InputError

FORMAT = 1
_DIGEST_BYTES = 32
_LENGTH_BYTES = 8
_FRAME_BYTES = 1 << 20  # small, since frames are not charged to the limit on memory


def frame_starts(records: int, record_bytes: int) -> range:
    """The first record of each frame of a table. The range's step is the records in a frame."""
    return range(0, records, _FRAME_BYTES // record_bytes + 1)


def _sync(descriptor: int) -> None:
    """On macOS fsync leaves the data in the drive's cache, and F_FULLFSYNC writes it out."""
    if (full_sync := getattr(fcntl, "F_FULLFSYNC", None)) is not None:
        try:
            fcntl.fcntl(descriptor, full_sync)
            return
        except OSError as error:
            if error.errno not in (errno.EINVAL, errno.ENOTSUP, errno.ENOTTY):
                raise
    os.fsync(descriptor)


def _sync_folder(folder: Path) -> None:
    """Until its folder is on the disk too, a power cut can undo the renaming of a file."""
    try:
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            _sync(descriptor)
        finally:
            os.close(descriptor)
    except OSError as error:
        # Some file systems cannot sync a folder, and some folders may be written but not read.
        if error.errno not in (errno.EINVAL, errno.ENOTSUP, errno.EBADF, errno.EACCES):
            raise


class CheckpointFile:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._name = os.fspath(path)
        self._path = Path(os.path.realpath(path))
        if self._path.exists() and not self._path.is_file():
            raise self.error("not a regular file")
        self._partial = self._path.with_name(f".{self._path.name}.partial")
        self._lock = self._path.with_name(f".{self._path.name}.lock")

    def error(self, cause: str) -> InputError:
        return InputError(f"checkpoint {self._name}: {cause}")

    def refusal(self, cause: str) -> InputError:
        return self.error(f"{cause}; it is left as it is")

    def exists(self) -> bool:
        return self._path.exists()

    @contextlib.contextmanager
    def locked(self) -> Iterator[None]:
        """Keep other counts away. The system drops the lock when its process dies."""
        while True:
            with contextlib.ExitStack() as stack:
                try:
                    file = stack.enter_context(self._lock.open("ab"))
                    fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    # The last holder may have removed the file since it was opened, and a lock
                    # on a removed file keeps nobody out.
                    if not self._is_the_lock(file):
                        continue
                except BlockingIOError:
                    raise self.error("another count is using it") from None
                except OSError as error:
                    raise self.error(error.strerror or str(error)) from None
                stack.callback(self._remove_lock, file)
                yield
                return

    def _is_the_lock(self, file: BinaryIO) -> bool:
        try:
            return os.path.samestat(os.fstat(file.fileno()), self._lock.stat())
        except FileNotFoundError:
            return False

    def _remove_lock(self, file: BinaryIO) -> None:
        if self._is_the_lock(file):
            self._lock.unlink(missing_ok=True)

    def write(self, frames: Iterable[bytes]) -> None:
        digest = hashlib.sha256()
        framed = ((len(frame).to_bytes(_LENGTH_BYTES, "little"), frame) for frame in frames)
        try:
            with self._partial.open("wb") as file:
                for data in chain(
                    [b"eulertrace checkpoint %d\n" % FORMAT], chain.from_iterable(framed)
                ):
                    digest.update(data)
                    file.write(data)
                file.write(digest.digest())
                file.flush()
                _sync(file.fileno())
            os.replace(self._partial, self._path)
            _sync_folder(self._path.parent)
        finally:
            self._partial.unlink(missing_ok=True)

    def read(self) -> Iterator[bytes]:
        """The frames. The whole file is checked before the first is given."""
        try:
            with self._path.open("rb") as file:
                first_line = file.readline(64)
                version = re.fullmatch(rb"eulertrace checkpoint (\d+)\n", first_line)
                if not version:
                    raise self.refusal("this is not a checkpoint")
                if int(version[1]) != FORMAT:
                    raise self.refusal(f"format {int(version[1])} needs a newer eulertrace")
                end = os.fstat(file.fileno()).st_size - _DIGEST_BYTES
                digest = hashlib.sha256(first_line)
                while data := file.read(max(0, min(1 << 22, end - file.tell()))):
                    digest.update(data)
                if file.read() != digest.digest():
                    raise self.refusal("the file is damaged (its checksum does not match)")
                file.seek(len(first_line))
                while file.tell() < end:
                    size = int.from_bytes(file.read(_LENGTH_BYTES), "little")
                    yield file.read(min(size, end))
        except OSError as error:
            raise self.error(error.strerror or str(error)) from None
