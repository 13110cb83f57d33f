"""Every filter on every back end, from `tintpaint bench`, and how well a lookup table follows each."""

from __future__ import annotations

import json
from pathlib import Path

import numpy as np
from PIL import Image

from .common import BINARY, PAINT_HEX, Results, Section, Target, errors, read, reference, run

SMALL, LARGE = 65_536, 24_000_000
HEADLINE_FILTERS = ("tint", "whiten", "blacken")
NOT_LONE_FILTERS = ("masked-chain", "linear-tint")


def filters(results: Results) -> None:
    records = json.loads(run(BINARY, "bench", "--json", "--filter", "all"))
    records += json.loads(run(BINARY, "bench", "--json", "--filter", "tint,shift-hue", "--layout", "rgb16,rgb32f"))
    best = [record["backend"] for record in records if record["backend"] != "memory"][-1]
    threads = max(record["threads"] for record in records)
    speeds = {(r["filter"], r["layout"], r["pixels"], r["backend"], r["threads"]): r["mpx_per_s"] for r in records}

    rows = [
        ["Filter", "Layout", "scalar", "portable", best, f"{best}, 24 Mpx", f"{threads} threads, 24 Mpx", "Of memory"]
    ]
    over_scalar, portable_over_scalar, of_memory = {}, {}, {}
    for case in dict.fromkeys(key[:2] for key in speeds):
        scalar, portable, fastest = (speeds[(*case, SMALL, backend, 1)] for backend in ("scalar", "portable", best))
        large, shared, memory = (
            speeds[(*case, LARGE, backend, count)] for backend, count in ((best, 1), (best, threads), ("memory", 1))
        )
        rows.append(
            [*case, *(f"{speed:.0f}" for speed in (scalar, portable, fastest, large, shared)), f"{large / memory:.0%}"]
        )
        if case[1].endswith("8"):
            over_scalar[case], portable_over_scalar[case], of_memory[case] = (
                fastest / scalar,
                portable / scalar,
                100 * large / memory,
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

    headline = [case for case in over_scalar if case[0] in HEADLINE_FILTERS]
    lone = [case for case in over_scalar if case[0] not in NOT_LONE_FILTERS]
    results.targets += [
        Target("Tint, whiten and blacken against scalar, the least", min(over_scalar[case] for case in headline), 30),
        Target("The same on the portable back end", min(portable_over_scalar[case] for case in headline), 8),
        Target("The same at 24 Mpx, of the memory limit", min(of_memory[case] for case in headline), 85, "%"),
        Target("Every filter and chain against scalar, the least", min(over_scalar.values()), 10),
    ]
    for layout in ("rgb8", "rgba8"):
        least = min((case for case in lone if case[1] == layout), key=of_memory.__getitem__)
        results.targets.append(
            Target(f"Every filter on {layout}, of the memory limit, the least ({least[0]})", of_memory[least], 40, "%")
        )


def lookup_tables(scratch: Path, results: Results) -> None:
    every_color = np.arange(1 << 24, dtype="<u4").view(np.uint8).reshape(4096, 4096, 4)[..., :3]
    source, cube = scratch / "colors.ppm", scratch / "look.cube"
    Image.fromarray(every_color).save(source)
    recipes = [
        f"--tint {PAINT_HEX}", "--whiten 15%", "--blacken 15%", "--add-whiteness 10%", "--add-whiteness -10%",
        "--add-blackness 10%", "--shift-hue 40", f"--tint-luma {PAINT_HEX}", "--replace c83732 143caa", "--fill teal",
        "--duotone navy gold", "--tint teal --only-hue 340..20", "--tint teal --linear",
    ]  # fmt: skip
    ffmpeg = ("ffmpeg", "-nostdin", "-v", "error")
    rows = [["Recipe", "Size 33: largest", "mean", "Size 65: largest", "mean"]]
    for recipe in recipes:
        expected, row = reference(every_color, *recipe.split()), [f"`{recipe}`"]
        for size in ("33", "65"):
            run(BINARY, "lut", *recipe.split(), "--size", size, "-o", cube)
            output = run(*ffmpeg, "-i", source, "-vf", f"lut3d={cube}", "-f", "image2pipe", "-c", "ppm", "-")
            largest, mean = errors(read(output), expected)
            row += [str(largest), f"{mean:.2f}"]
        rows.append(row)
    method = (
        "The difference in 8-bit codes between ffmpeg's `lut3d`, with its default interpolation, and `apply`, over "
        "all 2^24 colours."
    )
    results.sections.append(Section("Lookup tables", method, rows))
