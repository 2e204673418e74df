"""Starts Java, and carries its errors, notes and progress into Python."""

from __future__ import annotations

import os
import re
import signal
import subprocess
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import jpype

_PACKAGE = Path(__file__).parent
_DEBIAN_JPYPE_JAR = Path("/usr/share/java/org.jpype.jar")
_THREADS = Path("/proc/self/task")
# Of the launcher's options, those for the vector kernels and the compiler. The rest are the session's to choose.
_ENGINE_OPTION = re.compile(r"--add-modules|-XX:(Compile|Tier|Profile|FreqInline|Inline)")
_POLL_MILLIS = 50
_ERRORS = {"input": ValueError, "numerical": ArithmeticError, "file": OSError, "memory": MemoryError}

as_released = False
"""Set by examples/python/bindex.py, which keeps the defaults of release 0.1.0."""

_java_process: int | None = None


class BindexWarning(UserWarning):
    """Something about the data or the fit that the command line would print on standard error."""


def start(*jvm_options: str) -> None:
    """Start Java with the vector kernels on. Call it yourself only to pass options, such as "-Xmx8g"."""
    global _java_process
    if _is_forked():
        raise RuntimeError(
            "Java was running when this process was forked, and cannot run in the copy. Use "
            'multiprocessing.get_context("spawn"), or threads. One fit already runs its chains in parallel.'
        )
    if jpype.isJVMStarted():
        if jvm_options:
            raise RuntimeError("Java is already running, so its options cannot change.")
        if _java_process is None:
            for jar in _jars(_installation()[0]):
                jpype.addClassPath(jar)
    else:
        lib, options_file = _installation()
        classpath = _jars(lib)
        # Debian moves JPype's own jar to where JPype does not look.
        if jpype.__file__.startswith("/usr/lib/") and _DEBIAN_JPYPE_JAR.exists():
            classpath.append(str(_DEBIAN_JPYPE_JAR))
        options = [line for line in options_file.read_text("utf-8").splitlines() if _ENGINE_OPTION.match(line)]
        jpype.startJVM(*options, *jvm_options, classpath=classpath, interrupt=False)
    if _java_process is None and jpype.getJVMVersion() < (17,):
        raise RuntimeError("bindex needs Java 17 or later. Set JAVA_HOME to it, and begin a new session.")
    _java_process = os.getpid()


def kernels() -> str:
    """The kernels in use: "vector" or "scalar"."""
    with calling() as host:
        return str(host.kernels())


@contextmanager
def calling() -> Iterator[Any]:
    """Gives the engine's entry point, and turns Java's exceptions into Python's."""
    start()
    host = jpype.JClass("dev.bindex.internal.host.Host")("")
    try:
        yield host
    except jpype.JException as error:
        kind, message = map(str, host.explain(error))
        if kind in _ERRORS:
            raise _ERRORS[kind](message) from None
        raise RuntimeError(message) from error


def wait_for(job: Any) -> Any:
    """A job's result. Ctrl-C, or any other exception, stops the job."""
    try:
        ended = False
        while not ended:
            ended = job.waitFor(_POLL_MILLIS)
            warn(job.takeNotes())
            _show(job.takeProgress())
    finally:
        _show(job.cancel())
    return job.result()


def progress_style(quiet: bool) -> str:
    redraws = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    return "quiet" if quiet else "console" if redraws else "log"


def warn(messages: Iterable[Any]) -> None:
    """Warns at the caller's own line, however deep in the package this is."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and Path(frame.f_code.co_filename).parent == _PACKAGE:
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(str(message), BindexWarning, stacklevel=level)


def absolute(path: str | os.PathLike[str]) -> str:
    # Java does not follow os.chdir.
    return os.path.abspath(os.path.expanduser(path))


def _show(text: Any) -> None:
    if str(text) and sys.stderr is not None:
        print(text, end="", file=sys.stderr, flush=True)


def _is_forked() -> bool:
    if _java_process is not None:
        return _java_process != os.getpid()
    # Another package started Java. A fork keeps one thread, and a working Java has many.
    return bool(jpype.isJVMStarted()) and _THREADS.is_dir() and len(list(_THREADS.iterdir())) == 1


def _restore_signals() -> None:
    """A fork inherits Java's handlers without the thread that acts on them, so a pool could never end its workers."""
    if jpype.isJVMStarted():
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
            signal.signal(number, signal.getsignal(number) or signal.SIG_DFL)


def _jars(lib: Path) -> list[str]:
    if not any(lib.glob("bindex-*.jar")):
        raise FileNotFoundError(f"No bindex jar in {lib}. Set BINDEX_HOME to the unpacked archive or the checkout.")
    return sorted(str(jar) for jar in lib.glob("*.jar"))


def _installation() -> tuple[Path, Path]:
    """The folder of jars and the file of Java's options: the wheel's own, or else a checkout's or an archive's."""
    if (_PACKAGE / "java").is_dir():
        return _PACKAGE / "java", _PACKAGE / "java" / "jvm.options"
    home = Path(os.environ.get("BINDEX_HOME") or _PACKAGE.resolve().parents[2])
    lib = home / "lib"
    if (home / "bin" / "rebuild").exists():
        lib = home / "target" / "launcher" / "lib"
        if os.name == "posix":
            subprocess.run([home / "bin" / "rebuild"], check=True)
    return lib, home / "native-config" / "jvm.options"


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_restore_signals)
