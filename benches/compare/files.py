"""Whole files, from disk to disk."""

from __future__ import annotations

import os
import shutil
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import cycle, islice
from pathlib import Path

from . import peers
from .common import PAINT_HEX, Results, Section, Target, apply, errors, race, read, reference, require
from .inputs import Photos

OURS = ("tintpaint", "")
# The peers ignore colour profiles, so we do the same sums only if we do too.
TINT = ("--tint", PAINT_HEX, "--raw-colors", "--quality", str(peers.QUALITY))


def copies(sources: Sequence[Path], count: int, folder: Path) -> list[Path]:
    folder.mkdir()
    paths = [
        (source, folder / f"{index:05}{source.suffix}") for index, source in enumerate(islice(cycle(sources), count))
    ]
    return [Path(shutil.copyfile(source, path)) for source, path in paths]


def _batch(route: peers.Route, inputs: list[Path], out: Path) -> None:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(lambda path: route.on_file(path, out / path.name), inputs))


def _compare(title: str, sources: list[Path], count: int, goal: float, scratch: Path, results: Results) -> None:
    folder = scratch / title.replace(" ", "-")
    inputs = copies(sources, count, folder)
    is_png = sources[0].suffix.lower() == ".png"

    def out(key: tuple[str, str]) -> Path:
        path = folder.with_name("-".join((folder.name, *key)))
        path.mkdir(exist_ok=True)
        return path

    routes: dict[tuple[str, str], Callable[[], object]] = {OURS: partial(apply, folder, *TINT, "--out-dir", out(OURS))}
    if is_png:
        routes["tintpaint", "--indexed"] = partial(
            apply, folder, *TINT, "--indexed", "--out-dir", out(("tintpaint", "--indexed"))
        )
    routes |= {
        (route.tool, route.name): partial(_batch, route, inputs, out((route.tool, route.name))) for route in peers.ALL
    }
    seconds = race(routes, 1)
    # More rounds go to the routes that are in the running.
    close = {key: route for key, route in routes.items() if seconds[key] < 4 * min(seconds.values())}
    seconds |= {key: min(best, seconds[key]) for key, best in race(close, 7 if count > 1 else 20).items()}

    expected = {source: reference(read(source)) for source in sources}
    sizes = {key: sum(path.stat().st_size for path in out(key).iterdir()) for key in routes}
    rows = [["Tool", "Route", "Seconds", "Output, MB", "Largest error, codes", "Mean error"]]
    for key in routes:
        gaps = [errors(read(out(key) / path.name), expected[source]) for path, source in zip(inputs, cycle(sources))]
        largest, mean = max(gap[0] for gap in gaps), sum(gap[1] for gap in gaps) / len(gaps)
        require(largest == 0 if is_png and key[0] == OURS[0] else mean < 4, f"{key} on {title} is {mean:.1f} codes off")
        rows.append([*key, f"{seconds[key]:.3f}", f"{sizes[key] / 1e6:.1f}", str(largest), f"{mean:.2f}"])
    names = ", ".join(source.name for source in sources)
    results.sections.append(Section(title, f"{count} copies, of {names} in turn." if count > 1 else f"{names}.", rows))

    fastest = {
        tool: min(time for key, time in seconds.items() if key[0] == tool and key[1] != "--indexed")
        for tool, _ in seconds
    }
    results.chart[title] = {tool: seconds[OURS] / time for tool, time in fastest.items()}
    results.targets += [
        Target(
            f"{title}, against the fastest peer",
            min(time for tool, time in fastest.items() if tool != OURS[0]) / seconds[OURS],
            goal,
        ),
        Target(f"{title}, size against libvips's", sizes[OURS] / sizes["libvips", "best"], 1.05, at_most=True),
    ]


def against_peers(photos: Photos, scratch: Path, results: Results) -> None:
    _compare("One JPEG", photos.jpegs[:1], 1, 1.1, scratch, results)
    _compare("JPEG batch", photos.jpegs[:8], 8, 1.25, scratch, results)
    _compare("PNG batch", photos.pngs[:48], 48, 1.5, scratch, results)


def variants(photos: Photos, scratch: Path, results: Results) -> None:
    colors = ["red", "orange", "gold", "lime", "teal", "blue", "purple", "pink"]
    photo, together, apart = photos.jpegs[0], scratch / "together", scratch / "apart"

    def one_by_one() -> None:
        for color in colors:
            apply(photo, "--tint", color, "-o", apart / f"{photo.stem}-{color}{photo.suffix}")

    at_once = partial(apply, photo, "--tint", "{}", *(f"--each={color}" for color in colors), "--out-dir", together)
    seconds = race({"apart": one_by_one, "together": at_once}, 3)
    require(
        all((together / path.name).read_bytes() == path.read_bytes() for path in apart.iterdir()), "the variants differ"
    )
    share = 100 * seconds["together"] / seconds["apart"]
    results.targets.append(Target("Eight variants, of the time of eight runs", share, 70, "%", at_most=True))
