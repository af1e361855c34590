"""Has a JVM of its own answer a request. The records lie in a private folder for as long as it runs."""

import hashlib
import locale
import os
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, cast

from binrank._errors import BinrankError
from binrank._protocol import Parts

LIB = Path(__file__).parent / "lib"
JAR = LIB / "binrank.jar"

_SECONDS_TO_STOP = 5


def answer(request_in: Callable[[Path], str]) -> Parts:
    """The answer to a request. The function that writes it, and its files into a folder, runs while Java starts."""
    java = _java()
    with tempfile.TemporaryDirectory(prefix="binrank-call-") as name:
        folder = Path(name)
        with (folder / "log").open("w+", errors="replace") as log:
            process = subprocess.Popen(
                _command(java, folder),
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=None if "BINRANK_LOG" in os.environ else log,
                env=None if "UTF" in locale.setlocale(locale.LC_CTYPE).upper() else {**os.environ, "LC_ALL": "C.UTF-8"},
                start_new_session=True,
            )
            try:
                line = request_in(folder).encode() + b"\n"
                with suppress(BrokenPipeError):
                    cast("IO[bytes]", process.stdin).write(line)
                process.wait()
            finally:
                _stop(process)
            if process.returncode != 0:
                log.seek(0)
                said = log.read().strip().removeprefix("binrank: ")[-2_000:]
                raise BinrankError(said or f"Java has ended with the status {process.returncode}. It may lack memory.")
        return {part.name: part.read_bytes() for part in (folder / "answer").iterdir()}


def _stop(process: "subprocess.Popen[bytes]") -> None:
    """Ends the JVM's input, at which it stops by itself."""
    cast("IO[bytes]", process.stdin).close()
    try:
        process.wait(_SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def _java() -> str:
    home = os.environ.get("JAVA_HOME")
    found = shutil.which("java", path=str(Path(home, "bin")) if home else None)
    if found is None:
        place = f"in JAVA_HOME, which is {home}" if home else "on the PATH"
        raise BinrankError(f"Java was not found {place}. Install Java 17 or later, or set JAVA_HOME to it.")
    return found


def _command(java: str, folder: Path) -> list[str]:
    options = [
        *(LIB / "jvm.options").read_text().split(),
        f"-Dlog4j2.configurationFile={(LIB / 'log4j2.properties').as_uri()}",
        *os.environ.get("BINRANK_OPTS", "").split(),
        "-cp",
        os.pathsep.join(filter(None, [str(JAR), str(LIB / "spark" / "*"), os.environ.get("BINRANK_CLASSPATH")])),
    ]
    main = [f"-Djava.io.tmpdir={folder}", "io.binrank.cli.Main", "--serve-client", str(folder)]
    archive = _archive(java, options)
    if archive is not None and not archive.exists():
        main.append(str(archive))
    elif archive is not None and archive.stat().st_size > 0:
        options.append(f"-XX:SharedArchiveFile={archive}")
    return [java, *options, *main]


def _archive(java: str, options: list[str]) -> Path | None:
    """The place of the class archive that fits this Java and these jars, if the user has a cache."""
    key = hashlib.sha256(
        repr([os.path.realpath(java), Path(java).stat().st_mtime, JAR.stat().st_mtime, options]).encode()
    )
    try:
        cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "binrank")
        cache.mkdir(mode=0o700, parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return None
    return cache / f"binrank-{key.hexdigest()[:16]}.jsa" if os.access(cache, os.W_OK) else None
