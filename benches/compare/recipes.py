"""Whole recipes from Python, each against one pass of NumPy over the same memory."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tintpaint import Recipe

from .common import Array, laps, read, reference, require
from .inputs import Photos
from .results import Ratio, Results, Section
from .tint import PAINT_HEX

ROUNDS = 40
TINT = f"--tint {PAINT_HEX}"
# For each type: its white, and the error that is promised, with white at 1.
LEVELS = {"uint8": (255, 0.55 / 255), "uint16": (65535, 1 / 65535), "float32": (1, 1e-5)}
# A prime, so that the checked pixels fall on every place in a vector.
CHECK_EVERY = 101

METHOD = """\
From Python, on one thread and {photo}, in RGB, for {rounds} rounds. NumPy shows what memory allows: it inverts the \
same buffer in place, or copies it for the second row. *Share* is our speed over NumPy's. It can be lower within a \
round than between the best rounds, because other work on the core slows arithmetic far more than it slows memory.

The soft mask is an oval that fades over the outer quarter of its radius. A range of hues costs least where pixels \
are plainly in it or out. The last two rows take the float path."""


@dataclass(frozen=True)
class Case:
    name: str
    flags: str = TINT
    dtype: str = "uint8"
    mask: Callable[[int, int], Array] | None = None
    second_buffer: bool = False


def _soft_oval(height: int, width: int) -> Array:
    """Covers a sixth of the image, and fades out over the outer quarter of its radius."""
    radius = np.sqrt(1 / (6 * np.pi))
    down, across = (np.linspace(-0.5, 0.5, side, dtype=np.float32) for side in (height, width))
    depth = 1 - np.hypot(down[:, None], across) / radius
    return np.asarray(np.rint(255 * np.clip(4 * depth, 0, 1)), np.uint8)


def _ramp(height: int, width: int) -> Array:
    return np.tile(np.linspace(1, 254, width).astype(np.uint8), (height, 1))


def _tint_with(flags: str) -> Case:
    return Case(f"Tint with `{flags}`", f"{TINT} {flags}")


CASES = [
    Case("Tint"),
    Case("Tint into a second buffer", second_buffer=True),
    Case("Tint under a soft mask that covers a sixth", mask=_soft_oval),
    _tint_with("--strength 60%"),
    _tint_with("--only-hue 340..20"),
    Case("Shift-hue, then whiten", "--shift-hue 40 --whiten 15%"),
    _tint_with("--linear"),
    Case("Tint on 16-bit", dtype="uint16"),
    Case("Tint on floats", dtype="float32"),
    Case("Tint under a mask that is soft everywhere", mask=_ramp),
    _tint_with("--only-hue 0..360"),
    _tint_with("--only-saturation 20%..80%"),
    Case("Shift-hue, then add-blackness", "--shift-hue 40 --add-blackness 0.1"),
    _tint_with("--linear --strength 60%"),
]
RECIPES = {case.name: Recipe.parse(case.flags) for case in CASES}


def _check(case: Case, photo: Array, mask: Array | None, output: Array) -> None:
    """Against the scalar result in 16 bits, which is itself rounded by half a code of those."""
    old, new = (image.reshape(1, -1, 3)[:, ::CHECK_EVERY] for image in (photo, output))
    exact = reference(old * np.uint16(257), *case.flags.split()) / 65535
    if mask is not None:
        exact = old / 255 + mask.reshape(1, -1, 1)[:, ::CHECK_EVERY] / 255 * (exact - old / 255)
    white, bound = LEVELS[case.dtype]
    error = np.abs(new / white - exact).max()
    require(error <= bound + 0.5 / 65535, f"{case.name} is {error:.1e} of white off")


def _round(case: Case, source: Array, work: Array, mask: Array | None, out: Array) -> dict[str, list[float]]:
    raw = work.reshape(-1).view(np.uint8)
    routes: dict[str, Callable[[], object]] = {
        "NumPy": (lambda: np.copyto(out, work)) if case.second_buffer else (lambda: np.invert(raw, out=raw)),
        "tintpaint": lambda: RECIPES[case.name].apply(work, out=out, mask=mask, threads=1),
    }
    return laps(routes, 1, before=lambda: np.copyto(work, source))


def _row(case: Case, megapixels: float, theirs: list[float], ours: list[float]) -> list[str]:
    speeds = (f"{megapixels / min(seconds):.0f}" for seconds in (ours, theirs))
    share = Ratio.of(theirs, ours)
    spread = f"{share.median:.0%} ({min(share.rounds):.0%} to {max(share.rounds):.0%})"
    return [case.name, *speeds, f"{min(theirs) / min(ours):.0%}", spread]


def shares(photos: Photos, results: Results) -> None:
    photo = read(photos.jpegs[-1])
    sources = {dtype: (photo * np.float32(white / 255)).astype(dtype) for dtype, (white, _) in LEVELS.items()}
    works, second = {dtype: source.copy() for dtype, source in sources.items()}, photo.copy()
    masks = [case.mask(*photo.shape[:2]) if case.mask else None for case in CASES]
    seconds: list[dict[str, list[float]]] = [{"NumPy": [], "tintpaint": []} for _ in CASES]
    # A busy spell lasts seconds, so each round takes in every recipe, and none has all its rounds in one spell.
    for number in range(ROUNDS):
        for case, mask, taken in zip(CASES, masks, seconds, strict=True):
            out = second if case.second_buffer else works[case.dtype]
            for route, lap in _round(case, sources[case.dtype], works[case.dtype], mask, out).items():
                taken[route] += lap
            if number == 0:
                _check(case, photo, mask, out)
    rows = [["Recipe", "Mpx/s", "NumPy, Mpx/s", "Share, best against best", "Share within each round"]]
    for case, taken in zip(CASES, seconds, strict=True):
        rows.append(_row(case, photo.size / 3e6, taken["NumPy"], taken["tintpaint"]))
    method = METHOD.format(photo=photos.jpegs[-1].name, rounds=ROUNDS)
    results.sections.append(Section("Recipes in memory", method, rows))
