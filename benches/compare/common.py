"""Running, timing and the reference."""

import io
import os
import subprocess
import time
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from statistics import fmean
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from .tint import PAINT_HEX

ROOT = Path(__file__).resolve().parents[2]
BINARY = str(ROOT / "target/release/tintpaint")
APPLY = (BINARY, "apply", "-q", "--overwrite", "--accept-doubtful")
CORES = os.cpu_count() or 1
STRIP_SAMPLES = 1 << 20

Array: TypeAlias = NDArray[Any]
Key = TypeVar("Key")


def laps(
    routes: Mapping[Key, Callable[[], object]],
    rounds: int,
    before: Callable[[], object] = lambda: None,
    again: Callable[[dict[Key, float]], Iterable[Key]] = list,
) -> dict[Key, list[float]]:
    """Each route's seconds in each round. They take turns, so that a noisy moment hits them alike.

    `again` is given the first round, and picks the routes that run the others.
    """

    def lap(key: Key) -> float:
        before()
        start = time.perf_counter()
        routes[key]()
        return time.perf_counter() - start

    first = {key: lap(key) for key in routes}
    seconds, running = {key: [taken] for key, taken in first.items()}, list(again(first))
    for _ in range(rounds - 1):
        for key in running:
            seconds[key].append(lap(key))
    return seconds


def race(routes: Mapping[Key, Callable[[], object]], rounds: int) -> dict[Key, float]:
    """Each route's best seconds."""
    return {key: min(seconds) for key, seconds in laps(routes, rounds).items()}


def run(*command: str | Path, data: bytes | None = None) -> bytes:
    return subprocess.run(command, input=data, stdout=subprocess.PIPE, check=True).stdout


def apply(*arguments: str | Path) -> None:
    run(*APPLY, *arguments)


def peak_megabytes(scratch: Path, *command: str | Path) -> float:
    report = scratch / "peak"
    run("/usr/bin/time", "-f", "%M", "-o", report, *command)
    return int(report.read_text()) * 1024 / 1e6


def read(file: Path | bytes) -> Array:
    return np.array(Image.open(io.BytesIO(file) if isinstance(file, bytes) else file).convert("RGB"))


def reference(pixels: Array, *filters: str) -> Array:
    """What the scalar specification makes of these pixels; a tint unless `filters` are given."""
    stored = pixels.dtype.newbyteorder(">")
    header = f"P6 {pixels.shape[1]} {pixels.shape[0]} {np.iinfo(pixels.dtype).max}\n"
    file = header.encode() + pixels.astype(stored, copy=False).tobytes()
    flags = filters or ("--tint", PAINT_HEX)
    painted = run(BINARY, "apply", "-", *flags, "--backend", "scalar", "-o", "-", data=file)
    # A PPM file ends with its samples.
    return np.frombuffer(painted, stored, offset=len(painted) - pixels.nbytes).reshape(pixels.shape)


def strip_errors(actual: Array, expected: Array) -> list[tuple[int, float]]:
    """The largest and the mean difference in each strip of rows, so that a huge image is never copied whole."""
    count = min(len(actual), 1 + actual.size // STRIP_SAMPLES)
    strips = (np.array_split(image, count) for image in (actual, np.broadcast_to(expected, actual.shape)))
    gaps = (np.maximum(one, other) - np.minimum(one, other) for one, other in zip(*strips, strict=True))
    return [(int(gap.max()), float(gap.mean())) for gap in gaps]


def errors(actual: Array, expected: Array) -> tuple[int, float]:
    """The largest and the mean difference, in codes."""
    largests, means = zip(*strip_errors(actual, expected), strict=True)
    return max(largests), fmean(means)


def require(holds: bool, problem: str) -> None:
    if not holds:
        raise SystemExit(f"a timed output is wrong, so nothing was written: {problem}")
