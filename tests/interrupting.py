"""Stops a count part of the way, and reads the checkpoint that it leaves."""

import json

from eulertrace.runtime.checkpoint_file import CheckpointFile


def interrupt_at(share):
    """A ``progress`` function that acts as Ctrl-C once this share of the work is done."""

    def progress(done):
        if done >= share:
            raise KeyboardInterrupt

    return progress


def saved_state(path):
    return json.loads(next(CheckpointFile(path).read()))
