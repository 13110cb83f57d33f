"""AVIF, HEIC and JPEG XL beside the libraries that Python users have for them."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import imagecodecs
import numpy as np
import pillow_heif
from PIL import Image

from . import phone_peers
from .checks import TINT
from .common import APPLY, Array, apply, errors, laps, peak_megabytes, reference, require
from .inputs import Photos, copies
from .peers import workers
from .results import Ratio, Results, Section

BATCH = 24
SHOP_SIZE = (1200, 900)


def _sources(photo: Image.Image, scratch: Path) -> None:
    pillow_heif.register_heif_opener()
    photo.save(scratch / "photo.jpg", quality=90)
    photo.save(scratch / "grid.heic", quality=50, tile_size=512, enc_params={"preset": "faster"})
    photo.save(scratch / "photo.avif", quality=60, speed=8)
    photo.resize(SHOP_SIZE, Image.Resampling.LANCZOS).save(scratch / "shop.avif", quality=60)
    (scratch / "photo.jxl").write_bytes(imagecodecs.jpegxl_encode(np.asarray(photo), distance=1, effort=5))


def _pixels(path: Path) -> Array:
    return np.asarray(phone_peers.load(path))


def _row(name: str, source: Path, count: int, kind: str, quality: int, peer: str, scratch: Path) -> list[str]:
    folder = scratch / f"{source.name}-{kind}-{peer}"
    folder.mkdir()
    inputs, ours, theirs = (folder / part for part in ("in", "ours", "theirs"))
    files = list(copies([source], count, inputs))
    theirs.mkdir()
    job: tuple[str | Path, ...] = (inputs, *TINT, "--format", kind, "--quality", str(quality), "--out-dir", ours)
    targets = [theirs / f"{file.stem}.{kind}" for file in files]
    with workers() as pool:
        convert = partial(phone_peers.convert, peer, quality)
        routes: dict[str, Callable[[], object]] = {
            "ours": partial(apply, *job),
            "theirs": lambda: list(pool.map(convert, files, targets)),
        }
        seconds = laps(routes, 3 if kind == "avif" else 7)

    expected, outputs = reference(_pixels(source)), [side / targets[0].name for side in (ours, theirs)]
    means = [errors(_pixels(output), expected)[1] for output in outputs]
    require(max(means) < 5, f"{name} is off by {means} on average")
    child = (sys.executable, "-m", phone_peers.__name__, peer, str(quality), files[0], targets[0])
    peaks = (peak_megabytes(scratch, *APPLY, files[0], *job[1:]), peak_megabytes(scratch, *child))
    return [
        name,
        peer,
        "; ".join(f"{median(taken):.2f}" for taken in seconds.values()),
        str(Ratio.of(seconds["theirs"], seconds["ours"])),
        f"{outputs[0].stat().st_size / outputs[1].stat().st_size:.0%}",
        "; ".join(f"{mean:.2f}" for mean in means),
        "; ".join(f"{peak:.0f}" for peak in peaks),
    ]


def race(photos: Photos, results: Results, scratch: Path) -> None:
    photo = Image.open(photos.jpegs[0])
    photo.info.clear()
    _sources(photo, scratch)
    jobs = [
        ("HEIC to JPEG", "grid.heic", 1, "jpg", 90, ["Pillow"]),
        ("AVIF to JPEG", "photo.avif", 1, "jpg", 90, ["Pillow", "libvips"]),
        ("JPEG XL to JPEG", "photo.jxl", 1, "jpg", 90, ["Pillow"]),
        ("JPEG to AVIF", "photo.jpg", 1, "avif", 60, ["Pillow", "libvips"]),
        (f"{BATCH} AVIFs to AVIF", "shop.avif", BATCH, "avif", 60, ["Pillow"]),
    ]
    rows = [["Workload", "Peer", "Seconds", "Our speed against it", "Our size over its", "Mean error", "Peak, MB"]]
    for name, source, count, kind, quality, peers in jobs:
        rows += [_row(name, scratch / source, count, kind, quality, peer, scratch) for peer in peers]
    method = (
        f"A tint from file to file, of one photo of {photo.width * photo.height / 1e6:.0f} Mpx or of a folder at "
        f"{SHOP_SIZE[0]}×{SHOP_SIZE[1]}. Each pair of figures is ours, then the peer's. The HEIC is a grid of "
        "512-pixel tiles, as a phone writes it. JPEG is written at quality 90, and AVIF at 60 in 4:2:0 with each "
        f"tool's default effort. Pillow reads HEIC through libheif {pillow_heif.libheif_version()} and JPEG XL through "
        f"{imagecodecs.jpegxl_version()}; this build of libvips reads neither. The peers decode AV1 with assembly, and "
        "encode it with libaom. Peaks are for one file, and a peer's includes Python."
    )
    results.sections.append(Section("AVIF, HEIC and JPEG XL", method, rows))
