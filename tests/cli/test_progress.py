import os
import pty
import subprocess
import sys


def test_a_terminal_gets_a_bar_and_ctrl_c_clears_it(ctrl_c):
    terminal, stderr = pty.openpty()
    command = [
        sys.executable,
        "-m",
        "eulertrace",
        "count",
        "--family",
        "complete:27",
        "--threads",
        "1",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=stderr) as process:
        os.close(stderr)
        shown = b""
        while shown.count(b"ETA") < 3:
            shown += os.read(terminal, 1000)
        process.send_signal(ctrl_c)
        while b"interrupted" not in shown:
            shown += os.read(terminal, 1000)
        assert (process.stdout.read(), process.wait()) == (b"", 130)
    os.close(terminal)
    assert b"%" in shown
    assert b"\r\x1b[Keulertrace: interrupted" in shown
