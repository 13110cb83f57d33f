"""Run as `just compare [FOLDER]`, which first builds and installs what this needs."""

from __future__ import annotations

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

from PIL import Image

from . import files, in_memory, inputs, kernels, peers, report, scaling, selecting
from .common import Results


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="JPEG and PNG photos; generated if left out")
    parser.add_argument("--only", help="print the steps whose names contain this, and rewrite no docs")
    arguments = parser.parse_args()
    Image.MAX_IMAGE_PIXELS = None

    with tempfile.TemporaryDirectory() as generated:
        photos = inputs.find(arguments.folder) if arguments.folder else inputs.generate(Path(generated))
        results = Results()
        steps: dict[str, Callable[[Path], None]] = {
            "tint in memory": lambda _: in_memory.tint(photos, results),
            "files": lambda scratch: files.against_peers(photos, scratch, results),
            "variants": lambda scratch: files.variants(photos, scratch, results),
            "selecting": lambda scratch: selecting.cost(photos, scratch, results),
            "filters": lambda _: kernels.filters(results),
            "conversions": lambda _: in_memory.conversions(photos, results),
            "rust": lambda _: in_memory.rust(photos, results),
            "large images": lambda scratch: scaling.size(photos, scratch, results),
            "peak memory": lambda scratch: scaling.memory(photos, scratch, results),
            "long batches": lambda scratch: scaling.count(photos, scratch, results),
            "lookup tables": lambda scratch: kernels.lookup_tables(scratch, results),
        }
        for name, step in steps.items():
            if (arguments.only or "") in name:
                print(f"{name} ...", flush=True)
                with tempfile.TemporaryDirectory() as scratch:
                    step(Path(scratch))
        if arguments.only:
            print(report.tables(results))
        else:
            report.write(results, peers.versions(), photos.describe())


main()
