"""The command line: finds the command, and turns errors into messages and exit codes."""

from __future__ import annotations

import atexit
import gc
import os
import sys
import warnings
from importlib import import_module
from typing import Any

import click

from eulertrace import __version__
from eulertrace._native import leaks
from eulertrace.cli import commands
from eulertrace.cli.output import prepare_streams, remark
from eulertrace.errors import BudgetError, InputError, RunWarning, VerificationError
from eulertrace.wording import on_the_command_line

_EXIT_CODES = {VerificationError: 1, InputError: 2, BudgetError: 3}


def _leave_garbage() -> None:
    """Python's last search for garbage would take a twentieth of a small count's time."""
    leaks.allow()
    gc.freeze()


class _Commands(click.Group):
    """Imports only the command that is run, so that a small count starts at once."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        files = os.listdir(commands.__path__[0])
        return sorted(name[:-3] for name in files if name.endswith(".py") and name[0] != "_")

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = import_module(f"{commands.__name__}.{cmd_name}").command
        return command

    @on_the_command_line()
    def invoke(self, ctx: click.Context) -> Any:
        prepare_streams()
        atexit.register(_leave_garbage)
        try:
            with warnings.catch_warnings():
                warnings.showwarning = lambda message, *_, **__: remark(str(message))
                warnings.simplefilter("always", RunWarning)
                return super().invoke(ctx)
        except (VerificationError, InputError, BudgetError) as error:
            remark(f"error: {error}")
            ctx.exit(next(code for kind, code in _EXIT_CODES.items() if isinstance(error, kind)))
        except MemoryError:
            remark("error: out of memory")
            ctx.exit(3)
        except KeyboardInterrupt:
            remark("interrupted")
            ctx.exit(130)
        except BrokenPipeError:
            # Python flushes stdout once more on its way out.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(0)
        except OSError as error:
            remark(f"error: {error.filename or 'output'}: {error.strerror}")
            ctx.exit(2)


@click.group("eulertrace", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="eulertrace")
def main() -> None:
    """Count Eulerian cycles and trails exactly.

    \b
    Example:
      eulertrace count --family complete:7
    """
