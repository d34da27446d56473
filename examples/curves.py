"""Draw the curves of the paper's Figures 9 and 12 to 18. Usage: python examples/curves.py [FOLDER]"""

import sys
from pathlib import Path

from cav import arctic_curve, plot

GAP = "u on 0..3/4; u + 1 on 3/4..1"
TWO_GAPS = "u on 0..1/4; u + 1 on 1/4..1/2; u + 2 on 1/2..1"
FROZEN = "0 on 0..1/16; u - 1/16 on 1/16..3/4; 11/16 on 3/4..1"
TROPICAL = "exp(200)"  # Stands in for q = infinity.

FIGURES = {
    "09": [arctic_curve("u"), arctic_curve("2u")],
    "12": arctic_curve(GAP),
    "12-non-intersecting": arctic_curve(GAP, non_intersecting=True),
    "13": arctic_curve(TWO_GAPS),
    "14": arctic_curve(FROZEN),
    "14-non-intersecting": arctic_curve(FROZEN, non_intersecting=True),
    "15": [arctic_curve("u", q) for q in ("1/5", "1/2", 1, 2, 5)],
    "16": [arctic_curve("u on 0..1/4; u + 1 on 1/4..1", q) for q in (2, 5, 10, 50, TROPICAL)],
    "17": [arctic_curve("u on 0..1/4; 1/4 on 1/4..1/2; u - 1/4 on 1/2..1", q) for q in (1, 10, 1000, TROPICAL)],
    "18": [arctic_curve("u on 0..1/4; 1/4 on 1/4..1/2; u on 1/2..1", q) for q in (1, 10, 1000, TROPICAL)],
}

if __name__ == "__main__":
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else "figures")
    folder.mkdir(parents=True, exist_ok=True)
    for number, curves in FIGURES.items():
        plot(curves, folder / f"figure-{number}.png")
        print(folder / f"figure-{number}.png")
