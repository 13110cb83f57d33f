"""Debian's icon themes: the time beside `cp -a`, and whether another renderer agrees with the result."""

import io
import os
import random
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
from PIL import Image

from .common import APPLY, ROOT, Array, apply, laps, peak_megabytes, require, run
from .results import Ratio, Results, Section

PACKAGES = {"Papirus": "papirus-icon-theme", "breeze": "breeze-icon-theme", "Adwaita": "adwaita-icon-theme"}
DOWNLOADS = ROOT / "target/icon-themes"
WHITEN, DRAWN, SIDE, TOLERANCE = 0.4, 1000, 64, 4

METHOD = f"""\
Each of Debian's themes through `--whiten {WHITEN:.0%} --copy-rest`, onto the disk of the temporary folder. \
Every link must come out as it was, and `--whiten 0` must give every file back byte for byte. Adwaita is mostly \
PNG, which is decoded and encoded.

Then librsvg draws up to {DRAWN} random SVG files of each theme at {SIDE} pixels, before and after. The new drawing \
*matches* if it has the old one's alpha, and each channel, times alpha, is within {TOLERANCE} codes of the old one \
whitened. The renderer rounds to 8 bits at each layer."""


def _unpacked(name: str, scratch: Path) -> Path:
    pattern, theme = f"{PACKAGES[name]}_*.deb", scratch / "usr/share/icons" / name
    if not any(DOWNLOADS.glob(pattern)):
        DOWNLOADS.mkdir(parents=True, exist_ok=True)
        subprocess.run(["apt-get", "download", "-qq", PACKAGES[name]], cwd=DOWNLOADS, check=True, capture_output=True)
    run("dpkg", "-x", next(DOWNLOADS.glob(pattern)), scratch)
    run("gtk-update-icon-cache", "-q", "-f", theme)
    return theme


def _drawn(file: Path) -> Array:
    png = run("rsvg-convert", "-w", str(SIDE), "-h", str(SIDE), file)
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGBA"), float)


def _matches(before: Path, after: Path) -> bool:
    old, new = _drawn(before), _drawn(after)
    gaps = np.abs(old[..., :3] + WHITEN * (255 - old[..., :3]) - new[..., :3]) * old[..., 3:] / 255
    return np.array_equal(old[..., 3], new[..., 3]) and bool(gaps.max() <= TOLERANCE)


def _row(name: str, scratch: Path) -> list[str]:
    theme, copy = _unpacked(name, scratch), scratch / name
    entries = (Path(top, name) for top, folders, files in os.walk(theme) for name in folders + files)
    paths = sorted(entry.relative_to(theme) for entry in entries)
    links = [path for path in paths if (theme / path).is_symlink()]
    files = [path for path in paths if not (theme / path).is_symlink() and (theme / path).is_file()]

    def clear() -> None:
        shutil.rmtree(copy, ignore_errors=True)
        os.sync()

    apply(theme, "--whiten", "0", "--copy-rest", "--out-dir", copy)
    changed = [path for path in files if (theme / path).read_bytes() != (copy / path).read_bytes()]
    require(not changed, "a neutral recipe changed a file")
    job: tuple[str | Path, ...] = (theme, "--whiten", str(WHITEN), "--copy-rest", "--out-dir", copy)
    seconds = laps({"cp": partial(run, "cp", "-a", theme, copy), "ours": partial(apply, *job)}, 5, clear)
    clear()
    peak = peak_megabytes(scratch, *APPLY, *job)
    inside = [path for path in links if (theme / path).resolve().is_relative_to(theme.resolve())]
    require(all((theme / path).readlink() == (copy / path).readlink() for path in inside), "a link changed")
    require(all((copy / path).exists() for path in paths if (theme / path).exists()), "a file is missing")
    run("gtk-update-icon-cache", "-q", "--validate", copy)

    drawings = [path for path in files if path.suffix == ".svg"]
    drawings = random.Random(1).sample(drawings, min(DRAWN, len(drawings)))
    with ThreadPoolExecutor() as pool:
        matching = sum(pool.map(lambda path: _matches(theme / path, copy / path), drawings))
    times = (f"{median(seconds[tool]):.2f}" for tool in ("ours", "cp"))
    ratio = Ratio.of(seconds["cp"], seconds["ours"])
    counts = (f"{len(found):,}" for found in (files, links))
    return [name, *counts, *times, str(ratio), f"{peak:.0f}", f"{matching} of {len(drawings)}"]


def copies(results: Results, scratch: Path) -> None:
    heading = ["Theme", "Files", "Links", "Seconds", "`cp -a`", "Our speed against it", "Peak, MB", "Matches"]
    results.sections.append(Section("Icon themes", METHOD, [heading, *(_row(name, scratch) for name in PACKAGES)]))
