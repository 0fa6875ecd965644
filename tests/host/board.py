# SPDX-License-Identifier: GPL-2.0
"""Boot a virtual board in QEMU, and give it one job.

As a program, it writes QEMU's own devicetree for the arm64 board to the file that is named.
"""

import json
import os
import re
import select
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from PIL import Image

TOP = Path(__file__).resolve().parents[2]
OUT = TOP / "out"
ARM64 = os.environ.get("BOARD") == "arm64"
VIRT = ["qemu-system-aarch64", "-M", "virt", "-cpu", "cortex-a53", "-smp", "4", "-m", "2048",
        "-nic", "none", "-display", "none"]
MODULES = ("jt", "pt", "wks")
TROUBLE = re.compile(r"WARNING:|BUG:|Oops|Internal error|Kernel panic|Call trace|INFO: task"
                     r"|rcu.*stall|nobody cared|Unable to handle|kmemleak: .* suspected"
                     r"|OF: ERROR")
# Between these lines a test tries a known bug of the kernel's, with none of our drivers loaded.
KERNEL_BUG_TRIAL = re.compile(r"kernel bug trial begins.*?kernel bug trial ends", re.DOTALL)


@dataclass
class Job:
    name: str
    command: str = ""  # none: a shell on the terminal
    module: str = ""  # the overlay to boot with, and the hardware in the sockets
    devicetree: str = ""  # instead of the one with that overlay
    arguments: str = ""  # more for the kernel's command line
    desktop: bool = False
    folders: dict[str, Path] = field(default_factory=dict)  # shared read-only, by mount tag
    toolkits: bool = False  # it needs the folder that toolkits.sh makes
    kmemleak: bool = False
    racing: bool = False  # the CPUs run at once, in the host's own time
    initrd: Path | None = None
    image_script: str = ""  # in tests/host; it makes an initrd with the job's name
    seconds: int = 400  # of silence, after which the board counts as hung


@dataclass
class Outcome:
    lines: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    console: str = ""


def build(flavour: str) -> Path:
    script = TOP / "tests/host/guest.sh"
    result = subprocess.run([script, flavour], stdout=subprocess.PIPE, text=True)
    if result.returncode:
        sys.exit(result.returncode)
    return Path(result.stdout.strip())


def toolkits_folder() -> Path:
    return Path(subprocess.check_output([TOP / "tests/host/toolkits.sh"], text=True).strip())


def share_folder(tag: str, folder: Path, options: str = "") -> list[str]:
    path = str(folder).replace(",", ",,")
    return ["-fsdev", f"local,id={tag},path={path},security_model=none{options}",
            "-device", f"virtio-9p-device,fsdev={tag},mount_tag={tag}"]


def qemu_command(images: Path, job: Job, share: Path, sockets: Path) -> list[str]:
    arguments = ["console=ttyAMA0", "oops=panic", "log_buf_len=1M", "no_console_suspend"]
    # QEMU would translate each program afresh for every new address.
    arguments.append("norandmaps")
    # Newer kernels have an option for this, which allnoconfig turns off.
    arguments.append("kunit.autorun=1")
    if job.module:
        display = "lt768x" if job.module == "wks" else job.module
        arguments += [f"panelkit_sim.display={display}", f"panelkit_sim.touch={job.module}"]
    else:
        # It cannot see a cycle that an overlay closes at run time, and would wait for ever.
        arguments.append("fw_devlink=permissive")
    arguments += job.arguments.split()
    if job.kmemleak:
        arguments.append("kmemleak=on")

    if habits := os.environ.get("HABITS"):
        arguments.append(f"panelkit_sim.habits={habits}")

    if job.command:
        mode = ["-serial", f"file:{share}/console.log"]
        arguments += ["loglevel=6", f'job="{job.command}"']
    else:
        mode = ["-chardev", "stdio,id=terminal,signal=off", "-serial", "chardev:terminal"]
        arguments.append("quiet")
    if job.command and not job.racing:
        # Time counts instructions, so limits are judged alike on a busy host.
        mode += ["-icount", "shift=1,sleep=off"]

    if ARM64:
        arguments += ["results=/dev/ttyS0", "slub_debug=FZP"]
        machine = [*VIRT, "-chardev", f"socket,id=results,path={sockets}/results",
                   "-device", "pci-serial,chardev=results"]
    else:
        # The scheduler sees the time that the board's clock hides, and would throttle for it.
        arguments.append("sysctl.kernel.sched_rt_runtime_us=-1")
        mode += ["-serial", f"unix:{sockets}/results"]
        machine = [
            "qemu-system-arm", "-M", "vexpress-a9", "-m", "640", "-nic", "none",
            "-display", "none", "-audiodev", "none,id=mute", "-global", "pl041.audiodev=mute",
            *share_folder("host", share),
        ]
        for tag, folder in job.folders.items():
            machine += share_folder(tag, folder, ",readonly=on")

    return [
        *machine, *mode, "-no-reboot", "-rtc", "clock=vm", "-qmp", f"unix:{sockets}/monitor",
        "-kernel", f"{images}/zImage", "-append", " ".join(arguments),
        "-dtb", f"{images}/{job.devicetree or job.module or 'board'}.dtb",
        "-initrd", str(job.initrd or f"{images}/{'desktop' if job.desktop else 'base'}.cpio"),
    ]


