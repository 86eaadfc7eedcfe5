"""tidy.py BUILD: runs clang-tidy on every tracked C and C++ source, as the build compiles it where it does."""

import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# For sources that are projects of their own, such as the example plugins.
INCLUDES = [f"-I{ROOT / folder}" for folder in ("api", "bindings/cpp", "tests")] + ["-isystem/usr/include/eigen3"]


def sources_in(unit: Path) -> list[Path]:
    """The unit itself, or the sources that a unit of a unity build joins."""
    if unit.parent.name != "Unity":
        return [unit]
    return [Path(name).resolve() for name in re.findall(r'#include "(.*)"', unit.read_text())]


def commands(build: Path) -> list[list[str]]:
    listed = subprocess.run(["git", "ls-files", "*.c", "*.cpp"], cwd=ROOT, check=True, capture_output=True, text=True)
    remaining = {ROOT / name for name in listed.stdout.splitlines()}
    tidy = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", "--extra-arg=-Wno-unknown-warning-option"]
    found = []
    for entry in json.loads((build / "compile_commands.json").read_text()):
        unit = Path(entry["file"])
        if remaining.intersection(sources_in(unit)):
            remaining.difference_update(sources_in(unit))
            joined = ["--checks=-bugprone-suspicious-include"] if unit.parent.name == "Unity" else []
            found.append([*tidy, *joined, "-p", str(build), str(unit)])
    for source in sorted(remaining):
        found.append([*tidy, str(source), "--", "-std=c99" if source.suffix == ".c" else "-std=c++20", *INCLUDES])
    return found


def passes(command: list[str]) -> bool:
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
    return result.returncode == 0


if __name__ == "__main__":
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(passes, commands(Path(sys.argv[1]).resolve())))
    print(f"clang-tidy found nothing in {sum(results)} of {len(results)} units")
    sys.exit(0 if all(results) else 1)
