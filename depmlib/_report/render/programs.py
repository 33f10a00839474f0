"""Finds and runs the programs that do the rendering."""

import importlib.util
import os
import re
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from depmlib._shared.errors import RenderError

TIMEOUT_S = 300.0

# How style/filters/report.lua marks a fault in the sources.
_FAULT = re.compile(r"^Cannot render: (.*?)\r?$", re.MULTILINE)
# Pandoc only warns of these, and goes on to write a damaged document.
_DAMAGE = re.compile(
    r"(?:Could not convert TeX math|Could not fetch resource|Unable to resolve crossref|Div at .* unclosed)"
    r".*(?:\n  .*)*"
)


class SourceError(RenderError):
    """Faults in a report's text, one in each of `args`."""

    def __str__(self) -> str:
        return "\n".join(self.args)


def pandoc_path() -> str:
    """The Pandoc inside pypandoc-binary, so that results never depend on another one on the PATH."""
    spec = importlib.util.find_spec("pypandoc")
    if spec and spec.origin:
        path = Path(spec.origin).parent / "files" / ("pandoc.exe" if os.name == "nt" else "pandoc")
        if path.is_file():
            return str(path)
    raise RenderError("Pandoc is missing. Install it with: pip install --force-reinstall pypandoc-binary")


def run(command: Sequence[str], cwd: Path | None = None, text: str = "", timeout: float = TIMEOUT_S) -> str:
    """Give `text` to a program and return what it prints. Any failure is a RenderError."""
    name = Path(command[0]).stem
    pipe = subprocess.PIPE
    try:
        process = subprocess.Popen(
            command, cwd=cwd, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
        )
    except OSError as error:
        raise RenderError(f"{name} could not be started: {error}") from error
    with process:
        try:
            output, messages = process.communicate(text.encode("utf-8", "replace"), timeout)
        except subprocess.TimeoutExpired:
            raise RenderError(f"{name} did not finish within {timeout:g} s.") from None
        finally:
            if process.poll() is None:
                _kill_with_children(process.pid)
    log = without_colour(messages.decode("utf-8", "replace"))
    if faults := _FAULT.findall(log) or _DAMAGE.findall(log):
        raise SourceError(*dict.fromkeys(faults))
    if process.returncode:
        raise RenderError(f"{name} failed with exit code {process.returncode}:\n{log.strip()[-3000:]}")
    return output.decode("utf-8").replace("\r\n", "\n")


def without_colour(text: str) -> str:
    """Text from a terminal, less its colour codes."""
    return re.sub(r"\x1b\[[0-9;]*[A-Za-z]", "", text)


def _kill_with_children(pid: int) -> None:
    """Quarto is a script that starts Deno, which starts Pandoc and Typst."""
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(pid)], capture_output=True, timeout=30)
    else:
        with suppress(ProcessLookupError):
            os.killpg(pid, signal.SIGKILL)
