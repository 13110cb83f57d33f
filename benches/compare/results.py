"""The shapes of results."""

from __future__ import annotations

from dataclasses import dataclass, field
from statistics import median


@dataclass
class Section:
    title: str
    method: str
    rows: list[list[str]]


@dataclass(frozen=True)
class Ratio:
    """How many times as fast we were, within each round."""

    rounds: list[float]

    @staticmethod
    def of(theirs: list[float], ours: list[float]) -> Ratio:
        if len(theirs) == 1:
            return Ratio([theirs[0] / median(ours)])
        return Ratio([their / our for their, our in zip(theirs, ours, strict=True)])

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
    """Where we came in one race, against each peer's best route."""

    workload: str
    ratios: dict[str, Ratio]
    size: str = ""

    @property
    def fastest_peer(self) -> str:
        return min(self.ratios, key=lambda tool: self.ratios[tool].median)


@dataclass
class FileRace:
    standing: Standing
    input: str
    # Our mean error, beside that of the peer whose size we compare with.
    errors: str
    details: list[list[str]]


@dataclass
class Results:
    files: list[FileRace] = field(default_factory=list)
    in_memory: list[Standing] = field(default_factory=list)
    sections: list[Section] = field(default_factory=list)
    # A sentence for the README.
    simd_gain: str = ""

    @property
    def standings(self) -> list[Standing]:
        return [*self.in_memory, *(race.standing for race in self.files)]
