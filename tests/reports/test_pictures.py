import csv

import pytest
from matplotlib.figure import Figure

from cav import arctic_curve, draw, plot, sample

FROZEN = "0 on 0..1/16; u - 1/16 on 1/16..3/4; 11/16 on 3/4..1"


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")])
@pytest.mark.parametrize("command", [["curve", "--alpha", "u"], ["sample", 12, "--seed", 1]])
def test_pictures_are_the_same_each_time(cav, tmp_path, command, suffix, start):
    assert [cav(*command, "-o", f"{name}.{suffix}").status for name in "ab"] == [0, 0]
    assert (tmp_path / f"a.{suffix}").read_bytes() == (tmp_path / f"b.{suffix}").read_bytes()
    assert (tmp_path / f"a.{suffix}").read_bytes().startswith(start)


def test_branches_are_labelled_on_equal_axes():
    (axes,) = plot(arctic_curve(FROZEN)).axes
    assert [text.get_text() for text in axes.get_legend().get_texts()] == ["SW", "SE", "conjectural"]
    assert axes.get_aspect() == 1


def test_several_q_in_one_table_of_points(cav, tmp_path):
    cav("curve", "--alpha", "u", "--q-scaled", "1/5,1", "-o", "points.csv")
    rows = list(csv.DictReader((tmp_path / "points.csv").read_text().splitlines()))
    assert {(row["q_scaled"], row["branch"]) for row in rows} == {(q, b) for q in ("1/5", "1") for b in ("SW", "SE")}
    assert all(0 <= float(row["X"]) <= 1 and -1 <= float(row["Y"]) <= 0 for row in rows)


def test_pgfplots_and_tikz_compile(cav, pdflatex):
    cav("curve", "--alpha", FROZEN, "--q-scaled", "1/2", "exp(3)", "-o", "curve.tex")
    cav("sample", 12, "--seed", 1, "-o", "paths.tex")
    pdflatex(
        r"\documentclass{article}\usepackage{pgfplots}\begin{document}\noindent\input{curve}\par\noindent\input{paths}\end{document}"
    )


@pytest.mark.parametrize(
    ("weights", "arcs"), [({}, 2), ({"q_scaled": 2}, 2), ({"t": 0.5}, 0), ({"x": range(1, 13)}, 0)]
)
def test_the_curve_is_drawn_only_where_it_is_known(weights, arcs):
    axes = Figure().subplots()
    draw(sample(12, **weights, seed=1), axes=axes)
    assert len(axes.lines) == arcs


def test_the_density_counts_north_steps():
    density = draw(sample(5, t=1, count=20, seed=1)).axes[0].images[0].get_array()
    assert density.sum(axis=1).tolist() == pytest.approx([5, 4, 3, 2, 1])


def test_a_curve_displays_in_a_notebook():
    assert r"$x_0(t) = \sqrt{\frac{t - 2}{t}}$" in arctic_curve("u")._repr_markdown_()
