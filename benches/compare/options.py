"""What `--effort` trades, and what `--each` and copying a JPEG's coefficients save."""

from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image

from .checks import TINT, decode, quality_flags, tinted, verify
from .common import apply, errors, laps, race, require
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
    for path in apart.iterdir():
        require((together / path.name).read_bytes() == path.read_bytes(), "the variants differ")
    rows = [["How", "Seconds"], *([how, f"{time:.2f}"] for how, time in seconds.items())]
    results.sections.append(Section("Variants", f"{photo.name} in {len(colors)} colours.", rows))


def copying(samples: Samples, results: Results, scratch: Path) -> None:
    source, mask = scratch / "source.jpg", scratch / "mask.png"
    Image.fromarray(decode(samples.photo("png"))).save(source, quality=QUALITY)
    original = decode(source)
    height, width, _ = original.shape
    outputs = {quality: scratch / f"{quality}.jpg" for quality in (QUALITY, QUALITY - 1, QUALITY + 1)}
    routes = {
        quality: partial(apply, source, *TINT, "--mask", mask, "--quality", str(quality), "-o", output)
        for quality, output in outputs.items()
    }
    rows = [["Covered", *(heading for quality in outputs for heading in (f"Quality {quality}: ms", "MB"))]]
    for share in (0.1, 0.5, 0.9):
        levels, edge = np.zeros((height, width), np.uint8), round(share * width)
        levels[:, :edge] = 255
        Image.fromarray(levels).save(mask, compress_level=1)
        seconds = race(routes, 15)
        expected = np.hstack([tinted(original[:, :edge]), original[:, edge:]])
        # An MCU of 16 pixels can straddle the edge, and its chroma reaches one pixel further.
        beyond = edge + 17
        require(errors(decode(outputs[QUALITY])[:, beyond:], original[:, beyond:])[0] == 0, "a copied block changed")
        rows.append([f"{share:.0%}"])
        for quality, output in outputs.items():
            verify(output, Encoding.of(source), expected, exact=False)
            rows[-1] += [f"{1000 * seconds[quality]:.0f}", f"{output.stat().st_size / 1e6:.2f}"]
    method = (
        f"A masked tint of a JPEG of {height * width / 1e6:.0f} Mpx and quality {QUALITY}. At that quality, the blocks "
        "outside the mask are copied. At any other, everything is encoded again."
    )
    results.sections.append(Section("Copied blocks", method, rows))
