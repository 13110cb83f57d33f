"""Peak resident memory: on huge images beside libvips, and for each format."""

import json
import sys
from pathlib import Path

import pyvips

from . import vips
from .checks import RAW, TINT, decode, quality_flags, tinted, verify
from .common import APPLY, Array, apply, peak_megabytes
from .encoding import Encoding
from .inputs import pixels
from .results import Results, Section
from .samples import Samples
from .tint import PAINT, PAINT_HEX

THREADS = "2"


def _ours(source: Path, scratch: Path, *flags: str | Path) -> str:
    job = (source, *quality_flags(Encoding.of(source)), "--threads", THREADS, *flags)
    return f"{peak_megabytes(scratch, *APPLY, *job):.0f}"


def _plain(source: Path, expected: Array, scratch: Path) -> list[str]:
    encoding, ours, theirs = Encoding.of(source), scratch / f"ours{source.suffix}", scratch / f"vips{source.suffix}"
    our_peak = _ours(source, scratch, *TINT, "-o", ours)
    child = ("env", f"VIPS_CONCURRENCY={THREADS}", sys.executable, "-m", vips.__name__)
    their_peak = peak_megabytes(scratch, *child, source, theirs, json.dumps(encoding.for_vips()))
    for output in (ours, theirs):
        verify(output, encoding, expected, exact=not encoding.lossy)
    return [our_peak, f"{their_peak:.0f}"]


def _masked(source: Path, original: Array, expected: Array, scratch: Path) -> str:
    height, width, _ = original.shape
    mask, output, half = scratch / "mask.png", scratch / "masked.jpg", width // 2
    left = pyvips.Image.black(half, height).invert().embed(0, 0, width, height)
    left.write_to_file(str(mask), compression=1)
    peak = _ours(source, scratch, *TINT, "--mask", mask, "-o", output)
    half_painted = original.copy()
    half_painted[:, :half] = expected[:, :half]
    verify(output, Encoding.of(source), half_painted, exact=False)
    return peak


def _two_variants(source: Path, expected: Array, scratch: Path) -> str:
    # Swapping the paint's red and blue swaps the result's, which saves a second reference.
    variants = {PAINT_HEX: expected, bytes(PAINT[::-1]).hex(): expected[..., ::-1]}
    each = (f"--each={color}" for color in variants)
    peak = _ours(source, scratch, "--tint", "{}", *each, RAW, "--out-dir", scratch)
    for color, painted in variants.items():
        verify(scratch / f"{source.stem}-{color}{source.suffix}", Encoding.of(source), painted, exact=False)
    return peak


def huge(samples: Samples, results: Results, scratch: Path) -> None:
    jpeg, png, tiff = (samples.huge(kind) for kind in ("jpg", "png", "tiff"))
    # All three were made from these pixels, so one reference serves.
    original = decode(png)
    expected = tinted(original)
    rows = [
        ["File", "tintpaint, MB", "libvips, MB"],
        ["JPEG", *_plain(jpeg, expected, scratch)],
        ["JPEG, with `--mask`", _masked(jpeg, original, expected, scratch), ""],
        ["JPEG, two variants", _two_variants(jpeg, expected, scratch), ""],
        ["PNG", *_plain(png, expected, scratch)],
        ["LZW TIFF", *_plain(tiff, expected, scratch)],
    ]
    method = (
        f"Peak resident memory on {THREADS} threads, for an image of {pixels(png) / 1e6:.0f} Mpx that is "
        f"{original.nbytes / 1e6:.0f} MB when decoded. libvips runs in a process of its own, and its figure includes "
        "Python. The mask is a PNG of the same size."
    )
    results.sections.append(Section("Memory", method, rows))


def formats(samples: Samples, results: Results, scratch: Path) -> None:
    plain, lossless = samples.photo("png"), samples.photo("lossless.webp")
    jobs: dict[str, tuple[Path, *tuple[str, ...]]] = {
        "jpg": (samples.photo("jpg"),),
        "progressive jpg": (samples.photo("progressive.jpg"),),
        "png": (plain,),
        "lossy webp": (samples.photo("webp"),),
        "lossless webp": (lossless,),
        "lossless webp, `--effort fast`": (lossless, "--effort", "fast"),
        "LZW tiff": (samples.photo("tiff"),),
    }
    for suffix in ("gif", "bmp", "tga", "qoi", "pnm", "exr", "hdr"):
        jobs[suffix] = (scratch / f"plain.{suffix}",)
        apply(plain, "--whiten", "0", "-o", jobs[suffix][0])

    rows = [["File", "Decoded, MB", "Peak, MB"]]
    for label, (source, *flags) in jobs.items():
        decoded = pixels(plain) * (12 if source.suffix in (".exr", ".hdr") else 3)
        peak = peak_megabytes(scratch, *APPLY, source, *TINT, *flags, "-o", scratch / f"out-{source.name}")
        rows.append([label, f"{decoded / 1e6:.0f}", f"{peak:.0f}"])
    method = f"Peak resident memory for one photo of {pixels(plain) / 1e6:.0f} Mpx in each format."
    results.sections.append(Section("Memory for each format", method, rows))
