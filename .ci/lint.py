"""Runs clang-format and clang-tidy on every C++ file, or on the files named.

A file that has passed clang-tidy is not checked again until it, a header of the project that it
includes, its compiler flags, the configuration or clang-tidy itself changes.
"""

import functools
import hashlib
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build/lint"
FOLDERS = ("core", "serial", "synoptics_ansi", "console", "tests")
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "cuisine-lint"


@functools.cache
def with_includes(path: Path) -> frozenset[Path]:
    names = re.findall(r'^#include "(.+?)"', path.read_text(encoding="utf-8"), re.MULTILINE)
    return frozenset({path}).union(*(with_includes(ROOT / name) for name in names))


def fingerprint(path: Path, command: str, version: bytes) -> str:
    digest = hashlib.sha256(version + command.replace(str(ROOT), "").encode())
    for part in [ROOT / ".clang-tidy", ROOT / "tests/.clang-tidy", *sorted(with_includes(path))]:
        digest.update(part.read_bytes())
    return digest.hexdigest()


def tidy(path: Path, stamp: Path) -> bool:
    if stamp.exists():
        return True
    result = subprocess.run(
        ["clang-tidy", "--quiet", "-p", BUILD, "--extra-arg=-w", path],
        capture_output=True, text=True, check=False)
    if result.returncode == 0:
        stamp.touch()
    else:
        print(result.stdout or result.stderr, flush=True)
    return result.returncode == 0


def main() -> int:
    files = [Path(name).resolve() for name in sys.argv[1:]] or sorted(
        path for folder in FOLDERS for path in (ROOT / folder).rglob("*.[ch]pp"))
    formatted = subprocess.run(["clang-format", "--dry-run", "--Werror", *files], check=False)

    database = json.loads((BUILD / "compile_commands.json").read_text(encoding="utf-8"))
    commands = {Path(entry["file"]).resolve(): entry["command"] for entry in database}
    version = subprocess.check_output(["clang-tidy", "--version"])
    sources = [path for path in files if path.suffix == ".cpp"]
    CACHE.mkdir(parents=True, exist_ok=True)
    stamps = [CACHE / fingerprint(path, commands[path], version) for path in sources]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failures = list(pool.map(tidy, sources, stamps)).count(False)

    print(f"clang-format: {len(files)} files, {'clean' if formatted.returncode == 0 else 'FAILED'}")
    print(f"clang-tidy: {len(sources)} files, {failures} with findings")
    return 1 if failures or formatted.returncode else 0


if __name__ == "__main__":
    sys.exit(main())
