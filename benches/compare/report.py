"""From results to docs/benchmarks.md, its chart, and the README's headline figures."""

from __future__ import annotations

import os
import platform
import re
import textwrap
from pathlib import Path

from .common import ROOT, Results, Target, run

METHOD = """\
`just compare [FOLDER]` writes this page. It installs the peers, builds tintpaint with default flags, and times \
everything in one run, on the JPEG and PNG photos in FOLDER or else on generated ones. Contenders take turns, each \
keeps its best time, and every output is checked against the scalar specification. `just criterion` times more \
layouts and sizes.

The work is a tint that keeps each pixel's value. A peer's *usual* route converts to HSV and back; its *best* is \
the fastest closed form that we found. Files run one to a core. JPEG is written at quality 90 and 4:2:0, and PNG \
at each tool's default. Our times include starting the program, and the Python peers' do not. On a shared \
machine, ratios move from run to run, by enough to cross a target."""


def _table(rows: list[list[str]]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]))


def _wrap(text: str) -> str:
    return "\n\n".join(textwrap.fill(paragraph, 100, break_on_hyphens=False) for paragraph in text.split("\n\n"))


def _target_row(target: Target) -> list[str]:
    goal = f"{'at most' if target.at_most else 'at least'} {target.goal:g}{target.unit}"
    return [
        target.name,
        f"{target.measured:.{0 if target.measured >= 20 else 2}f}{target.unit}",
        goal,
        "yes" if target.met else "**no**",
    ]


def _machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    compiler = run("rustc", "-V").decode().split()[1]
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, Rust {compiler}"


def _chart(jobs: dict[str, dict[str, float]]) -> str:
    left, width, parts, y = 210, 400, [], 40
    longest = max(speed for tools in jobs.values() for speed in tools.values())
    for job, tools in jobs.items():
        parts.append(f'<text x="10" y="{y + 13}" font-weight="bold">{job}</text>')
        for tool, speed in tools.items():
            length, color = width * speed / longest, "#0b7a85" if tool == "tintpaint" else "#aab2b8"
            parts += [
                f'<text x="{left - 8}" y="{y + 13}" text-anchor="end">{tool}</text>',
                f'<rect x="{left}" y="{y}" width="{length:.0f}" height="16" fill="{color}"/>',
                f'<text x="{left + length + 6:.0f}" y="{y + 13}">{speed:.2f}</text>',
            ]
            y += 20
        y += 14
    frame = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="670" height="{y}" font-family="sans-serif" font-size="13">',
        f'<rect width="670" height="{y}" fill="white"/>',
        '<text x="10" y="22">Speed of each tool\'s best route, with tintpaint as 1. Longer is faster.</text>',
    ]
    return "\n".join([*frame, *parts, "</svg>\n"])


def tables(results: Results) -> str:
    parts = ["## Targets", _table([["What", "Measured", "Target", "Met"], *map(_target_row, results.targets)])]
    for section in results.sections:
        parts += [f"## {section.title}", _wrap(section.method), _table(section.rows)]
    return "\n\n".join(parts)


def write(results: Results, peers: str, photos: str) -> None:
    page = [
        "# Benchmarks",
        "![Speed against the peers](images/benchmarks.svg)",
        _wrap(f"{METHOD}\n\nMachine: {_machine()}. Peers: {peers}. Photos: {photos}."),
        tables(results),
    ]
    (ROOT / "docs/benchmarks.md").write_text("\n\n".join(page) + "\n")
    (ROOT / "docs/images/benchmarks.svg").write_text(_chart(results.chart))

    tools = list(dict.fromkeys(tool for speeds in results.chart.values() for tool in speeds if tool != "tintpaint"))
    rows = [
        [job, *(f"{1 / speeds[tool]:.1f}×" if tool in speeds else "" for tool in tools)]
        for job, speeds in results.chart.items()
    ]
    headline = f"Times as fast as each peer's best route ({_machine()}):\n\n{_table([['Tint', *tools], *rows])}"
    readme = ROOT / "README.md"
    marked = re.compile(r"(?<=<!-- headline -->\n).*(?=<!-- /headline -->)", re.DOTALL)
    readme.write_text(marked.sub(lambda _: headline + "\n", readme.read_text()))
