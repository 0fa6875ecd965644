# SPDX-License-Identifier: GPL-2.0
"""Run our drivers beside mainline's, on a kernel without debug checks, and print the tables."""

import argparse
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import board
import rates
import tap
from board import Job

BENCHMARKS = [
    Job("touch", "e2e bench_touch"),
    Job("display", "e2e bench_scenes", seconds=600),
    Job("start", "e2e bench_start"),
    Job("weston", "e2e bench_weston", desktop=True, seconds=600),
]


def print_tables(job: Job, lines: list[str]) -> None:
    table: list[str] = []
    for line in lines:
        if line.startswith(("ok ", "not ok ")):
            print(f"\n## {job.name}: {line.split()[-1]}\n\n" + "\n".join(table), flush=True)
            table = []
        elif not line.startswith("1.."):
            table.append(line)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="?",
                        choices=[*rates.TABLES, *(job.name for job in BENCHMARKS)])
    parser.add_argument("--recordings", type=Path, metavar="FOLDER",
                        help="replay its *.raw and *.raw.xz, and record none")
    arguments = parser.parse_args()
    jobs = [job for job in BENCHMARKS if arguments.only in (None, job.name)]
    images = board.build("fast")
    print("Measuring; all of it takes about half an hour", file=sys.stderr)

    failures = []
    for table in rates.TABLES:
        if arguments.only in (None, table):
            failures += rates.print_table(images, table, arguments.recordings)

    results = board.OUT / "bench"
    with ThreadPoolExecutor(2) as pool:
        outcomes = pool.map(lambda job: board.boot(images, job, results / job.name), jobs)
        for job, outcome in zip(jobs, outcomes):
            print_tables(job, outcome.lines)
            failures += tap.parse(outcome.lines).failed + outcome.problems

    for failure in failures:
        print(f"FAILED: {failure}")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
