"""From results to docs/benchmarks.md, its chart, and the README's headline figures."""

from __future__ import annotations

import os
import platform
import re
import textwrap
from pathlib import Path

from . import chart
from .common import ROOT, run
from .encoding import QUALITY
from .results import FileRace, Results, Section, Standing

METHOD = """\
`just compare [FOLDER]` writes this page. It installs the peers, builds tintpaint with default flags, and times \
everything in one run, on the JPEG and PNG photos in FOLDER or else on generated ones. `--catalog FOLDER` gives it \
real product shots, and `--only TEXT` prints the workloads of that name and writes nothing. `just criterion` times \
more layouts and sizes.

The work is a tint that keeps each pixel's value. A peer's *usual* route converts to HSV and back; its *best* is \
the fastest closed form that we found. Contenders take turns, and their outputs are checked against the scalar \
specification. A ratio is taken within each round, and given as the median, then the least to the most. Under 1× is \
a loss. Times are medians for the races on files, and the best round elsewhere."""

FILES = f"""\
From disk to disk. Every tool writes what it read: a JPEG keeps its subsampling and stays progressive or baseline, \
a TIFF stays LZW with the horizontal predictor, a GIF keeps its frames, and the icons, which are PNGs, keep their \
alpha. JPEG and WebP are written at quality {QUALITY}, and PNG at each tool's default. OpenCV's default makes larger \
PNGs, so `--effort fast` races it alone. Errors are in 8-bit codes; where the format is lossy, equal errors mean \
equal quality. *Theirs* is the error of the peer that the size is set against.

Files run one to a core. Our times include starting the program, and the Python peers' do not. Single files are \
made from the smallest JPEG photo, which is tiled with its mirror images for the largest."""

DETAILS = """\
Peers take their best route unless it says otherwise. One that is far behind after the first round runs no more, \
and has no range. Pillow sits out the largest files, and ImageMagick all but two workloads, to keep the run short. \
In the GIF, tintpaint and Pillow paint the palette, and the others paint the pixels and find a new one. OpenCV's \
quicker, fixed palette is not used, as it changes the colours too much to pass the check."""

STANDING = ["Against the fastest peer", "Which is", "Against Pillow", "Size, of libvips's"]


def _table(rows: list[list[str]]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]))


def _wrap(text: str) -> str:
    return "\n\n".join(textwrap.fill(paragraph, 100, break_on_hyphens=False) for paragraph in text.split("\n\n"))


def _machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    compiler = run("rustc", "-V").decode().split()[1]
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, Rust {compiler}"


def _standing(standing: Standing) -> list[str]:
    peer, pillow = standing.fastest_peer, standing.ratios.get("Pillow")
    return [str(standing.ratios[peer]), peer, f"{pillow.figure(pillow.median)}×" if pillow else "", standing.size]


def _file_sections(races: list[FileRace]) -> list[Section]:
    summary = [["Workload", "Input", *STANDING, "Mean error: ours; theirs"]]
    details = [["Workload", "Tool", "Seconds", "Our speed against it", "Output, MB", "Largest error", "Mean error"]]
    for race in races:
        summary.append([race.standing.workload, race.input, *_standing(race.standing), race.errors])
        details += [["" if index else race.standing.workload, *row] for index, row in enumerate(race.details)]
    return [Section("Files", FILES, summary), Section("Files in detail", DETAILS, details)] if races else []


def tables(results: Results) -> str:
    sections = [*_file_sections(results.files), *results.sections]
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

    rows = [["Tint", *STANDING], *([standing.workload, *_standing(standing)] for standing in results.standings)]
    lead = (
        f"Times as fast as each peer's best route, with the range over the rounds; under 1× is a loss ({_machine()}):"
    )
    headline = f"{_wrap(lead)}\n\n{_table(rows)}\n\n{_wrap(results.simd_gain)}\n"
    readme = ROOT / "README.md"
    marked = re.compile(r"(?<=<!-- headline -->\n).*(?=<!-- /headline -->)", re.DOTALL)
    readme.write_text(marked.sub(lambda _: headline, readme.read_text()))
