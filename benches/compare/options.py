"""What `--effort` trades, and what `--each` saves."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from .checks import TINT, decode, quality_flags, tinted, verify
from .common import apply, laps, race, require
from .encoding import QUALITY, Encoding
from .inputs import Photos, pixels
from .results import Results, Section
from .samples import Samples

EFFORTS = ("fast", "normal", "small")
KINDS = {"JPEG": "jpg", "PNG": "png", "LZW TIFF": "tiff", "Lossy WebP": "webp", "Lossless WebP": "lossless.webp"}


def _efforts_on(source: Path, scratch: Path) -> list[str]:
    encoding, expected = Encoding.of(source), tinted(decode(source))
    outputs = {effort: scratch / f"{effort}-{source.name}" for effort in EFFORTS}
    routes = {
        effort: partial(apply, source, *TINT, *quality_flags(encoding), "--effort", effort, "-o", output)
        for effort, output in outputs.items()
    }
    # Noise matters little to a run of over a second.
    seconds = laps(routes, 3, again=lambda first: [effort for effort in first if first[effort] < 1])
    cells = []
    for effort, output in outputs.items():
        verify(output, encoding, expected, exact=not encoding.lossy)
        cells += [f"{min(seconds[effort]):.3f}", f"{output.stat().st_size / 1e3:,.0f}"]
    return cells


def efforts(samples: Samples, results: Results, scratch: Path) -> None:
    rows = [["Format", *(heading for effort in EFFORTS for heading in (f"`{effort}`: seconds", "kB"))]]
    rows += [[label, *_efforts_on(samples.small_photo(kind), scratch)] for label, kind in KINDS.items()]
    method = (
        f"Each `--effort` on one photo of {pixels(samples.small_photo('jpg')) / 1e6:.1f} Mpx, which is written in the "
        f"format that it is read in. JPEG and lossy WebP are at quality {QUALITY}."
    )
    results.sections.append(Section("Effort", method, rows))


def variants(photos: Photos, results: Results, scratch: Path) -> None:
    colors = ["red", "orange", "gold", "lime", "teal", "blue", "purple", "pink"]
    photo, together, apart = photos.jpegs[0], scratch / "together", scratch / "apart"

    def one_by_one() -> None:
        for color in colors:
            apply(photo, "--tint", color, "-o", apart / f"{photo.stem}-{color}{photo.suffix}")

    at_once = partial(apply, photo, "--tint", "{}", *(f"--each={color}" for color in colors), "--out-dir", together)
    seconds = race({"A run for each": one_by_one, "One run with `--each`": at_once}, 3)
    require(
        all((together / path.name).read_bytes() == path.read_bytes() for path in apart.iterdir()), "the variants differ"
    )
    rows = [["How", "Seconds"], *([how, f"{time:.2f}"] for how, time in seconds.items())]
    results.sections.append(Section("Variants", f"{photo.name} in {len(colors)} colours.", rows))
