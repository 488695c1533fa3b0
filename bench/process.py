"""Runs a command and measures its CPU time and peak memory, on Linux.

A process's `ru_maxrss` starts at the size of the process that forked it, so a direct child of
Python never reads below some 10 MiB. Here a small shell forks the command and exits; this process
adopts the orphan and collects its resource usage.
"""

import ctypes
import os
import shlex
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

PR_SET_CHILD_SUBREAPER = 36

# The command waits for standard input to close, so it cannot end while the shell could reap it.
LAUNCHER = """
stdout=$1 stderr=$2
shift 2
exec 3<&0
{ read -r _ <&3; exec "$@" >"$stdout" 2>"$stderr" 3<&-; } &
echo $!
"""


class BenchmarkError(Exception):
    """A run that gave no figure worth reporting."""


@dataclass(frozen=True)
class Finished:
    """A successful run. CPU time is user plus system, over all threads and awaited children."""

    cpu_s: float
    peak_mib: float
    stdout: str


def measure(command: Sequence[str], timeout_s: float) -> Finished:
    """Runs `command` to its end. Any exit status but 0 is an error."""
    _adopt_orphans()
    with tempfile.TemporaryDirectory() as folder:
        stdout, stderr = Path(folder, "stdout"), Path(folder, "stderr")
        try:
            with _deadline(timeout_s), _launched(command, stdout, stderr) as pid:
                _, status, usage = os.wait4(pid, 0)
        except TimeoutError:
            raise BenchmarkError(
                f"`{shlex.join(command)}` did not end within {timeout_s:g} s (see --timeout)"
            ) from None
        if code := os.waitstatus_to_exitcode(status):
            ending = f"exited with status {code}" if code > 0 else f"was killed by signal {-code}"
            last_words = stderr.read_text(errors="replace")[-2000:]
            raise BenchmarkError(f"`{shlex.join(command)}` {ending}\n{last_words}".rstrip())
        return Finished(
            cpu_s=usage.ru_utime + usage.ru_stime,
            peak_mib=usage.ru_maxrss / 1024,
            stdout=stdout.read_text(errors="replace"),
        )


def _adopt_orphans() -> None:
    if sys.platform != "linux":
        raise BenchmarkError("the benchmark needs Linux to measure peak memory")
    libc = ctypes.CDLL(None, use_errno=True)
    if libc.prctl(PR_SET_CHILD_SUBREAPER, ctypes.c_ulong(1), 0, 0, 0) != 0:
        raise BenchmarkError(f"cannot adopt child processes: {os.strerror(ctypes.get_errno())}")


@contextmanager
def _launched(command: Sequence[str], stdout: Path, stderr: Path) -> Iterator[int]:
    """Starts `command` and yields its process id. An exception kills all that it started."""
    with subprocess.Popen(
        ["/bin/sh", "-c", LAUNCHER, "sh", stdout, stderr, *command],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
    ) as shell:
        assert shell.stdin and shell.stdout
        try:
            pid = int(shell.stdout.readline())
            shell.wait()
            shell.stdin.close()
            yield pid
        except BaseException:
            with suppress(ProcessLookupError):
                os.killpg(shell.pid, signal.SIGKILL)
            raise


@contextmanager
def _deadline(seconds: float) -> Iterator[None]:
    def expire(*_: object) -> None:
        raise TimeoutError

    previous = signal.signal(signal.SIGALRM, expire)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
