"""Timing, the reference, and the shapes of results."""

from __future__ import annotations

import io
import subprocess
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
BINARY = str(ROOT / "target/release/tintpaint")
PAINT = (0x33, 0x99, 0xFF)
PAINT_HEX = bytes(PAINT).hex()

Array: TypeAlias = NDArray[Any]
Key = TypeVar("Key")


@dataclass
class Section:
    title: str
    method: str
    rows: list[list[str]]


@dataclass
class Target:
    name: str
    measured: float
    goal: float
    unit: str = "×"
    at_most: bool = False

    @property
    def met(self) -> bool:
        return self.measured <= self.goal if self.at_most else self.measured >= self.goal


@dataclass
class Results:
    sections: list[Section] = field(default_factory=list)
    targets: list[Target] = field(default_factory=list)
    # For each job, the speed of each tool's fastest route, relative to ours.
    chart: dict[str, dict[str, float]] = field(default_factory=dict)


def race(
    routes: Mapping[Key, Callable[[], object]], rounds: int, before: Callable[[], object] = lambda: None
) -> dict[Key, float]:
    """Each route's best seconds. They take turns, so that a noisy moment hits them alike."""
    best = dict.fromkeys(routes, float("inf"))
    for _ in range(rounds):
        for name, route in routes.items():
            before()
            start = time.perf_counter()
            route()
            best[name] = min(best[name], time.perf_counter() - start)
    return best


def run(*command: str | Path, data: bytes | None = None) -> bytes:
    return subprocess.run(command, input=data, stdout=subprocess.PIPE, check=True).stdout


def apply(*arguments: str | Path) -> None:
    run(BINARY, "apply", "-q", "--overwrite", *arguments)


def repeat(times: int, job: tuple[str | Path, ...]) -> None:
    for _ in range(times):
        apply(*job)


def peak_megabytes(scratch: Path, *arguments: str | Path) -> float:
    report = scratch / "peak"
    run("/usr/bin/time", "-f", "%M", "-o", report, BINARY, "apply", "-q", "--overwrite", *arguments)
    return int(report.read_text()) * 1024 / 1e6


def read(file: Path | bytes) -> Array:
    return np.array(Image.open(io.BytesIO(file) if isinstance(file, bytes) else file).convert("RGB"))


def reference(pixels: Array, *filters: str) -> Array:
    """What the scalar specification makes of these pixels; a tint unless `filters` are given."""
    file = f"P6 {pixels.shape[1]} {pixels.shape[0]} 255\n".encode() + pixels.tobytes()
    return read(
        run(BINARY, "apply", "-", *(filters or ("--tint", PAINT_HEX)), "--backend", "scalar", "-o", "-", data=file)
    )


def errors(actual: Array, expected: Array) -> tuple[int, float]:
    """The largest and the mean difference, in codes."""
    gaps = np.abs(actual.astype(np.int16) - expected)
    return int(gaps.max()), float(gaps.mean())


def require(holds: bool, problem: str) -> None:
    if not holds:
        raise SystemExit(f"a timed output is wrong, so nothing was written: {problem}")
