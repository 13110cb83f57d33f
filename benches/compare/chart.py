"""The chart: a bar for each workload, against its fastest peer."""

import math

from .results import Standing

WIDTH, LEFT, RIGHT, TOP, ROW = 720, 200, 570, 72, 24
WIN, LOSS, GRID = "#0b7a85", "#c4572e", "#d5dadd"


def draw(standings: list[Standing]) -> str:
    # On a logarithmic axis, half as fast is as long a bar as twice as fast, and one large lead hides no others.
    powers = [math.log2(ratio) for standing in standings for ratio in standing.ratio.rounds]
    low, high = math.floor(min(-1, *powers)), math.ceil(max(1, *powers))
    bottom = TOP + ROW * len(standings)

    def x(ratio: float) -> int:
        return round(LEFT + (RIGHT - LEFT) * (math.log2(ratio) - low) / (high - low))

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 10}" font-family="sans-serif" '
        'font-size="13">',
        f'<rect width="{WIDTH}" height="{bottom + 10}" fill="white"/>',
        '<text x="10" y="22" font-weight="bold">Times as fast as the fastest peer</text>',
        '<text x="10" y="40">A bar is the median round, and its line spans the rounds. Left of 1× is a loss.</text>',
    ]
    for tick in (2.0**power for power in range(low, high + 1)):
        parts += [
            f'<path d="M{x(tick)} {TOP - 4}V{bottom}" stroke="{"black" if tick == 1 else GRID}"/>',
            f'<text x="{x(tick)}" y="{TOP - 9}" text-anchor="middle">{tick:g}×</text>',
        ]
    for index, standing in enumerate(standings):
        ratio = standing.ratio
        y, (start, end) = TOP + ROW * index, sorted((x(1), x(ratio.median)))
        parts += [
            f'<text x="{LEFT - 10}" y="{y + 15}" text-anchor="end">{standing.workload}</text>',
            f'<rect x="{start}" y="{y + 3}" width="{end - start}" height="16" '
            f'fill="{WIN if ratio.median >= 1 else LOSS}"/>',
            f'<path d="M{x(min(ratio.rounds))} {y + 7}v8m0 -4H{x(max(ratio.rounds))}m0 -4v8" stroke="black" '
            'fill="none"/>',
            f'<text x="{RIGHT + 12}" y="{y + 15}">{ratio.figure(ratio.median)}× {standing.peer}</text>',
        ]
    return "\n".join([*parts, "</svg>\n"])
