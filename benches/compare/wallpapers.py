"""`--theme` beside lutgen: time, nearness to the palette, and banding."""

from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
from PIL import Image, ImageOps

from .common import ROOT, Array, apply, errors, laps, read, reference, require, run
from .inputs import Photos
from .results import Ratio, Results, Section

LUTGEN = ROOT / "target/lutgen/bin/lutgen"
WALLPAPER = (3840, 2160)
# lutgen's own themes of these names have more colours, so both tools are given the same lists.
PALETTES = {
    "Nord": "2e3440 3b4252 434c5e 4c566a d8dee9 e5e9f0 eceff4 8fbcbb 88c0d0 81a1c1 5e81ac bf616a d08770 "
    "ebcb8b a3be8c b48ead",
    "Dracula": "282a36 44475a 6272a4 f8f8f2 8be9fd 50fa7b ffb86c ff79c6 bd93f9 ff5555 f1fa8c",
    "Solarized": "002b36 073642 586e75 657b83 839496 93a1a1 eee8d5 fdf6e3 b58900 cb4b16 dc322f d33682 "
    "6c71c4 268bd2 2aa198 859900",
    "Catppuccin": "11111b 181825 1e1e2e 313244 45475a 585b70 6c7086 7f849c 9399b2 a6adc8 bac2de cdd6f4 b4befe "
    "89b4fa 74c7ec 89dceb 94e2d5 a6e3a1 f9e2af fab387 eba0ac f38ba8 cba6f7 f5c2e7 f2cdcd f5e0dc",
}
TO_CONES = np.array(
    [[0.41222147, 0.53633254, 0.05144599], [0.2119035, 0.68069955, 0.10739696], [0.08830246, 0.28171884, 0.6299787]]
)
TO_AXES = np.array(
    [[0.21045426, 0.79361779, -0.00407205], [1.9779985, -2.42859221, 0.45059371], [0.02590404, 0.78277177, -0.80867577]]
)


def _oklab(codes: Array) -> Array:
    curved = codes / 255
    linear = np.where(curved <= 0.04045, curved / 12.92, ((curved + 0.055) / 1.055) ** 2.4)
    return np.asarray(np.cbrt(linear @ TO_CONES.T) @ TO_AXES.T)


def _listed(palette: str, scratch: Path) -> str:
    (scratch / "palette.txt").write_text(palette.replace(" ", "\n"))
    return str(scratch / "palette.txt")


def _lutgen(source: Path, output: Path, palette: str) -> None:
    run("sh", "-c", '"$@" 2>/dev/null', "sh", LUTGEN, "apply", source, "-o", output, "--", *palette.split())


def _distance(image: Array, palette: str) -> float:
    """The mean distance from a pixel to the palette's nearest colour."""
    colors = _oklab(np.frombuffer(bytes.fromhex(palette), np.uint8).reshape(-1, 3))
    pixels = _oklab(image.reshape(-1, 1, 3)[:: 1 + image.size // 300_000])
    return float(np.linalg.norm(pixels - colors, axis=2).min(axis=1).mean())


def _patchiness(image: Array) -> float:
    """The root mean square change of `a` and `b` between neighbouring blocks of four pixels a side."""
    blocks = _oklab(image)[..., 1:].reshape(len(image) // 4, 4, -1, 4, 2).mean(axis=(1, 3))
    return float(np.sqrt(sum(np.square(np.diff(blocks, axis=axis)).sum(axis=2).mean() for axis in (0, 1))))


def speed(photos: Photos, results: Results, scratch: Path) -> None:
    palette = PALETTES["Nord"]
    flags = ("--theme", _listed(palette, scratch))
    rows = [["Wallpaper", "tintpaint, seconds", "lutgen, seconds", "Our speed against it", "Ours, MB", "lutgen's, MB"]]
    for photo in photos.jpegs:
        wallpaper = ImageOps.fit(Image.open(photo), WALLPAPER, Image.Resampling.LANCZOS)
        for kind in ("jpg", "png"):
            source, ours, theirs = (scratch / f"{name}.{kind}" for name in ("source", "ours", "theirs"))
            wallpaper.save(source, quality=92, icc_profile=None)
            routes = {
                "ours": partial(apply, source, *flags, "-o", ours),
                "theirs": partial(_lutgen, source, theirs, palette),
            }
            seconds = laps(routes, 9)
            largest, mean = errors(read(ours)[::8], reference(read(source)[::8], *flags))
            require(mean < 3 if kind == "jpg" else largest <= 1, f"the themed {kind} is off by {mean} on average")
            require(_distance(read(theirs), palette) < _distance(read(source), palette), "lutgen did nothing")
            times = (f"{median(taken):.3f}" for taken in seconds.values())
            sizes = (f"{output.stat().st_size / 1e6:.1f}" for output in (ours, theirs))
            rows.append([f"{photo.stem}, {kind}", *times, str(Ratio.of(seconds["theirs"], seconds["ours"])), *sizes])
    method = (
        f"One wallpaper of {WALLPAPER[0]}×{WALLPAPER[1]} to Nord's 16 colours, from file to file, "
        "with each tool's defaults. "
        f"lutgen ({run(LUTGEN, '--version').decode().split()[-1]}) first builds a table, which it can "
        "cache for later runs. It writes JPEG at quality 75, and we keep the input's 92."
    )
    results.sections.append(Section("Themes", method, rows))


def quality(photos: Photos, results: Results, scratch: Path) -> None:
    pictures = [Image.open(photo).convert("RGB").resize((768, 512)) for photo in photos.jpegs + photos.pngs]
    start, end = np.random.default_rng(1).uniform(0, 255, (2, 512, 1, 3))
    ramps = np.rint(start + (end - start) * np.linspace(0, 1, 768)[:, None]).astype(np.uint8)
    source, output = scratch / "sheet.png", scratch / "themed.png"
    Image.fromarray(np.vstack([ramps, *map(np.asarray, pictures)])).save(source, compress_level=1)

    rows = [["Palette", "Distance: ours", "lutgen's", "Step: ours", "lutgen's", "Patches: ours", "lutgen's"]]
    for name, palette in PALETTES.items():
        apply(source, "--theme", _listed(palette, scratch), "-o", output)
        sheets = [read(output)]
        _lutgen(source, output, palette)
        sheets.append(read(output))
        distances = (_distance(sheet[len(ramps) :], palette) for sheet in sheets)
        steps = (
            np.quantile(np.linalg.norm(np.diff(_oklab(sheet[: len(ramps)]), axis=1), axis=2), 0.999) for sheet in sheets
        )
        patches = (_patchiness(sheet[len(ramps) :]) for sheet in sheets)
        rows.append([name, *(f"{figure:.4f}" for figure in (*distances, *steps, *patches))])
    method = (
        "In Oklab, where 0.02 is just visible; less is better. *Distance* is the mean from a pixel of the photos to "
        "the palette's nearest colour. *Step* measures banding: it is the 99.9th percentile of the difference "
        f"between neighbouring pixels, on {len(ramps)} smooth ramps between random colours. *Patches* measures broad "
        "bands of hue: it is the root mean square change of `a` and `b` between the photos' blocks of 4×4 pixels."
    )
    results.sections.append(Section("Themes: nearness and banding", method, rows))
