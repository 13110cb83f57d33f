"""A race on whole files, from disk to disk."""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from pathlib import Path
from statistics import fmean, median

from . import peers
from .checks import TINT, decode, quality_flags, tinted, verify
from .common import CORES, apply, laps
from .encoding import Encoding
from .inputs import copies, pixels
from .results import Entrant, Ratio, Results, Standing
from .samples import Samples
from .workloads import LEADERS, Workload

OURS = Entrant("tintpaint", "")


def _folder(scratch: Path, entrant: Entrant) -> Path:
    folder = scratch / "-".join(entrant)
    folder.mkdir(exist_ok=True)
    return folder


def _batch(pool: Executor, route: peers.Route, encodings: dict[Path, Encoding], out: Path) -> None:
    targets = [out / path.name for path in encodings]
    # Many small files go in lots, so that handing them over costs the peer next to nothing.
    lot = max(1, len(targets) // (32 * CORES))
    list(pool.map(route.on_file, encodings, targets, encodings.values(), chunksize=lot))


def _in_the_running(first: dict[Entrant, float]) -> list[Entrant]:
    best = min(seconds for (tool, _), seconds in first.items() if tool != OURS.tool)
    # The usual winners get the benefit of the doubt, as one bad round must not put the fastest peer out.
    margins = {route.entrant: 3.0 for route in LEADERS}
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
            routes[route.entrant] = partial(_batch, pool, route, encodings, _folder(scratch, route.entrant))
        return laps(routes, workload.rounds, again=_in_the_running)


def _check(entrants: list[Entrant], copied: dict[Path, Path], scratch: Path) -> dict[Entrant, list[tuple[int, float]]]:
    """The largest and the mean error of each entrant's outputs."""
    gaps: dict[Entrant, list[tuple[int, float]]] = {entrant: [] for entrant in entrants}
    for source in dict.fromkeys(copied.values()):
        expected, encoding = tinted(decode(source)), Encoding.of(source)
        names = [copy.name for copy, original in copied.items() if original == source]
        for entrant in entrants:
            exact = entrant.tool == OURS.tool and not encoding.lossy
            # Files with the same bytes need decoding only once.
            distinct = {path.read_bytes(): path for path in (_folder(scratch, entrant) / name for name in names)}
            gaps[entrant] += [verify(path, encoding, expected, exact) for path in distinct.values()]
    return gaps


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
    ratios = {key: Ratio.of(times, seconds[OURS]) for key, times in seconds.items() if key.tool != OURS.tool}
    # Where the codec takes most of the time, a peer's usual route may come out ahead of its best.
    results.standings.append(Standing.of(workload.name, ratios))

    for entrant, gaps in _check(list(seconds), copied, scratch).items():
        size = sum(path.stat().st_size for path in _folder(scratch, entrant).iterdir())
        row = [
            f"{workload.name}: {_describe(copied)}" if entrant == OURS else "",
            entrant.tool if entrant.route in ("", "best") else ", ".join(entrant),
            f"{median(seconds[entrant]):.3f}",
            str(ratios.get(entrant, "")),
            f"{size / 1e6:.2f}",
            str(max(largest for largest, _ in gaps)),
            f"{fmean(mean for _, mean in gaps):.2f}",
        ]
        results.file_rows.append(row)
