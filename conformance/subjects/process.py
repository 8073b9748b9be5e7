"""A child process that is spoken to in lines, and that can never block or outlive us."""

import contextlib
import os
import queue
import signal
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Mapping, Sequence
from typing import IO

MAX_REPLY_BYTES = 64 * 2**20
LOG_LINES = 15

_MAX_LOG_LINE_BYTES = 500
_GRACE_S = 1.0


class LineProcess:
    def __init__(self, arguments: Sequence[str], environment: Mapping[str, str]) -> None:
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(
            arguments, stdin=pipe, stdout=pipe, stderr=pipe, env=environment, start_new_session=True
        )
        self._requests: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._replies: queue.Queue[bytes] = queue.Queue(maxsize=1)
        self._log: deque[str] = deque(maxlen=LOG_LINES)
        self._stopped = False
        self._log_reader = threading.Thread(target=self._read_log, args=(self._process.stderr,), daemon=True)
        self._log_reader.start()
        threading.Thread(target=self._write_requests, args=(self._process.stdin,), daemon=True).start()
        threading.Thread(target=self._read_replies, args=(self._process.stdout,), daemon=True).start()

    def exchange(self, line: bytes, timeout_s: float) -> bytes:
        """Send a line and return the next one, which is empty at the end of output. Raises `TimeoutError`."""
        self._requests.put(line + b"\n")
        try:
            return self._replies.get(timeout=timeout_s)
        except queue.Empty:
            raise TimeoutError from None

    def exit_status(self) -> int | None:
        """None where it is still running after a moment's wait."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            return self._process.wait(_GRACE_S)
        return None

    def stop(self, gently: bool = False) -> list[str]:
        """End it and whatever it started, and return the last lines of its log."""
        self._stopped = True
        self._requests.put(None)
        try:
            if gently:
                self.exit_status()
        finally:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                if sys.platform == "win32":
                    self._process.kill()
                else:
                    os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
        with contextlib.suppress(queue.Empty):
            self._replies.get_nowait()  # frees the reader if it waits to hand over a line
        self._log_reader.join(_GRACE_S)
        return list(self._log.copy())

    def _write_requests(self, stream: IO[bytes]) -> None:
        with contextlib.suppress(OSError), stream:
            while (line := self._requests.get()) is not None:
                stream.write(line)
                stream.flush()

    def _read_replies(self, stream: IO[bytes]) -> None:
        with stream:
            while not self._stopped:
                line = stream.readline(MAX_REPLY_BYTES + 1)
                if not line.isspace():
                    self._replies.put(line)
                if not line:
                    return

    def _read_log(self, stream: IO[bytes]) -> None:
        with stream:
            while line := stream.readline(_MAX_LOG_LINE_BYTES):
                self._log.append(line.decode(errors="replace").rstrip())
