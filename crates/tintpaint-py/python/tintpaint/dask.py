"""Recolouring a folder tree on a Dask cluster. This needs the extra `tintpaint[dask]`."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Literal, Unpack

try:
    from distributed import Client, as_completed
except ImportError as missing:
    raise ImportError("tintpaint.dask needs Dask; install it with: pip install 'tintpaint[dask]'") from missing

from . import _native
from ._files import FileOptions, StrPath, WithNoteCodes
from ._recipe import Recipe
from ._selection import Selection

__all__ = ["Outcome", "apply_tree"]

# A task should take long enough to hide the scheduler's millisecond, and lose little with a worker.
_BATCH_BYTES = 8 << 20
_BATCH_FILES = 256
_BATCHES_PER_THREAD = 4

_Job = tuple[str, str]


@dataclass(frozen=True)
class Outcome(WithNoteCodes):
    """What became of one file. `output` is `None` if the input could not be found."""

    input: str
    output: str | None
    status: Literal["written", "skipped", "failed", "copied"]
    notes: list[str] = field(default_factory=list)
    error: str | None = None
    note_codes: list[str] = field(default_factory=list, compare=False)
    selection: Selection | None = field(default=None, compare=False)


def apply_tree(
    client: Client,
    recipe: Recipe,
    input: StrPath,
    output: StrPath,
    *,
    overwrite: bool = False,
    exclude: str | Iterable[str] = (),
    copy_rest: bool = False,
    on_outcome: Callable[[Outcome], object] | None = None,
    **options: Unpack[FileOptions],
) -> list[Outcome]:
    """Recolour every image below the folder `input` into the same place below `output`.

    This process and every worker must see both folders, and any mask, under the same paths.
    Outputs appear whole or not at all, and those already there are skipped unless `overwrite` is
    set, so calling again resumes an interrupted run. One file's failure stops no other.

    `exclude` and `copy_rest` are as the flags of those names. This process makes the copies, last.

    `on_outcome` hears of each file as it ends. The result lists them all, by input.
    """
    if (mask := options.get("mask")) is not None:
        options["mask"] = os.path.abspath(mask)
    if (save_mask := options.get("save_mask")) is not None:
        options["save_mask"] = os.path.abspath(save_mask)

    outcomes: list[Outcome] = []

    def record(outcome: Outcome) -> None:
        outcomes.append(outcome)
        if on_outcome is not None:
            on_outcome(outcome)

    globs = [exclude] if isinstance(exclude, str) else list(exclude)
    tree = (os.path.abspath(input), os.path.abspath(output), globs, copy_rest, overwrite)
    jobs: list[_Job] = []
    for source, target, status, error, _ in _native.plan(recipe._native, tree, options):
        if status == "planned" and target is not None:
            jobs.append((source, target))
        else:
            record(Outcome(source, target, "skipped" if error is None else "failed", error=error))

    threads = max(1, sum(client.nthreads().values()))
    batches = _batches(jobs, min(_BATCH_FILES, max(1, len(jobs) // (_BATCHES_PER_THREAD * threads))))
    # A partial keeps Dask from reading the paths and options as keys of other tasks.
    pending = {client.submit(partial(_run_batch, recipe, batch, options), pure=False): batch for batch in batches}
    try:
        for future in as_completed(list(pending)):
            batch = pending.pop(future)
            try:
                finished = future.result()
            except Exception as failure:
                finished = [
                    Outcome(source, target, "failed", error=f"its task failed: {failure}") for source, target in batch
                ]
            for outcome in finished:
                record(outcome)
    finally:
        client.cancel(list(pending))
    for source, target, status, error, notes in _native.copy_rest(recipe._native, tree, options) if copy_rest else ():
        ending: Literal["skipped", "failed", "copied"] = (
            "failed" if error else "copied" if status == "copied" else "skipped"
        )
        record(Outcome(source, target, ending, [words for _, words in notes], error, [code for code, _ in notes]))
    return sorted(outcomes, key=lambda outcome: outcome.input)


def _batches(jobs: list[_Job], most_files: int) -> Iterator[list[_Job]]:
    batch: list[_Job] = []
    size = 0
    for job in jobs:
        batch.append(job)
        # A file that has gone is its worker's to report.
        with contextlib.suppress(OSError):
            size += os.path.getsize(job[0])
        if size >= _BATCH_BYTES or len(batch) >= most_files:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _run_batch(recipe: Recipe, batch: list[_Job], options: FileOptions) -> list[Outcome]:
    def run(source: str, target: str) -> Outcome:
        try:
            notes, codes, found = _native.apply_planned(recipe._native, source, os.path.dirname(target), options)
            return Outcome(source, target, "written", notes, note_codes=codes, selection=found and Selection(*found))
        except (OSError, ValueError) as failure:
            return Outcome(source, target, "failed", error=str(failure))

    return [run(source, target) for source, target in batch]
