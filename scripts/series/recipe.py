# SPDX-License-Identifier: GPL-2.0
"""Read the recipes, and assign each source file to a patch. docs/upstream.md has the format."""

import re
import tomllib
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
TOP = HERE.parents[1]
SOURCE_PATTERNS = ("drivers/**/*.[ch]", "kunit/**/*.[ch]", "dt-bindings/**/*.yaml")


class SeriesError(Exception):
    """A problem that the user can fix, in one line."""


@dataclass
class Patch:
    message: str
    files: list[str] = field(default_factory=list)
    # The earlier patches lack all code that has one of these names.
    names: list[str] = field(default_factory=list)
    # The earlier patches get these replacements, and these files: {path in this tree: file}.
    until_then: list[list[str]] = field(default_factory=list)
    stand_ins: dict[str, str] = field(default_factory=dict)
    # Text for the kernel's tree
    prefix: str = ""
    new_files: dict[str, str] = field(default_factory=dict)
    maintainers: str = ""


@dataclass
class Series:
    name: str
    cover: str
    patches: list[Patch]
    moves: list[list[str]]
    folder: str
    kconfig: str
    test_symbol: str
    test_kconfig: str
    omit: list[str] = field(default_factory=list)
    omit_in_bindings: list[str] = field(default_factory=list)
    replace: list[list[str]] = field(default_factory=list)

    def destination(self, source: str) -> str:
        for pattern, replacement in self.moves:
            if match := re.fullmatch(pattern, source):
                return match.expand(replacement)
        raise SeriesError(f"{self.name}.toml: no entry in moves matches {source}")

    def assign(self) -> dict[str, int]:
        """Map each source file to the index of the last patch that lists it."""
        owners = {}
        for index, patch in enumerate(self.patches):
            for pattern in patch.files:
                if not (paths := find(pattern)):
                    raise SeriesError(f"{self.name}.toml: no file matches {pattern}")
                owners.update(dict.fromkeys(paths, index))
        return owners


def find(pattern: str) -> list[str]:
    return sorted(str(path.relative_to(TOP)) for path in TOP.glob(pattern)
                  if path.is_file() and not path.name.endswith(".mod.c"))


def read(source: str) -> str:
    return (TOP / source).read_text(encoding="utf-8")


def load_one(path: Path) -> Series:
    try:
        table = tomllib.loads(path.read_text(encoding="utf-8"))
        patches = [Patch(**entry) for entry in table.pop("patch", [])]
        return Series(name=path.stem, patches=patches, **table)
    except (tomllib.TOMLDecodeError, TypeError) as error:
        raise SeriesError(f"{path.name}: {error}") from error


def load() -> list[Series]:
    all_series = [load_one(path) for path in sorted(HERE.glob("*.toml"))]
    assigned = {source for series in all_series for source in series.assign()}
    for pattern in SOURCE_PATTERNS:
        for source in find(pattern):
            if source not in assigned and not source.startswith("drivers/compat/"):
                raise SeriesError(f"{source} is in no patch: list it in scripts/series/*.toml")
    return all_series
