"""A race on whole files, from disk to disk."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import fmean, median
from typing import NamedTuple

from . import peers
from .checks import TINT, decode, quality_flags, tinted, verify
from .common import apply, laps
from .encoding import Encoding
from .inputs import copies, pixels
from .results import FileRace, Ratio, Results, Standing
from .samples import Samples
from .workloads import LEADERS, Workload


class Entrant(NamedTuple):
    tool: str
    route: str


OURS = Entrant("tintpaint", "")


@dataclass
class _Output:
    size: int
    largest_error: int
    mean_error: float


def _entrant(route: peers.Route) -> Entrant:
    return Entrant(route.tool, route.name)


def _folder(scratch: Path, entrant: Entrant) -> Path:
    folder = scratch / "-".join(entrant)
    folder.mkdir(exist_ok=True)
    return folder


def _batch(pool: Executor, route: peers.Route, encodings: dict[Path, Encoding], out: Path) -> None:
    targets = [out / path.name for path in encodings]
    # Many small files go in lots, so that handing them over costs the peer next to nothing.
    lot = max(1, len(targets) // (32 * peers.CORES))
    list(pool.map(route.on_file, encodings, targets, encodings.values(), chunksize=lot))


def _in_the_running(first: dict[Entrant, float]) -> list[Entrant]:
    best = min(seconds for (tool, _), seconds in first.items() if tool != OURS.tool)
    # The usual winners get the benefit of the doubt, as one bad round must not put the fastest peer out.
    margins = {_entrant(route): 3.0 for route in LEADERS}
    return [key for key, seconds in first.items() if key == OURS or seconds <= margins.get(key, 1.25) * best]


def _time(workload: Workload, encodings: dict[Path, Encoding], scratch: Path) -> dict[Entrant, list[float]]:
    first = next(iter(encodings))
    job: tuple[str | Path, ...] = (first.parent, *TINT, *quality_flags(encodings[first]), *workload.flags)
    routes: dict[Entrant, Callable[[], object]] = {OURS: partial(apply, *job, "--out-dir", _folder(scratch, OURS))}
    if workload.aside:
        aside = Entrant(OURS.tool, " ".join(workload.aside))
        routes[aside] = partial(apply, *job, *workload.aside, "--out-dir", _folder(scratch, aside))
    with peers.workers() as pool:
        for route in workload.peers:
            routes[_entrant(route)] = partial(_batch, pool, route, encodings, _folder(scratch, _entrant(route)))
        return laps(routes, workload.rounds, again=_in_the_running)


def _check(entrants: list[Entrant], copied: dict[Path, Path], scratch: Path) -> dict[Entrant, _Output]:
    gaps: dict[Entrant, list[tuple[int, float]]] = {entrant: [] for entrant in entrants}
    for source in dict.fromkeys(copied.values()):
        expected, encoding = tinted(decode(source)), Encoding.of(source)
        names = [copy.name for copy, original in copied.items() if original == source]
        for entrant in entrants:
            exact = entrant.tool == OURS.tool and not encoding.lossy
            # Files with the same bytes need decoding only once.
            distinct = {path.read_bytes(): path for path in (_folder(scratch, entrant) / name for name in names)}
            gaps[entrant] += [verify(path, encoding, expected, exact) for path in distinct.values()]
    return {
        entrant: _Output(
            sum(path.stat().st_size for path in _folder(scratch, entrant).iterdir()),
            max(largest for largest, _ in found),
            fmean(mean for _, mean in found),
        )
        for entrant, found in gaps.items()
    }


def _describe(copied: dict[Path, Path]) -> str:
    sources = list(dict.fromkeys(copied.values()))
    counts = [pixels(source) for source in sources]
    scale, unit = (1e6, "Mpx") if max(counts) >= 1e5 else (1, "px")
    ends = dict.fromkeys(f"{round(count / scale, 1):,g}" for count in (min(counts), max(counts)))
    size = f"{' to '.join(ends)} {unit}"
    if frames := len(Encoding.of(sources[0]).delays):
        return f"{frames} frames of {size}"
    return f"{len(copied):,} files of {size}" if len(copied) > 1 else size


def race(workload: Workload, samples: Samples, results: Results, scratch: Path) -> None:
    copied = copies(workload.sources(samples), workload.count, scratch / "in")
    seconds = _time(workload, {copy: Encoding.of(copy) for copy in copied}, scratch)
    outputs = _check(list(seconds), copied, scratch)
    ratios = {key: Ratio.of(times, seconds[OURS]) for key, times in seconds.items() if key.tool != OURS.tool}

    details = [
        [
            key.tool if key.route in ("", "best") else f"{key.tool}, {key.route}",
            f"{median(seconds[key]):.3f}",
            str(ratios.get(key, "")),
            f"{output.size / 1e6:.2f}",
            str(output.largest_error),
            f"{output.mean_error:.2f}",
        ]
        for key, output in outputs.items()
    ]
    # Where the codec takes most of the time, a peer's usual route may come out ahead of its best.
    by_tool = {
        tool: min((ratio for key, ratio in ratios.items() if key.tool == tool), key=lambda ratio: ratio.median)
        for tool, _ in ratios
    }
    ours, theirs = outputs[OURS], outputs[_entrant(workload.yardstick)]
    whose = "" if workload.yardstick == peers.LIBVIPS else f" of {workload.yardstick.tool}'s"
    standing = Standing(workload.name, by_tool, f"{ours.size / theirs.size:.0%}{whose}")
    errors = f"{ours.mean_error:.2f}; {theirs.mean_error:.2f}"
    results.files.append(FileRace(standing, _describe(copied), errors, details))
