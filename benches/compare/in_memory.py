"""Pixels that are already decoded, on one thread."""

import timeit
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

import cv2
import numpy as np
import pyvips
from PIL import Image

import tintpaint

from . import peers
from .common import ROOT, Array, errors, laps, race, read, reference, require, run
from .inputs import Photos
from .results import Entrant, Ratio, Results, Section, Standing
from .tint import PAINT

RECIPE = tintpaint.Recipe().tint(PAINT)
OURS = Entrant("tintpaint", "in place")


@dataclass
class _Measured:
    seconds: list[float]
    megapixels_a_second: float
    largest_error: int


@contextmanager
def _one_thread() -> Iterator[None]:
    counts = cv2.getNumThreads(), pyvips.concurrency_get()
    cv2.setNumThreads(1)
    pyvips.concurrency_set(1)
    yield
    cv2.setNumThreads(counts[0])
    pyvips.concurrency_set(counts[1])


def _tint(rgb: Array) -> dict[Entrant, _Measured]:
    bgr = np.ascontiguousarray(rgb[..., ::-1])
    work, second, expected = bgr.copy(), bgr.copy(), reference(rgb)
    vips, pillow = pyvips.Image.new_from_array(rgb, interpretation="srgb").copy_memory(), Image.fromarray(rgb)
    starts = {"OpenCV": work, "libvips": vips, "Pillow": pillow}

    def paint(route: peers.Route) -> Any:
        painted = route.paint(starts[route.tool])
        return painted.copy_memory() if route.tool == "libvips" else painted

    routes: dict[Entrant, Callable[[], Any]] = {
        OURS: lambda: RECIPE.apply(work, out=work, order="bgr", threads=1),
        Entrant("tintpaint", "second buffer"): lambda: RECIPE.apply(work, out=second, order="bgr", threads=1),
        **{route.entrant: partial(paint, route) for route in peers.LIBRARIES},
    }
    # The usual routes are far behind, so once is enough.
    contenders = [key for key in routes if key.route != "usual"]
    with _one_thread():
        seconds = laps(routes, 7, before=lambda: np.copyto(work, bgr), again=lambda _: contenders)
    measured = {}
    for key, route in routes.items():
        np.copyto(work, bgr)
        result = np.asarray(route())
        largest, _ = errors(result[..., ::-1] if key.tool in ("tintpaint", "OpenCV") else result, expected)
        require(largest <= (0 if key.tool == "tintpaint" else 12), f"{key} is {largest} codes off")
        measured[key] = _Measured(seconds[key], rgb.size / 3e6 / min(seconds[key]), largest)
    return measured


def tint(photos: Photos, results: Results) -> None:
    first, last = photos.jpegs[0], photos.jpegs[-1]
    small, large = _tint(read(first)), _tint(read(last))
    rows = [["Tool", "Route", f"{first.name}, Mpx/s", f"{last.name}, Mpx/s", "Largest error, codes"]]
    for key in small:
        speeds = (f"{photo[key].megapixels_a_second:.0f}" for photo in (small, large))
        rows.append([*key, *speeds, str(max(small[key].largest_error, large[key].largest_error))])
    icon = np.zeros((32, 32, 3), np.uint8)
    call = min(timeit.repeat(lambda: RECIPE.apply(icon), number=1000, repeat=20)) * 1e3
    ratios = {key: Ratio.of(small[key].seconds, small[OURS].seconds) for key in small if key.route == "best"}
    standing = Standing.of("Pixels in memory", ratios)
    method = (
        "RGB8 tint from Python on one thread. OpenCV works in place too; its best route takes 32 rows at a time. "
        f"On the first photo, we are {standing.ratio} as fast as {standing.peer}, and "
        f"{ratios[peers.PILLOW.entrant].median:.1f}× as fast as Pillow. "
        f"A whole call of ours on a 32×32 image takes {call:.1f} µs."
    )
    results.sections.append(Section("Tint in memory", method, rows))
    results.standings.insert(0, standing)


