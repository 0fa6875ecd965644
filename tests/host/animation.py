# SPDX-License-Identifier: GPL-2.0
"""Make the README's animation: one scroll, at the measured rate of each of two drivers.

It records a Qt Quick list, and replays that on the virtual board with each driver, as
"make bench" does. The scroll then takes the same time on both sides of the picture. The faster
driver shows every recorded frame. The slower one skips frames, as a toolkit would make it do:
at 50 and 5 updates a second, it shows frames 0, 10, 20 and so on.
"""

import math
import sys
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

import board
import rates
import record
from xserver import SIZE

SCENE = "list"
DRIVERS = [rates.Column("Mainline panel-mipi-dbi", "mipi-dbi"), rates.Column("panelkit", "spi")]
NOTE = "A Qt Quick list, 1024x600 on SPI at 50 MHz. Measured in QEMU, not on hardware."
OUTPUT = board.TOP / "docs/images/scrolling.gif"

FONTS = Path("/usr/share/fonts/truetype/dejavu")
SCREEN = (410, 240)
MARGIN = 12
TITLE_HEIGHT = 34
NOTE_HEIGHT = 30
COLOURS = 128
# Browsers slow down a GIF whose frames are shorter than this.
TICK_MS = 20
PAUSE_MS = 600


@dataclass
class Side:
    title: str
    rate: float  # updates a second


def load_frames(recording: Path) -> list[Image.Image]:
    data = recording.read_bytes()
    frames = (Image.frombytes("RGB", SIZE, data[start:start + record.FRAME_BYTES], "raw", "BGR;16")
              for start in range(0, len(data), record.FRAME_BYTES))
    return [frame.resize(SCREEN, Image.BOX) for frame in frames]


def measure(recording: Path) -> list[Side]:
    images = board.build("fast")
    print("Measuring both drivers", file=sys.stderr)
    figures, failures = rates.replay(images, recording, DRIVERS)
    sides = [Side(driver.title, rate) for driver, rate in zip(DRIVERS, figures) if rate]
    if failures or len(sides) != len(DRIVERS):
        sys.exit("\n  ".join(["error: cannot measure both drivers", *failures]))
    return sides


def left_edge(side: int) -> int:
    return MARGIN + side * (SCREEN[0] + MARGIN)


def draw_background(sides: list[Side]) -> Image.Image:
    picture = Image.new("RGB", (left_edge(len(sides)), TITLE_HEIGHT + SCREEN[1] + NOTE_HEIGHT),
                        "#20242b")
    draw = ImageDraw.Draw(picture)
    bold = ImageFont.truetype(str(FONTS / "DejaVuSans-Bold.ttf"), 14)
    plain = ImageFont.truetype(str(FONTS / "DejaVuSans.ttf"), 14)
    for number, side in enumerate(sides):
        left, middle = left_edge(number), TITLE_HEIGHT // 2
        title = f"{side.title}: "
        draw.text((left, middle), title, "white", bold, "lm")
        draw.text((left + draw.textlength(title, bold), middle),
                  f"{side.rate:.1f} updates a second", "white", plain, "lm")
    draw.text((picture.width // 2, picture.height - NOTE_HEIGHT // 2), NOTE, "#b8bec8", plain, "mm")
    return picture


def schedule(sides: list[Side], last_frame: int) -> list[list[int]]:
    """For each tick, the recorded frame that each side shows."""
    fastest = max(side.rate for side in sides)
    ticks: list[list[int]] = []
    while not ticks or min(ticks[-1]) < last_frame:
        seconds = len(ticks) * TICK_MS / 1000
        ticks.append([min(round(math.floor(seconds * side.rate) * fastest / side.rate), last_frame)
                      for side in sides])
    return ticks


def compose(background: Image.Image, screens: list[Image.Image]) -> Image.Image:
    picture = background.copy()
    for number, screen in enumerate(screens):
        picture.paste(screen, (left_edge(number), TITLE_HEIGHT))
    return picture


def save_gif(pictures: list[Image.Image], path: Path) -> None:
    # With one palette and no dithering, what does not change is not stored again.
    samples = pictures[::4]
    width, height = samples[0].size
    sheet = Image.new("RGB", (width, height * len(samples)))
    for number, sample in enumerate(samples):
        sheet.paste(sample, (0, number * height))
    palette = sheet.quantize(COLOURS, Image.FASTOCTREE)

    first, *rest = (picture.quantize(palette=palette, dither=Image.NONE) for picture in pictures)
    durations = [PAUSE_MS, *[TICK_MS] * (len(pictures) - 2), PAUSE_MS]
    first.save(path, save_all=True, append_images=rest, duration=durations, loop=0)


def main() -> None:
    recording = rates.record(SCENE) / f"{SCENE}.raw"
    sides = measure(recording)
    frames = load_frames(recording)
    background = draw_background(sides)
    save_gif([compose(background, [frames[number] for number in tick])
              for tick in schedule(sides, len(frames) - 1)], OUTPUT)

    for side in sides:
        print(f"{side.title}: {side.rate:.1f} updates a second")
    print(f"Wrote {OUTPUT.relative_to(board.TOP)}, {OUTPUT.stat().st_size // 1024} KiB")


if __name__ == "__main__":
    main()
