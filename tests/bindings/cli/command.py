"""Runs the rimini command as a user would."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

COMMAND = os.environ["RIMINI_COMMAND"]


def run(*arguments: object, code: int = 0, stdin: str | None = None) -> subprocess.CompletedProcess[str]:
    words = [COMMAND, *map(os.fsdecode, (a if isinstance(a, bytes) else str(a) for a in arguments))]
    done = subprocess.run(words, input=stdin, capture_output=True, text=True, errors="replace", timeout=300)
    assert done.returncode == code, done.stderr + done.stdout
    return done


def result(*arguments: object, code: int = 0) -> Any:
    return json.loads(run(*arguments, "--json", code=code).stdout)


def refusal(*arguments: object) -> str:
    done = run(*arguments, code=2)
    assert done.stdout == ""
    return done.stderr


def understood(path: Path, *flags: object) -> NDArray[Any]:
    """The numbers that the command finds in a file, by way of the working folder."""
    run("convert", path, "understood.npy", *flags)
    return np.asarray(np.load("understood.npy"))


def written(name: str, content: str | bytes | NDArray[Any]) -> Path:
    path = Path(name)
    if isinstance(content, np.ndarray):
        np.save(path, content)
    else:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path
