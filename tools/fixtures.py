"""Draws the generated files in fixtures/."""

from pathlib import Path
from typing import Any

import imagecodecs
import numpy as np
import pillow_heif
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
    first, *rest = frames
    target = FIXTURES / "sprite.gif"
    first.save(target, save_all=True, append_images=rest, duration=160, loop=0, transparency=0, disposal=2)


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


def phone() -> None:
    """The photo in the formats that Rust cannot write, or not apart from our own code. Small, to be quick to damage."""
    pillow_heif.register_heif_opener()
    folder = FIXTURES / "phone"
    folder.mkdir(exist_ok=True)
    photo = Image.open(FIXTURES / "coffee.png").convert("RGB").resize((96, 64))
    cutout = photo.copy()
    cutout.putalpha(Image.radial_gradient("L").resize(photo.size).point(lambda level: 255 * (level < 170)))
    exif = Image.Exif()
    exif[274] = 6
    metadata: dict[str, Any] = {"exif": exif.tobytes(), "xmp": b'<x:xmpmeta xmlns:x="adobe:ns:meta/"/>'}
    lying = photo.resize((144, 96)).transpose(Image.Transpose.ROTATE_90)
    lying.save(folder / "grid.heic", quality=50, tile_size=64, thumbnails=[64], **metadata)
    cutout.save(folder / "cutout.heic", quality=50)
    photo.resize((24, 16)).save(folder / "lossless.heic", quality=-1, chroma=444)
    photo.transpose(Image.Transpose.ROTATE_90).save(folder / "turned.avif", quality=70, **metadata)
    cutout.save(folder / "cutout.avif", quality=70, speed=2, advanced={"film-grain-test": "1"})
    deep = np.asarray(photo).astype(np.uint16) * 4
    (folder / "deep.avif").write_bytes(imagecodecs.avif_encode(deep, 70, bitspersample=10))
    (folder / "lossy.jxl").write_bytes(imagecodecs.jpegxl_encode(np.asarray(photo), distance=2, usecontainer=True))
    (folder / "lossless.jxl").write_bytes(imagecodecs.jpegxl_encode(np.asarray(cutout.resize((24, 16)))))


sprite()
icons()
phone()
