"""How time and memory grow with the size of an image and the number of files."""

from __future__ import annotations

from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image

from .common import PAINT_HEX, Results, Section, Target, apply, peak_megabytes, race, read, reference, repeat, require
from .files import copies
from .inputs import Photos, pixels

TINT = ("--tint", PAINT_HEX)


def size(photos: Photos, scratch: Path, results: Results) -> None:
    small = read(photos.jpegs[0])
    images = {"small": small, "large": np.tile(small, (5, 2, 1))}
    repeats = {"small": 10, "large": 1}
    rows = [["Format", "Mpx", "ns a pixel", "Peak bytes a pixel"]]
    for suffix in ("jpg", "png"):
        jobs = {}
        for name, image in images.items():
            Image.fromarray(image).save(scratch / f"{name}.{suffix}", quality=90, compress_level=1)
            jobs[name] = (scratch / f"{name}.{suffix}", *TINT, "-o", scratch / f"{name}-out.{suffix}")
        # Equal amounts of work, since the best of a shorter run meets less noise.
        routes = {name: partial(repeat, repeats[name], job) for name, job in jobs.items()}
        seconds = race(routes, 5 if suffix == "jpg" else 3)
        costs = {}
        for name, image in images.items():
            corner = read(scratch / f"{name}-out.{suffix}")[-64:, -64:]
            require(bool(np.abs(corner.astype(int) - reference(image[-64:, -64:])).mean() < 4), f"the {name} {suffix}")
            count = image.size / 3
            costs[name] = (
                1e9 * seconds[name] / repeats[name] / count,
                1e6 * peak_megabytes(scratch, *jobs[name]) / count,
            )
            rows.append([suffix, f"{count / 1e6:.0f}", f"{costs[name][0]:.1f}", f"{costs[name][1]:.2f}"])
        for index, what in enumerate(("time", "memory")):
            ratio = costs["large"][index] / costs["small"][index]
            results.targets.append(Target(f"Ten times the pixels, {what} a pixel, {suffix}", ratio, 1, at_most=True))
    method = f"Ten runs on {photos.jpegs[0].name}, against one on ten of it tiled."
    results.sections.append(Section("Large images", method, rows))


def memory(photos: Photos, scratch: Path, results: Results) -> None:
    photo = Image.fromarray(read(photos.jpegs[0]))
    decoded = 3 * pixels(photos.jpegs[0]) / 1e6
    photo.save(scratch / "plain.ppm")
    photo.save(scratch / "progressive.jpg", quality=90, progressive=True)
    apply(scratch / "plain.ppm", "--whiten", "0", "-o", scratch / "lossless.webp")
    kinds = {"progressive.jpg": decoded, "lossless.webp": decoded}
    for suffix in ("jpg", "png", "webp", "gif", "tiff", "bmp", "tga", "qoi", "pnm", "exr", "hdr"):
        apply(scratch / "plain.ppm", "--whiten", "0", "--quality", "90", "-o", scratch / f"plain.{suffix}")
        kinds[f"plain.{suffix}"] = decoded * (4 if suffix in ("exr", "hdr") else 1)

    rows = [["File", "Decoded, MB", "Peak, MB", "Bound, MB", "Within"]]
    for name, megabytes in kinds.items():
        peak, bound = (
            peak_megabytes(scratch, scratch / name, *TINT, "-o", scratch / f"out-{name}"),
            2.5 * megabytes + 40,
        )
        label = " ".join(name.removeprefix("plain.").split("."))
        rows.append([label, f"{megabytes:.0f}", f"{peak:.0f}", f"{bound:.0f}", "yes" if peak <= bound else "**no**"])
    method = (
        f"Peak resident memory for {photos.jpegs[0].name} in each format. The bound is 2.5× the decoded size plus 40 "
        "MB. Lossless WebP needs libwebp's whole-image search; a leaner encoder's files are over twice as large."
    )
    results.sections.append(Section("Memory", method, rows))


def count(photos: Photos, scratch: Path, results: Results) -> None:
    icon = scratch / "icon.png"
    Image.open(photos.pngs[0]).convert("RGBA").resize((32, 32)).save(icon)
    rows = [["Files", "Seconds", "Peak, MB"]]
    for source, counts in ((photos.jpegs[0], (20, 200)), (icon, (2000, 20_000))):
        jobs = {}
        for number in counts:
            copies([source], number, scratch / f"in-{number}")
            jobs[number] = (scratch / f"in-{number}", *TINT, "--out-dir", scratch / f"out-{number}")
        seconds = race({number: partial(apply, *job) for number, job in jobs.items()}, 3 if source == icon else 1)
        for number, job in jobs.items():
            outputs = list((scratch / f"out-{number}").iterdir())
            require(
                len(outputs) == number and len({path.read_bytes() for path in outputs}) == 1, f"the batch of {number}"
            )
            rows.append(
                [f"{number:,} × {source.name}", f"{seconds[number]:.2f}", f"{peak_megabytes(scratch, *job):.0f}"]
            )
    results.sections.append(Section("Many files", "The icon is a 32×32 RGBA PNG.", rows))
