"""Every output of the curve for 0 < t < 1 says what it is, and shows no doubtful part as sure."""

import csv

import pytest

from cav import InputError, arctic_curve, draw, plot, sample
from cav.curves import numerical_curve

STATUS = "numerical and conjectural"
CURVE = ["curve", "--alpha", "u", "--max-n", 11]


def test_the_summary(cav):
    done = cav(*CURVE, "--t", 0.1)
    assert done.status == 0 and STATUS in done.out and "X = 0.4074 +/- 0.0062" in done.out
    assert "The west end has not converged." in done.out
    assert STATUS in repr(numerical_curve(0.1, 11)) and STATUS in repr(numerical_curve(0.1, 11)["SW"])


def test_near_t_1_the_summary_gives_no_point(cav):
    out = cav(*CURVE, "--t", 0.9).out
    assert "Nothing has converged" in out and "+/-" not in out and "SE" not in out


def test_t_0_prints_the_derived_curve(cav):
    assert cav("curve", "--alpha", "u", "--t", 0).out == cav("curve", "--alpha", "u").out


def test_json(cav):
    near, far = cav(*CURVE, "--t", "0.1,0.9", "--json").json
    assert near == cav(*CURVE, "--t", 0.1, "--json").json and near["status"] == STATUS
    assert set(near["branches"]["SE"][0]) == {"z", "X", "Y", "error", "converged"}
    assert far["junction"]["error"] is None and not far["junction"]["converged"] and far["warnings"]


def test_csv(cav, tmp_path):
    done = cav(*CURVE, "--t", "0,0.1", "-o", "points.csv")
    assert "warning: at t = 0.1, SW has not converged" in done.err
    rows = list(csv.DictReader((tmp_path / "points.csv").read_text().splitlines()))
    assert list(rows[0]) == ["q_scaled", "branch", "t", "X", "Y", "error", "z", "status"]
    assert {(row["t"], row["branch"], row["status"]) for row in rows} == {
        ("0", "SW", "derived"),
        ("0", "SE", "derived"),
        ("0.1", "SW", f"{STATUS}; not converged"),
        ("0.1", "SW", STATUS),
        ("0.1", "SE", STATUS),
    }


def test_a_plot_has_bands_and_dots_what_has_not_converged():
    (axes,) = plot([arctic_curve("u"), numerical_curve(0.1, 11), numerical_curve(0.9, 11)]).axes
    legend = [text.get_text() for text in axes.get_legend().get_texts()]
    assert legend == ["$t = 0$, derived", "$t = 0.1$", "$t = 0.9$, not converged"]
    assert [line.get_linestyle() for line in axes.lines[1:]] == ["-", "-", ":", "-", "-", ":", ":"]
    assert STATUS in axes.get_title() and len(axes.patches) == 4


def test_a_band_is_as_wide_as_the_error():
    curve = numerical_curve(0.3, 11)
    outline = plot(curve).axes[0].patches[1].get_xy()
    middle = curve["SE"].points[40]
    assert min(abs(complex(x - middle.X, y - middle.Y)) for x, y in outline) == pytest.approx(middle.error, rel=0.05)


def test_plot_refuses_what_is_no_curve():
    with pytest.raises(InputError, match="not this str"):
        plot("u")


@pytest.mark.slow
def test_a_sample_has_the_curve_over_it_whatever_its_title():
    (axes,) = draw(sample(12, t=0.3, seed=1)).axes
    axes.set_title("mine")
    assert len(axes.lines) == 2 and STATUS in axes.texts[0].get_text()


def test_pgfplots_says_what_it_shows(cav, tmp_path):
    cav(*CURVE, "--t", 0.1, "-o", "curve.tex")
    text = (tmp_path / "curve.tex").read_text()
    assert STATUS in text and "dotted" in text and "opacity" in text


@pytest.mark.slow
def test_pgfplots_and_tikz_compile(cav, pdflatex):
    assert cav(*CURVE, "--t", "0,0.1,0.9", "-o", "curve.tex").status == 0
    assert cav("sample", 12, "--t", 0.3, "--seed", 1, "-o", "paths.tex").status == 0
    pdflatex(
        r"\documentclass{article}\usepackage{pgfplots}\begin{document}"
        r"\noindent\input{curve}\par\noindent\input{paths}\end{document}"
    )
