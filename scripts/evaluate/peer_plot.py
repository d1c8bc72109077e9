#!/usr/bin/env python3
"""Draws our speed over the faster peer's, case by case, from a run of configs/peers.toml.

peer_plot.py results/reference/peers.h5 --out docs/speed.svg
"""

import math
import re
import statistics
from pathlib import Path

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from peer_table import TYPES, Race, Record, argument_parser, load_races

TITLES = {
    "powers": "Powers of two, both directions",
    "smooth": "Smooth sizes",
    "primes": "Primes",
    "factors": "A prime factor from 17 to 61",
    "batches": "Batches, in cache and out of it",
    "shapes": "2-D and 3-D",
    "strided": "One strided axis",
    "dct-dst": "DCT and DST: 1-D, 2-D and blocks",
    "threads": "Two threads each",
}
MARKERS = dict(zip(TYPES, "osD^", strict=True))
FASTER, SLOWER = "#0072B2", "#D55E00"
TICKS = (0.1, 0.25, 0.5, 0.7, 1, 1.5, 2, 4, 10, 30)


def length_text(length: int) -> str:
    is_large_power = length.bit_count() == 1 and length >= 64
    return f"$2^{{{length.bit_length() - 1}}}$" if is_large_power else str(length)


def tick_of(record: Record) -> str:
    if record["kind"] != "fourier":
        return str(record["kind"])
    lengths = [int(length) for length in record["shape"].split("x")]
    if len(lengths) > 1 and len(set(lengths)) == 1:
        return f"${lengths[0]}^{len(lengths)}$"
    if record["batch"] > 1 and not record["axes"]:
        lengths.insert(0, record["batch"])
    return length_text(lengths[0]) if len(lengths) == 1 else "x".join(map(str, lengths))


def draw_panel(axes: Axes, title: str, races: list[Race]) -> None:
    ticks = list(dict.fromkeys(tick_of(race.ours) for race in races))
    if races[0].ours["kind"] != "fourier":
        ticks.sort()
    for shift, kind in enumerate(TYPES):
        own = [race for race in races if race.ours["type"] == kind]
        places = [ticks.index(tick_of(race.ours)) + 0.16 * (shift - 1.5) for race in own]
        colours = [FASTER if race.ratio >= 1 else SLOWER for race in own]
        ratios = [race.ratio for race in own]
        axes.scatter(places, ratios, s=13, c=colours, marker=MARKERS[kind], linewidths=0)
    ratios = [race.ratio for race in races]
    lost = sum(ratio < 1 for ratio in ratios)
    axes.set_title(
        f"{title}\nmean {statistics.geometric_mean(ratios):.2f}x, worst {min(ratios):.2f}x, "
        f"slower in {lost} of {len(ratios)}",
        fontsize=9,
    )
    axes.set_xticks(range(len(ticks)), ticks, fontsize=8)
    if len(ticks) * max(len(re.sub(r"[$^{}]", "", tick)) for tick in ticks) > 45:
        plt.setp(axes.get_xticklabels(), rotation=40, ha="right", rotation_mode="anchor")
    axes.axhline(1, color="black", linewidth=0.8)
    axes.grid(axis="y", alpha=0.3)


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--out", type=Path, required=True, help="the .svg or .png file to write")
    arguments = parser.parse_args()
    families = load_races(arguments)
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "prismfft", "font.size": 9})
    rows = math.ceil(len(families) / 3)
    figure = plt.figure(figsize=(11, 0.4 + 2.5 * rows), layout="constrained")
    for number, (family, races) in enumerate(families.items(), 1):
        ratios = [race.ratio for race in races]
        low, high = min(0.7, min(ratios)) / 1.1, max(1.5, max(ratios)) * 1.1
        axes = figure.add_subplot(rows, 3, number, yscale="log")
        draw_panel(axes, TITLES.get(family, family), races)
        axes.axhspan(low, 1, color=SLOWER, alpha=0.1, linewidth=0)
        ticks = [tick for tick in TICKS if high < 20 or tick not in (0.7, 1.5)]
        axes.set_yticks(ticks, [f"{tick}x" for tick in ticks])
        axes.minorticks_off()
        axes.set_ylim(low, high)
    keys = [Line2D([], [], color="grey", marker=MARKERS[t], linestyle="", label=t) for t in TYPES]
    keys += [
        Line2D([], [], color=colour, linewidth=6, label=f"prismfft is {word}")
        for colour, word in ((FASTER, "faster"), (SLOWER, "slower"))
    ]
    figure.legend(handles=keys, ncols=len(keys), loc="upper center", frameon=False)
    figure.suptitle(" ", fontsize=20)  # keeps room for the legend
    peers = sorted({race.peer["algorithm"] for races in families.values() for race in races})
    figure.supylabel(f"Our speed over the faster peer's at each size ({', '.join(peers)})")
    figure.savefig(arguments.out, metadata={"Date": None})


if __name__ == "__main__":
    main()
