"""Seeded pictures of many kinds, for other programs to read what we make of them."""

import functools
import os
import random
import struct
import subprocess
import zlib
from dataclasses import dataclass

import imagecodecs
import numpy as np

from tintpaint import Recipe

# Each multiple brings as many new cases again.
ROUNDS = int(os.environ.get("TINTPAINT_SPREAD", "1"))


def seeds(count):
    return range(count * ROUNDS)


class Dice(random.Random):
    def pick(self, *choices):
        return self.choice(choices)

    def size(self, seed, awkward):
        """Each of the `awkward` sizes in turn, between small ones."""
        return (self.randint(2, 70), self.randint(2, 70)) if seed % 2 else awkward[seed // 2 % len(awkward)]

    def levels(self, cup, size, channels, kinds=("photo", "blocks", "noise", "flat")):
        """From 0 to 1. An even count of channels ends with alpha."""
        (width, height), rng = size, np.random.default_rng(self.getrandbits(32))
        match self.choice(kinds):
            case "photo":
                return np.atleast_3d(cup(width, height, channels)) / 255
            case "noise":
                return rng.random((height, width, channels))
            case "flat":
                return np.broadcast_to(0.2 + 0.8 * rng.random(channels), (height, width, channels))
        # A repeating pattern of a few colours, which brings out palettes, runs and copies.
        colors, side = rng.random((self.pick(2, 3, 5, 17), channels)), self.pick(1, 3, 8)
        if channels % 2 == 0:
            colors[:, -1] = np.arange(len(colors)) > 0
        y, x = np.mgrid[:height, :width] // side % 16
        return colors[rng.integers(len(colors), size=(16, 16))[y, x]]

    def change(self):
        return self.pick(TINT, DARKEN)


@dataclass
class Change:
    """A recipe that any depth can follow exactly, and what it does to RGB."""

    recipe: Recipe
    adds_color: bool

    def of(self, rgba):
        colors = rgba[..., :3]
        painted = colors.max(axis=-1, keepdims=True) * [1, 128 / 255, 0] if self.adds_color else 0.6 * colors
        return np.dstack([painted, rgba[..., 3]])


TINT, DARKEN = Change(Recipe().tint("ff8000"), True), Change(Recipe().blacken(0.4), False)


def quantized(levels, bits):
    return (levels * (2**bits - 1)).round().astype(np.uint8 if bits <= 8 else np.uint16)


@functools.cache
def profile(is_grey, padding=0):
    """A profile that is not sRGB. It has the time in it, so it is made once. `padding` lengthens it."""
    primaries = {} if is_grey else {"primaries": (0.64, 0.33, 1, 0.21, 0.71, 1, 0.15, 0.06, 1)}
    plain = imagecodecs.cms_profile("gray" if is_grey else "rgb", whitepoint=(0.3127, 0.329, 1), gamma=1.8, **primaries)
    padded = plain + random.Random(1).randbytes(padding + -len(plain) % 4)
    return struct.pack(">I", len(padded)) + padded[4:]


def png(samples, icc=None, code_points=None):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    # Its own guess at the length is too short for a thin picture of noise.
    file = bytes(imagecodecs.png_encode(np.ascontiguousarray(samples), level=1, out=3 * samples.nbytes + 1000))
    header_end = 33
    space = chunk(b"iCCP", b"profile\0\0" + zlib.compress(icc)) if icc else b""
    space += chunk(b"cICP", bytes([*code_points, 0, 1])) if code_points else b""
    return file[:header_end] + space + file[header_end:]


def run(*command):
    """The program's output. It must have no complaint."""
    done = subprocess.run(command, capture_output=True)
    assert (done.returncode, done.stderr.decode(errors="replace")) == (0, ""), (command, done.stdout[-500:])
    return done.stdout


def luma_gap(actual, expected):
    """The mean error of the worst 16x16 block. Subsampling spares luma, and a mean of all would hide a bad block."""
    gaps = np.abs((actual - expected)[..., :3] @ [0.299, 0.587, 0.114])
    starts = [np.arange(0, max(side - 15, 1), 16) for side in gaps.shape]
    sums = [np.add.reduceat(np.add.reduceat(each, starts[0]), starts[1], axis=1) for each in (gaps, np.ones_like(gaps))]
    return (sums[0] / sums[1]).max()
