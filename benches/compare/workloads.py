"""The table of races on files."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from .peers import ALL, LIBVIPS, MAGICK, OPENCV, PILLOW, Route
from .samples import CATALOG_FILES, Samples

LEADERS = (OPENCV, LIBVIPS)


@dataclass(frozen=True)
class Workload:
    name: str
    # They are copied in turn, until there are `count` files.
    sources: Callable[[Samples], list[Path]]
    count: int = 1
    rounds: int = 5
    peers: tuple[Route, ...] = (*LEADERS, PILLOW)
    flags: tuple[str, ...] = ()
    # Flags for one more run of ours, which is shown but not ranked, as no peer does the same.
    aside: tuple[str, ...] = ()


def _pngs(samples: Samples) -> list[Path]:
    return samples.photos.pngs


WORKLOADS = (
    Workload("Progressive JPEG catalogue", Samples.catalog, CATALOG_FILES),
    Workload("Progressive JPEG photo", lambda samples: [samples.photo("progressive.jpg")]),
    Workload("Baseline JPEG batch", lambda samples: samples.baseline_jpegs(8), 8),
    Workload("Baseline JPEG photo", lambda samples: samples.baseline_jpegs(1), rounds=15, peers=ALL),
    Workload("PNG batch", _pngs, 48, peers=(*LEADERS, PILLOW, MAGICK), aside=("--indexed",)),
    Workload("PNG batch, fast effort", _pngs, 48, peers=(OPENCV,), flags=("--effort", "fast")),
    Workload("PNG photo", lambda samples: [samples.photo("png")]),
    Workload("LZW TIFF", lambda samples: [samples.photo("tiff")]),
    Workload("Lossy WebP", lambda samples: [samples.photo("webp")]),
    Workload("122 Mpx JPEG", lambda samples: [samples.huge("jpg")], rounds=3, peers=LEADERS),
    Workload("122 Mpx PNG", lambda samples: [samples.huge("png")], rounds=3, peers=LEADERS),
    Workload("Animated GIF", lambda samples: [samples.animation()]),
    Workload("Icons", Samples.icons, 1200),
)
