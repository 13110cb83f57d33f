"""Draws the generated files in fixtures/."""

from __future__ import annotations

from pathlib import Path

from PIL import Image, ImageDraw

FIXTURES = Path(__file__).resolve().parents[1] / "fixtures"

KNIGHT = """
.....kkkk.....
....kRRrrk....
...kssssggk...
...kskkkkgk...
...kssssggk...
..kkRRrrddkk..
.ksRRRyrrddgk.
.kskRyyyrdkgk.
.kkkRRyrrdkkk.
...kRrrrddk...
"""
LEGS = ["...ksgkksgk...\n...kkk..kkk...", "...ksgkkkkk...\n...kkk........", "...kkkkksgk...\n........kkk..."]
INKS = {
    ".": "ff00ff",
    "k": "1c1c24",
    "s": "c8ccd4",
    "g": "80848c",
    "R": "e87068",
    "r": "c83732",
    "d": "84221e",
    "y": "f0d040",
}


def sprite() -> None:
    frames = []
    for legs in (LEGS[0], LEGS[1], LEGS[0], LEGS[2]):
        rows = (KNIGHT + legs).split()
        frame = Image.frombytes("P", (len(rows[0]), len(rows)), bytes(list(INKS).index(ink) for ink in "".join(rows)))
        frame.putpalette(bytes.fromhex("".join(INKS.values())))
        frames.append(frame.resize((8 * frame.width, 8 * frame.height)))
    frames[0].save(
        FIXTURES / "sprite.gif",
        save_all=True,
        append_images=frames[1:],
        duration=160,
        loop=0,
        transparency=0,
        disposal=2,
    )


def icons() -> None:
    """Black on clear, drawn large and reduced for smooth edges."""
    shapes = {name: Image.new("L", (512, 512)) for name in ("home", "search", "play")}
    home, search, play = (ImageDraw.Draw(shape) for shape in shapes.values())
    home.polygon([(256, 48), (480, 264), (408, 264), (408, 456), (104, 456), (104, 264), (32, 264)], 255)
    home.rectangle((212, 312, 300, 456), 0)
    search.ellipse((48, 48, 360, 360), outline=255, width=52)
    search.line((310, 310, 456, 456), 255, 64)
    play.ellipse((40, 40, 472, 472), 255)
    play.polygon([(200, 150), (372, 256), (200, 362)], 0)
    (FIXTURES / "icons").mkdir(exist_ok=True)
    for name, shape in shapes.items():
        Image.merge("LA", (Image.new("L", (64, 64)), shape.reduce(8))).save(FIXTURES / f"icons/{name}.png")


sprite()
icons()