def _conversion_routes(rgb: Array) -> dict[tuple[str, str], Callable[[], Array]]:
    out, hsv, hwb = np.empty_like(rgb), tintpaint.rgb_to_hsv(rgb), tintpaint.rgb_to_hwb(rgb)
    their_hsv = cv2.cvtColor(rgb, cv2.COLOR_RGB2HSV)
    routes: dict[tuple[str, str], Callable[[], Array]] = {
        ("RGB→HSV", "tintpaint"): lambda: tintpaint.rgb_to_hsv(rgb, out=out, threads=1),
        ("RGB→HSV", "OpenCV"): lambda: cv2.cvtColor(rgb, cv2.COLOR_RGB2HSV, dst=out),
        ("HSV→RGB", "tintpaint"): lambda: tintpaint.hsv_to_rgb(hsv, out=out, threads=1),
        ("HSV→RGB", "OpenCV"): lambda: cv2.cvtColor(their_hsv, cv2.COLOR_HSV2RGB, dst=out),
        ("RGB→HWB", "tintpaint"): lambda: tintpaint.rgb_to_hwb(rgb, out=out, threads=1),
        ("HWB→RGB", "tintpaint"): lambda: tintpaint.hwb_to_rgb(hwb, out=out, threads=1),
    }
    in_model = {"HSV": their_hsv, "RGB": rgb, "HWB": np.dstack([their_hsv[..., 0], rgb.min(2), 1 - rgb.max(2)])}
    for (work, tool), route in routes.items():
        expected = in_model[work[-3:]]
        gaps = np.abs(np.nan_to_num(route()) - expected) / ([1, 1, 1] if work.endswith("RGB") else [360, 1, 1])
        require(bool(gaps.max() < 1e-4), f"{work} by {tool} is {gaps.max()} off")
    return routes


def conversions(photos: Photos, results: Results) -> None:
    rgb = np.asarray(Image.open(photos.pngs[-1]).resize((128, 128)), dtype=np.float32) / np.float32(255)
    whole, scrap = _conversion_routes(rgb), _conversion_routes(rgb[:1, :16].copy())
    with _one_thread():
        seconds, calls = race(whole, 10_000), race(scrap, 10_000)
    megapixels = rgb.size / 3e6
    rows = [["Conversion", "Tool", "Mpx/s, kernel", "Mpx/s, with the call"]]
    for key, taken in seconds.items():
        rows.append([*key, f"{megapixels / (taken - calls[key]):.0f}", f"{megapixels / taken:.0f}"])
    method = (
        "Interleaved float32, 128×128 pixels so that they stay in the cache, from Python on one thread. The kernel's "
        "speed leaves out the time that the same call takes on 16 pixels."
    )
    results.sections.append(Section("Conversions", method, rows))


def rust(photos: Photos, results: Results) -> None:
    pixels = np.asarray(Image.open(photos.jpegs[0]).resize((1024, 1024))).tobytes()
    output = run(ROOT / "benches/rust-peers/target/release/rust-peers", data=pixels).decode()
    measured = [line.split("\t") for line in output.splitlines()]
    for group, name, _, error in measured:
        require(int(error) <= (0 if group in ("round trip", "dab") else 3), f"{group} by {name} is {error} codes off")
    figure = {(group, name): float(number) for group, name, number, _ in measured}

    def rows(*groups: str) -> list[list[str]]:
        chosen = [[group, name, f"{figure[group, name]:.0f}", error] for group, name, _, error in measured]
        return [["Work", "By", "Mpx/s", "Largest error, codes"], *(row for row in chosen if row[0] in groups)]

    method = "One megapixel of 8-bit samples, in place on one thread. photon has no such tint, so it shifts hues."
    results.sections.append(Section("Other Rust crates", method, rows("tint", "shift-hue")))
    hwb = figure["round trip", "HWB"] / figure["round trip", "HSV"]
    triangle = figure["round trip", "HSV"] / figure["round trip", "triangle"]
    dab = 64 * 64 / figure["triangle tint", "through the model"]
    method = (
        "The 1996 paper says that HWB is slightly cheaper than HSV. One pixel at a time, its round trip runs at "
        f"{hwb:.2f}× the speed of HSV's; [Conversions](#conversions) has the vector figures.\n\n"
        f"The 1978 paper says that the triangle model is too slow to paint with. Its round trip takes {triangle:.1f}× "
        f"as long as HSV's, but a 64×64 dab through it takes {dab:.0f} µs. Its closed form, `--tint-luma`, needs no "
        "trigonometry."
    )
    results.sections.append(Section("Two claims of the papers", method, rows("round trip", "triangle tint")))
    dabs = [[name, f"{float(number):.1f}"] for group, name, number, _ in measured if group == "dab"]
    results.sections.append(Section("The brush", "One soft dab, 64 pixels wide, on RGBA8.", [["Image", "µs"], *dabs]))
