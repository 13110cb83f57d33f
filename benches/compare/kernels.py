"""Every filter on every back end, from `tintpaint bench`, and how well a lookup table follows each."""

from __future__ import annotations

import json
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from PIL import Image

from .common import BINARY, errors, read, reference, run
from .results import Results, Section
from .tint import PAINT_HEX

SMALL, LARGE = 65_536, 24_000_000


def filters(results: Results) -> None:
    records = json.loads(run(BINARY, "bench", "--json", "--filter", "all"))
    records += json.loads(run(BINARY, "bench", "--json", "--filter", "tint,shift-hue", "--layout", "rgb16,rgb32f"))
    best = [record["backend"] for record in records if record["backend"] != "memory"][-1]
    threads = max(record["threads"] for record in records)
    speeds = {(r["filter"], r["layout"], r["pixels"], r["backend"], r["threads"]): r["mpx_per_s"] for r in records}

    rows = [
        ["Filter", "Layout", "scalar", "portable", best, f"{best}, 24 Mpx", f"{threads} threads, 24 Mpx", "Of memory"]
    ]
    for case in dict.fromkeys(key[:2] for key in speeds):
        scalar, portable, fastest = (speeds[(*case, SMALL, backend, 1)] for backend in ("scalar", "portable", best))
        large, shared, memory = (
            speeds[(*case, LARGE, backend, count)] for backend, count in ((best, 1), (best, threads), ("memory", 1))
        )
        rows.append(
            [*case, *(f"{speed:.0f}" for speed in (scalar, portable, fastest, large, shared)), f"{large / memory:.0%}"]
        )
    method = (
        "Mpx/s from `tintpaint bench --filter all`: in place, on one thread and 65,536 pixels unless the column "
        "says otherwise. The last column is the one-thread speed at 24 Mpx as a share of the memory limit, which is "
        "the speed of inverting the same buffer; noise can put it over 100%. `replace` skips pixels far from its "
        "hue, and a sixth of the test colours are near it; it is slower where all are. `recolor` is its shading alone, "
        "and works in floats, as it must under a mask. "
        "Threads gain nothing where the system keeps bursts this short on one core, as some virtual machines do."
    )
    results.sections.append(Section("Every filter", method, rows))


def lookup_tables(results: Results, scratch: Path) -> None:
    every_color = np.arange(1 << 24, dtype="<u4").view(np.uint8).reshape(4096, 4096, 4)[..., :3]
    source = scratch / "colors.ppm"
    Image.fromarray(every_color).save(source)
    recipes = [
        f"--tint {PAINT_HEX}", "--whiten 15%", "--blacken 15%", "--add-whiteness 10%", "--add-whiteness -10%",
        "--add-blackness 10%", "--shift-hue 40", f"--tint-luma {PAINT_HEX}", "--replace c83732 143caa", "--fill teal",
        "--duotone navy gold", "--tint teal --only-hue 340..20", "--tint teal --linear",
    ]  # fmt: skip
    ffmpeg = ("ffmpeg", "-nostdin", "-v", "error")

    def measure(recipe: str) -> list[str]:
        cube = scratch / f"{recipes.index(recipe)}.cube"
        expected, row = reference(every_color, *recipe.split()), [f"`{recipe}`"]
        for size in ("33", "65"):
            run(BINARY, "lut", *recipe.split(), "--size", size, "-o", cube)
            output = run(*ffmpeg, "-i", source, "-vf", f"lut3d={cube}", "-f", "image2pipe", "-c", "ppm", "-")
            largest, mean = errors(read(output), expected)
            row += [str(largest), f"{mean:.2f}"]
        return row

    # Nothing here is timed, so the recipes can share the cores.
    with ThreadPoolExecutor(min(4, os.cpu_count() or 1)) as pool:
        rows = [["Recipe", "Size 33: largest", "mean", "Size 65: largest", "mean"], *pool.map(measure, recipes)]
    method = (
        "The difference in 8-bit codes between ffmpeg's `lut3d`, with its default interpolation, and `apply`, over "
        "all 2^24 colours."
    )
    results.sections.append(Section("Lookup tables", method, rows))
