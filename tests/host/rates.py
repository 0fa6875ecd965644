# SPDX-License-Identifier: GPL-2.0
"""Replay recorded screens on the virtual board, and print their updates a second."""

import lzma
import re
import shutil
import statistics
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import board
import hard_screens

PANEL_HZ = 60.0


@dataclass
class Column:
    title: str
    setup: str  # a variant of bench_replay
    damage: str = "none"
    latency: bool = False


OURS_AND_PEER = [
    Column("Ours", "spi"),
    Column("Latency, ms", "spi", latency=True),
    Column("panel-mipi-dbi", "mipi-dbi"),
    Column("With damage: ours", "spi", "box"),
    Column("Latency, ms", "spi", "box", latency=True),
    Column("panel-mipi-dbi", "mipi-dbi", "box"),
]
TABLES = {
    "rates": OURS_AND_PEER,
    "setups": [
        Column("RGB565", "rgb565"),
        Column("No interrupt", "polled"),
        Column("No cache", "no-cache"),
        Column("32 MHz, 20 us a message", "slow"),
        Column("16-bit bus", "external"),
        Column("RA8875", "ra8875"),
        Column("fb_ra8875", "fbtft", "box"),
    ],
    "hard": [column for column in OURS_AND_PEER if not column.latency],
}


def record(*names: str) -> Path:
    """Record these scenes, or all, unless they are up to date. Returns their folder."""
    folder = board.OUT / "bench/recordings"
    for command in ([f"{board.TOP}/scripts/setup.sh", "record"],
                    [sys.executable, "-B", f"{board.TOP}/tests/host/record.py", str(folder),
                     *names]):
        if status := subprocess.run(command).returncode:
            sys.exit(status)
    return folder


def find_recordings(table: str, folder: Path | None) -> list[Path]:
    if table == "hard":
        folder = board.OUT / "bench/hard-screens"
        folder.mkdir(parents=True, exist_ok=True)
        for name in hard_screens.STEPS:
            hard_screens.write(name, folder / f"{name}.raw")
    elif folder is None:
        folder = record()

    recordings = sorted([*folder.glob("*.raw"), *folder.glob("*.raw.xz")])
    if not recordings:
        sys.exit(f"error: no *.raw or *.raw.xz in {folder}")
    return recordings


def name_of(recording: Path) -> str:
    return recording.name.removesuffix(".xz").removesuffix(".raw")


def replay(images: Path, recording: Path,
           columns: list[Column]) -> tuple[list[float | None], list[str]]:
    """A figure for each column, and what failed."""
    share = board.OUT / "bench/replay" / recording.name
    share.mkdir(parents=True, exist_ok=True)
    copy = share / "recording.raw"
    if recording.suffix == ".xz":
        copy.write_bytes(lzma.decompress(recording.read_bytes()))
    else:
        shutil.copyfile(recording, copy)

    setups = dict.fromkeys(column.setup for column in columns)
    command = "; ".join(f"e2e bench_replay :{setup}" for setup in setups)
    outcome = board.boot(images, board.Job(recording.name, command, seconds=600), share)
    copy.unlink()

    found = {}
    for line in outcome.lines:
        if match := re.fullmatch(r"rate (\S+) (\S+) (\S+) (\S+)", line):
            found[match[1], match[2], False] = min(float(match[3]), PANEL_HZ)
            found[match[1], match[2], True] = float(match[4])

    failures = [line for line in outcome.lines if line.startswith(("# ", "not ok "))]
    return ([found.get((column.setup, column.damage, column.latency)) for column in columns],
            [f"{name_of(recording)}: {failure}" for failure in failures + outcome.problems])


def print_row(title: str, figures: list[float | None]) -> None:
    cells = ["" if figure is None else f"{figure:.1f}" for figure in figures]
    print(f"| {' | '.join([title, *cells])} |", flush=True)


def print_table(images: Path, table: str, folder: Path | None) -> list[str]:
    """Returns what failed."""
    columns = TABLES[table]
    recordings = find_recordings(table, folder)
    print(f"\n## {table}: updates a second\n")
    print(f"| Screen | {' | '.join(column.title for column in columns)} |")
    print("|---|" + "--:|" * len(columns))

    rows, failures = [], []
    with ThreadPoolExecutor(2) as pool:
        results = pool.map(lambda recording: replay(images, recording, columns), recordings)
        for recording, (figures, failed) in zip(recordings, results):
            print_row(name_of(recording), figures)
            rows.append(figures)
            failures += failed

    if table != "hard" and not failures:
        print_row("geometric mean", [
            None if column.latency else statistics.geometric_mean(filter(None, figures))
            for column, figures in zip(columns, zip(*rows))])
    return failures
