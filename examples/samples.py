"""Draw counterparts of the paper's Figures 2 and 21 to 26. Usage: python examples/samples.py [FOLDER] [N]

The paper has N = 150, or 200 in Figure 2. That takes about a minute for each panel with t > 0.
The default, N = 48, takes a few minutes in all.
"""

import sys
import warnings
from pathlib import Path

from matplotlib.figure import Figure

from cav import Profile, draw, sample

FROZEN = [
    "0 on 0..1/16; u - 1/16 on 1/16..3/4; 11/16 on 3/4..1",
    "u on 0..1/4; 1/4 on 1/4..1/2; u - 1/4 on 1/2..1",
    "u on 0..1/4; 1/4 on 1/4..1/2; u on 1/2..1",
]
SMOOTH = [
    "(400u + 20 sin 20u)/(400 + 20 sin 20)",
    "log(50u + 1)/(2 log 26) on 0..1/2; (e^(10u - 5) + e^5 - 2)/(2(e^5 - 1)) on 1/2..1",
]


def panels(n):
    """For each figure, its rows of (profile, t, q_scaled)."""

    def grid(alpha):
        return [[(alpha, t, q) for q in (0.2, 0.5, 1, 5)] for t in (0, 0.3, 0.6, 0.9)]

    return {
        "02": [[("u", t, 1) for t in (0, 0.5, 1, 2)]],
        "21": grid("u"),
        "22": grid("u on 0..1/4; u + 1 on 1/4..1"),
        "23": [[(alpha, 0, 1) for alpha in FROZEN]],
        "24": [[("u", tau ** (1 / n), 1) for tau in pair] for pair in ((1, 5), (10, 20))],
        "25": [[("u", 2, 1)]],
        "26": [[(alpha, 0, 1e15) for alpha in SMOOTH]],
    }


if __name__ == "__main__":
    folder, n = Path(sys.argv[1] if len(sys.argv) > 1 else "figures"), int(sys.argv[2]) if len(sys.argv) > 2 else 48
    folder.mkdir(parents=True, exist_ok=True)
    warnings.simplefilter("ignore", RuntimeWarning)  # A panel whose chains have not met says so in its title.
    for number, rows in panels(n).items():
        width = 3 * max(1, float(Profile.parse(rows[0][0][0]).width))
        figure = Figure(figsize=(width * len(rows[0]), 3.2 * len(rows)), layout="constrained")
        cells = figure.subplots(len(rows), len(rows[0]), squeeze=False).flat
        for axes, (alpha, t, q) in zip(cells, (panel for row in rows for panel in row), strict=True):
            samples = sample(Profile.parse(alpha).exits(n), t=t, q_scaled=q, seed=1, sweeps=3 * n * n if t else None)
            draw(samples, alpha=alpha, axes=axes)
            title = f"t = {t:.3g}, q_scaled = {q:g}"
            axes.set_title(f"{title} (not mixed)" if samples.warning else title, fontsize=10)
            axes.set_axis_off()
        figure.savefig(folder / f"figure-{number}.png", dpi=150)
        print(folder / f"figure-{number}.png")
