"""What selecting a part and recolouring it costs, beside a plain tint."""

from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

from .common import APPLY, apply, errors, peak_megabytes, race, read, require
from .inputs import Photos, generate, pixels
from .results import Results, Section
from .tint import PAINT, PAINT_HEX

TINT = ("--tint", PAINT_HEX)
RECOLOR = ("--recolor", PAINT_HEX)
POINTED = ("--at", "30%,70%", *RECOLOR)


def _check(photo: Path, flags: tuple[str, ...], output: Path, scratch: Path) -> float:
    """Compare with the scalar back end, and give the share that was selected."""
    apply(photo, *flags, "--backend", "scalar", "--save-mask", scratch / "mask.png", "-o", scratch / "scalar.jpg")
    is_covered = read(scratch / "mask.png")[..., 0] > 127
    require(bool(is_covered.any()), f"{flags} selects nothing in {photo.name}")
    # The mask is upright, and a JPEG may only be marked as turned.
    timed, scalar = (np.asarray(ImageOps.exif_transpose(Image.open(path))) for path in (output, scratch / "scalar.jpg"))
    require(errors(timed[is_covered], scalar[is_covered])[1] < 1, f"{flags} on {photo.name}")
    require(errors(timed[is_covered], np.array(PAINT))[1] < 48, f"{flags} left the part of {photo.name} unpainted")
    return float(is_covered.mean())


def _beside_tint(photo: Path, scratch: Path) -> list[list[str]]:
    recipes = {"tint": TINT, "point": POINTED, "product": RECOLOR}
    jobs: dict[tuple[str, tuple[str, ...]], tuple[str | Path, ...]] = {
        (name, threads): (photo, *flags, *threads, "-o", scratch / f"{name}.jpg")
        for name, flags in recipes.items()
        for threads in ((), ("--threads", "1"))
    }
    seconds = race({key: partial(apply, *job) for key, job in jobs.items()}, 9)
    peaks = {name: 1e6 * peak_megabytes(scratch, *APPLY, *jobs[name, ()]) / pixels(photo) for name in recipes}
    rows = []
    for name, flags in recipes.items():
        share = "" if name == "tint" else f"{_check(photo, flags, scratch / f'{name}.jpg', scratch):.0%}"
        times = (f"{1e3 * seconds[key]:.0f}" for key in jobs if key[0] == name)
        rows.append([photo.name, f"`{' '.join(flags[:-1])}`", share, *times, f"{peaks[name]:.2f}"])
    return rows


def _tenfold(photo: Path, scratch: Path) -> tuple[float, float]:
    """How many times the time and the memory grow, for ten times the pixels."""
    small = Image.fromarray(read(photo))
    width, height = (round(side * np.sqrt(10)) for side in small.size)
    small.save(scratch / "small.jpg", quality=90)
    small.resize((width, height), Image.Resampling.NEAREST).save(scratch / "large.jpg", quality=90)
    jobs = {name: (scratch / f"{name}.jpg", *POINTED, "-o", scratch / f"{name}-out.jpg") for name in ("small", "large")}

    def ten_small() -> None:
        for _ in range(10):
            apply(*jobs["small"])

    # Equal amounts of work, since the best of a shorter run meets less noise.
    seconds = race({"small": ten_small, "large": partial(apply, *jobs["large"])}, 3)
    means = [np.asarray(Image.open(job[-1]).resize((8, 8), Image.Resampling.BOX)) for job in jobs.values()]
    require(errors(*means)[1] < 8, "the large photo got another selection than the small one")
    peaks = {name: peak_megabytes(scratch, *APPLY, *job) for name, job in jobs.items()}
    return 10 * seconds["large"] / seconds["small"], peaks["large"] / peaks["small"]


def cost(photos: Photos, results: Results, scratch: Path) -> None:
    (scratch / "generated").mkdir()
    cup = generate(scratch / "generated").jpegs[0]
    rows = [["Photo", "Flags", "Selected", "ms", "ms on one thread", "Peak bytes a pixel"]]
    for photo in {path.name: path for path in (photos.jpegs[0], cup)}.values():
        rows += _beside_tint(photo, scratch)
    time, memory = _tenfold(cup, scratch)
    method = (
        f"From JPEG to JPEG. {cup.name} is the fixture photo enlarged seven times, so its edges are wide and its tint "
        f"is quick. Enlarged again to ten times the pixels, a point and a recolor take {time:.1f}× the time and "
        f"{memory:.1f}× the memory."
    )
    results.sections.append(Section("Selecting", method, rows))