def listen(path: Path) -> socket.socket:
    server = socket.socket(socket.AF_UNIX)
    server.bind(str(path))
    server.listen()
    server.settimeout(30)
    return server


class Monitor:
    def __init__(self, connection: socket.socket) -> None:
        self.stream = connection.makefile("rw")
        self.execute("qmp_capabilities")

    def execute(self, command: str, **arguments: str) -> None:
        request = {"execute": command, "arguments": arguments}
        print(json.dumps(request), file=self.stream, flush=True)
        for reply in map(json.loads, self.stream):
            if "error" in reply:
                raise OSError(reply["error"]["desc"])
            if "return" in reply:
                return


def read_lines(job: Job, results: socket.socket, console: Path) -> Iterator[str]:
    """Until the board powers off or panics, or has been silent for too long."""
    deadline = time.monotonic() + job.seconds
    pending = b""
    while not job.command or time.monotonic() < deadline:
        if select.select([results], [], [], 2)[0]:
            if not (data := results.recv(65536)):
                return
            deadline = time.monotonic() + job.seconds
            *lines, pending = (pending + data).split(b"\n")
            yield from (line.decode(errors="replace") for line in lines)
        elif job.command and b"Kernel panic" in console.read_bytes():
            return
    raise TimeoutError


def converse(job: Job, results: socket.socket, monitor: Monitor, share: Path, outcome: Outcome,
             on_line: Callable[[str], None]) -> None:
    status = None
    for line in read_lines(job, results, share / "console.log"):
        if request := re.fullmatch(r"@screendump ([\w-]+)\s*", line):
            monitor.execute("screendump", filename=f"{share}/{request[1]}.ppm")
            results.sendall(b"\n")
        elif line.startswith("@done "):
            status = int(line.split()[1])
        elif line.rstrip() != "@alive":
            outcome.lines.append(line.rstrip())
            on_line(line.rstrip())
    if job.command and status != 0:
        outcome.problems.append("the job did not finish" if status is None else "the job failed")


def boot(images: Path, job: Job, share: Path,
         on_line: Callable[[str], None] = lambda line: None) -> Outcome:
    """The guest sees the folder `share` as /host; its pictures end up there as PNG."""
    outcome = Outcome()
    share.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        sockets = Path(folder)
        with listen(sockets / "results") as results, listen(sockets / "monitor") as monitor:
            qemu = subprocess.Popen(qemu_command(images, job, share, sockets),
                                    stdin=subprocess.DEVNULL if job.command else None)
            try:
                converse(job, results.accept()[0], Monitor(monitor.accept()[0]), share, outcome,
                         on_line)
            except TimeoutError:
                outcome.problems.append(f"the board hung: silent for {job.seconds} s")
            finally:
                qemu.kill()
                qemu.wait()

    for picture in share.glob("*.ppm"):
        Image.open(picture).save(picture.with_suffix(".png"))
        picture.unlink()
    if job.command:
        outcome.console = (share / "console.log").read_text(errors="replace")
        unexpected = KERNEL_BUG_TRIAL.sub("", outcome.console)
        outcome.problems += [f"the kernel said: {line}" for line in unexpected.splitlines()
                             if TROUBLE.search(line)][:5]
    return outcome


if __name__ == "__main__":
    subprocess.run([*VIRT, "-M", f"dumpdtb={sys.argv[1]}"], check=True)
