# SPDX-License-Identifier: GPL-2.0
"""Run test suites on the virtual board, one boot each."""

import argparse
import os
import re
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import replace
from pathlib import Path

import board
import line_coverage
import tap
from board import Job


def soak_job(module: str, rounds: int, seed: int) -> Job:
    return Job(f"soak-{module}", f"ROUNDS={rounds} SEED={seed} e2e soak :{module}", module,
               kmemleak=True)


def histories_job(module: str, rounds: int, seed: int) -> Job:
    return Job(f"histories-{module}", f"ROUNDS={rounds} SEED={seed} e2e histories :{module}",
               seconds=400 + 5 * rounds)


TWO_PICTURES = "drm_kms_helper.drm_fbdev_overalloc=200"
FEW_TOOLKITS = ("late_display", "qt_fbdev:pt+hdmi", "gstreamer_drm:wks+hdmi")

# The longest come first, so that the cores finish together.
SUITES = [
    Job("display", "e2e display"),
    Job("display-boards", "e2e display_boards"),
    Job("display-buses", "e2e display_buses"),
    Job("display-faults", "e2e display_faults"),
    Job("updates", "e2e updates"),
    Job("touch", "e2e touch"),
    Job("touch-faults", "e2e touch_faults"),
    Job("touch-chips", "e2e touch_chips"),
    histories_job("pt", 30, 1),
    histories_job("jt", 15, 1),
    Job("resistive", "e2e resistive"),
    Job("display-leaks", "e2e display_leaks", kmemleak=True),
    Job("touch-leaks", "e2e touch_leaks", kmemleak=True),
    Job("stress", "e2e stress", "wks"),
    Job("kms", "e2e kms"),
    Job("fbdev", "e2e fbdev", arguments=TWO_PICTURES),
    Job("fbdev-32", "e2e fbdev drawing", arguments=f"{TWO_PICTURES} video=SPI-1:160x96-32"),
    Job("hosts", "e2e hosts"),
    Job("lvds", "e2e lvds"),
    Job("handover-lvds", "e2e handover_lvds"),
    Job("handover-display", "e2e handover_display"),
    Job("tool", "e2e tool"),
    Job("clients", "e2e clients", desktop=True),
    Job("toolkits-few", "; ".join(f"e2e toolkits {part}" for part in FEW_TOOLKITS), toolkits=True),
    *(Job(f"boot-{module}", f"e2e boot :{module}", module) for module in board.MODULES),
    *(Job(f"format-1-{module}", f"e2e boot suspend:{module}", module, f"format-1-{module}")
      for module in board.MODULES),
    *(soak_job(module, 20, 1) for module in board.MODULES),
    Job("kunit", "run-kunit"),
]

# These run only when they are named.
SLOW_SUITES = [
    Job("toolkits", "e2e toolkits", toolkits=True),
    Job("toolkits-32", "e2e toolkits_32", toolkits=True,
        arguments="video=SPI-1:1024x600-32 video=LVDS-1:800x480-32"),
    Job("igt", "e2e igt", toolkits=True),
]

# Debian's kernel takes no overlay once it runs, and has no driver for QEMU's LVDS host.
if board.ARM64:
    SUITES = [
        Job("stress", "e2e stress", "wks", racing=True),
        *(job for job in SUITES if job.name.endswith("-wks")),
    ]
    SLOW_SUITES = [
        Job("dkms", "install-dkms && e2e boot :wks", "wks", racing=True, seconds=3600,
            image_script="dkms-image.sh"),
    ]


def igt_folder() -> Path:
    folder = Path(os.environ.get("IGT", "")).resolve()
    if not (folder / "build/tests/kms_flip").exists():
        sys.exit("error: IGT=/path must name IGT's source folder, with a build for armhf in "
                 "build/; see docs/testing.md")
    return folder


def run_suite(images: Path, job: Job, verbose: bool) -> tap.Results:
    share = board.OUT / "test" / job.name
    shutil.rmtree(share, ignore_errors=True)
    if job.image_script:
        subprocess.run([board.TOP / "tests/host" / job.image_script, images], check=True)
        job = replace(job, initrd=images / f"{job.name}.cpio")
    if job.name.startswith("igt"):
        job = replace(job, folders={"igt": igt_folder()})
    if job.toolkits:
        job = replace(job, folders={"toolkits": board.toolkits_folder(), **job.folders})
    start = time.monotonic()
    share.mkdir(parents=True)
    with (share / "results.log").open("w", buffering=1) as log:
        def on_line(line: str) -> None:
            print(line, file=log)
            if verbose:
                print(line)

        outcome = board.boot(images, job, share, on_line)

    results = tap.parse(outcome.lines)
    results.failed += outcome.problems
    if job.module:
        # The board gives this verdict after the last driver has shut down.
        clean = "sim: power-off: all off, 0 rules broken" in outcome.console
        (results.passed if clean else results.failed).append("shutdown")

    report = [f"{job.name}: {len(results.passed)} of {len(results.passed + results.failed)} "
              f"in {time.monotonic() - start:.0f} s"]
    report += [f"  {line}" for line in outcome.lines if line.startswith("# SKIP")]
    if results.failed:
        report += [f"  {line}" for line in outcome.lines if not re.match(r" *ok \d", line)]
        report += [f"  FAILED: {name}" for name in results.failed]
        report.append(f"  The kernel's log is {os.path.relpath(share)}/console.log")
    print("\n".join(report), flush=True)
    return results


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE[/PART-OF-A-TEST-NAME]",
                        help="default: all of " + ", ".join(job.name for job in SUITES))
    parser.add_argument("--soak", type=int, metavar="ROUNDS", help="run just the soak suites")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--coverage", action="store_true", help="report the drivers' lines run")
    arguments = parser.parse_args()

    suites = SUITES
    if arguments.soak:
        suites = [soak_job(module, arguments.soak, arguments.seed)
                  for module in reversed(board.MODULES)]
        suites += [histories_job(module, arguments.soak, arguments.seed) for module in ("pt", "jt")]
    by_name = {job.name: job for job in suites + SLOW_SUITES}
    jobs = []
    for choice in arguments.suites:
        name, _, part = choice.partition("/")
        if name not in by_name:
            parser.error(f"no suite {name}; there are {', '.join(by_name)}")
        jobs.append(replace(by_name[name], name=choice.replace("/", "-"),
                            command=f"{by_name[name].command} {part}"))

    jobs = jobs or suites
    os.environ["COVERAGE"] = "1" if arguments.coverage else ""
    images = board.build("debug")
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        runs = [pool.submit(run_suite, images, job, len(jobs) == 1) for job in jobs]
        results = [run.result() for run in as_completed(runs)]

    if arguments.coverage:
        line_coverage.report(images, [board.OUT / "test" / job.name for job in jobs])
    failed = sum(len(result.failed) for result in results)
    print(f"{sum(len(result.passed) for result in results)} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
