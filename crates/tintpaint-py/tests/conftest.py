import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[3]


@pytest.fixture(scope="session")
def binary():
    """Runs the command-line program, and gives its standard output."""
    program = os.environ.get("TINTPAINT_BIN")
    command = [program] if program else ["cargo", "run", "--quiet", "--manifest-path", ROOT / "Cargo.toml", "--"]
    return lambda *arguments: subprocess.run([*command, *arguments], check=True, stdout=subprocess.PIPE).stdout


@pytest.fixture(scope="session")
def photo():
    return ROOT / "fixtures/coffee.png"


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
