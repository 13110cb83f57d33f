"""The shapes of results."""

from dataclasses import dataclass, field
from statistics import median
from typing import NamedTuple, Self


class Entrant(NamedTuple):
    tool: str
    route: str


@dataclass
class Section:
    title: str
    method: str
    rows: list[list[str]]


@dataclass(frozen=True)
class Ratio:
    """How many times as fast we were, within each round."""

    rounds: list[float]

    @classmethod
    def of(cls, theirs: list[float], ours: list[float]) -> Self:
        if len(theirs) == 1:
            return cls([theirs[0] / median(ours)])
        return cls([their / our for their, our in zip(theirs, ours, strict=True)])

    @property
    def median(self) -> float:
        return median(self.rounds)

    def figure(self, ratio: float) -> str:
        return f"{ratio:.{2 if self.median < 3 else 1}f}"

    def __str__(self) -> str:
        spread = f" ({self.figure(min(self.rounds))} to {self.figure(max(self.rounds))})"
        return f"{self.figure(self.median)}×{spread if len(self.rounds) > 1 else ''}"


@dataclass
class Standing:
    """Our speed in one workload, against its fastest peer."""

    workload: str
    peer: str
    ratio: Ratio

    @classmethod
    def of(cls, workload: str, ratios: dict[Entrant, Ratio]) -> Self:
        fastest = min(ratios, key=lambda entrant: ratios[entrant].median)
        return cls(workload, fastest.tool, ratios[fastest])


@dataclass
class Results:
    # The races on files share one table.
    file_rows: list[list[str]] = field(default_factory=list)
    sections: list[Section] = field(default_factory=list)
    # The tint in memory, and then the races on files.
    standings: list[Standing] = field(default_factory=list)
    # A sentence for the README.
    simd_gain: str = ""
