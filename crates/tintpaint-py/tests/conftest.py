import os
import subprocess
from pathlib import Path

import imagecodecs
import numpy as np
import pytest
from PIL import Image

ROOT = Path(__file__).resolve().parents[3]


@pytest.fixture(scope="session")
def binary():
    """Runs the command-line program, and gives its standard output."""
    program = os.environ.get("TINTPAINT_BIN")
    command = [program] if program else ["cargo", "run", "--quiet", "--manifest-path", ROOT / "Cargo.toml", "--"]
    return lambda *arguments: subprocess.run([*command, *arguments], check=True, stdout=subprocess.PIPE).stdout


@pytest.fixture(scope="session")
def corpus():
    return Path(os.environ.get("TINTPAINT_CORPUS") or pytest.skip("needs TINTPAINT_CORPUS"))


@pytest.fixture(scope="session")
def photo():
    return ROOT / "fixtures/coffee.png"


@pytest.fixture(scope="session")
def cup(photo):
    """The photo at any size, with a diagonal ramp of alpha if it has four channels, or grey if it has one."""

    def resized(width=160, height=112, channels=3):
        pixels = np.asarray(Image.open(photo).convert("RGB" if channels > 2 else "L").resize((width, height)))
        alpha = np.add.outer(np.arange(height), 2 * np.arange(width)).clip(20, 275) - 20
        return pixels if channels % 2 else np.dstack([pixels, alpha.astype(np.uint8)])

    return resized


@pytest.fixture(scope="session")
def wide_profile():
    """Adobe RGB, whose numbers differ plainly from sRGB's."""
    primaries = (0.64, 0.33, 1, 0.21, 0.71, 1, 0.15, 0.06, 1)
    return imagecodecs.cms_profile("rgb", whitepoint=(0.3127, 0.329, 1), primaries=primaries, gamma=2.2)


@pytest.fixture
def noise():
    rng = np.random.default_rng(1)
    return lambda *shape: rng.integers(0, 256, shape, dtype=np.uint8)


@pytest.fixture(scope="session")
def orange():
    """A tint with ff8000, from its definition, on the first three channels."""

    def paint(pixels):
        value = pixels[..., :3].max(axis=-1, keepdims=True).astype(np.int64)
        return np.concatenate([(value * [255, 128, 0] + 127) // 255, pixels[..., 3:]], axis=-1)

    return paint
