"""From results to docs/benchmarks.md, its chart, and the README's headline figures."""

import platform
import re
import textwrap
from pathlib import Path

from . import chart
from .common import CORES, ROOT, run
from .encoding import QUALITY
from .results import Results, Section, Standing

METHOD = """\
`just compare [FOLDER]` writes this page. It installs the peers, builds tintpaint with default flags, and times \
everything on the JPEG and PNG photos in FOLDER, or on generated ones. `--catalog FOLDER` adds real product shots. \
`--only TEXT` prints the workloads with TEXT in their name, and writes nothing. `just criterion` times more layouts \
and sizes.

The work is a tint, unless a section says otherwise. A peer's *usual* route converts to HSV and back; its *best* is \
the fastest closed form that we found. The tools take turns for several rounds, and each output is checked against \
the scalar specification. Errors are in 8-bit codes, the steps from 0 to 255.

"2.0× (1.5 to 2.5)" means that we were twice as fast in the median round, and from 1.5 to 2.5 times as fast in the \
others. Under 1× is a loss. Times are medians where tools race on files, and the best round elsewhere."""

FILES = f"""\
From disk to disk, one file to a core. Our times include starting the program, and the Python peers' do not. Single \
files are made from the smallest JPEG photo; for the largest, it is tiled with its mirror images.

Every tool writes what it read. A JPEG keeps its subsampling and stays progressive or baseline, a TIFF stays LZW with \
the horizontal predictor, a GIF keeps its frames, and the PNG icons keep their alpha. JPEG and WebP are written at \
quality {QUALITY}, so equal errors mean equal quality. PNG is written at each tool's default. OpenCV's default makes \
larger files, so `--effort fast` races it too.

Peers take their best route unless the row says *usual*. A peer that is far behind after one round stops there, and \
has no range. To keep the run short, Pillow skips the largest files, and ImageMagick runs in two workloads. In the \
GIF, tintpaint and Pillow paint the palette, while the others paint the pixels and find a new palette. OpenCV's \
quicker, fixed palette is too far off to pass the check."""

FILE_HEADINGS = ["Workload", "Tool", "Seconds", "Our speed against it", "Output, MB", "Largest error", "Mean error"]


def _table(rows: list[list[str]]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]))


def _wrap(text: str) -> str:
    return "\n\n".join(textwrap.fill(paragraph, 100, break_on_hyphens=False) for paragraph in text.split("\n\n"))


def _machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    compiler = run("rustc", "-V").decode().split()[1]
    return f"{model[1] if model else platform.machine()}, {CORES} cores, Rust {compiler}"


def _headline(in_memory: Standing, *on_files: Standing) -> str:
    def lead(standing: Standing) -> str:
        return f"{standing.ratio.figure(standing.ratio.median)}×"

    ranked = sorted(on_files, key=lambda standing: standing.ratio.median)
    worst, middle, best = ranked[0], ranked[len(ranked) // 2], ranked[-1]
    return (
        f"In memory, a tint is {lead(in_memory)} as fast as in {in_memory.peer}, the fastest peer. From file to file, "
        f"it is {lead(middle)} as fast as the fastest peer in the median of {len(ranked)} workloads, from "
        f"{lead(worst)} ({worst.workload}) to {lead(best)} ({best.workload}). Under 1× is a loss."
    )


def tables(results: Results) -> str:
    files = [Section("Files", FILES, [FILE_HEADINGS, *results.file_rows])] if results.file_rows else []
    sections = [*files, *results.sections]
    return "\n\n".join(f"## {each.title}\n\n{_wrap(each.method)}\n\n{_table(each.rows)}" for each in sections)


def write(results: Results, setting: str) -> None:
    page = [
        "# Benchmarks",
        "![Speed against the fastest peer, for each workload](images/benchmarks.svg)",
        _wrap(f"{METHOD}\n\nMachine: {_machine()}. {setting}"),
        tables(results),
    ]
    (ROOT / "docs/benchmarks.md").write_text("\n\n".join(page) + "\n")
    (ROOT / "docs/images/benchmarks.svg").write_text(chart.draw(results.standings))

    headline = _wrap(f"{_headline(*results.standings)}\n\n{results.simd_gain} Machine: {_machine()}.") + "\n"
    readme = ROOT / "README.md"
    marked = re.compile(r"(?<=<!-- headline -->\n).*(?=<!-- /headline -->)", re.DOTALL)
    readme.write_text(marked.sub(lambda _: headline, readme.read_text()))
