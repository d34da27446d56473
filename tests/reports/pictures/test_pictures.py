import csv
import io
from xml.etree import ElementTree

import pytest
from matplotlib.figure import Figure

from cav import FREE, PERIODIC, InputError, Model, Network, Turns, arctic_curve, draw, plot, sample
from cav.algebra import indeterminates
from cav.lattice import (
    colorblind_configurations,
    colorblind_model,
    colored_configurations,
    colored_model,
    six_vertex,
    stochastic_six_vertex,
)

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


@pytest.fixture
def latex_pictures(cav, tmp_path):
    assert cav("curve", "--alpha", FROZEN, "--q-scaled", "1/2", "exp(3)", "-o", "curve.tex").status == 0
    assert cav("sample", 12, "--seed", 1, "-o", "paths.tex").status == 0
    return tmp_path / "curve.tex", tmp_path / "paths.tex"


def test_curves_and_samples_are_written_for_latex(latex_pictures):
    curve, paths = (file.read_text(encoding="utf-8") for file in latex_pictures)
    assert r"\addplot" in curve and r"\begin{tikzpicture}" in paths


def test_pgfplots_and_tikz_compile(pdflatex, latex_pictures):
    pdflatex(
        r"\documentclass{article}\usepackage{pgfplots}\begin{document}\noindent\input{curve}\par\noindent\input{paths}\end{document}"
    )


@pytest.mark.parametrize(
    ("weights", "arcs"),
    [
        ({}, 2),
        ({"q_scaled": 2}, 2),
        ({"t": 0.5, "q_scaled": 2}, 0),
        ({"t": 0.9}, 0),
        ({"t": 1}, 0),
        ({"x": range(1, 13)}, 0),
    ],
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


def subjects():
    x, t, q = indeterminates(2)
    wall = six_vertex().on(west=[1] * 4, south=0, north=[1] * 4, east=0)
    odd = Model({("<b>&", "$\\x{", "%#_", (1, 2)): 1 / (x[0] - t)})
    colors = colored_model(1, 2).on(west=0, south=[{1, 2}, 0], north=[1, 2], east=0, rows=2)
    turns = Turns({(0, 1): 1, (1, 0): 1})
    joined = six_vertex().on(west=PERIODIC, south=turns, north=FREE, east=PERIODIC, shape=[2, 1])
    nodes = [({(0, 0, "%#_", 2, 1): 1}, [0, 0, 1, 2, 3]), ({("%#_", 2): 1}, [1, 2]), ({("<b>",): 1}, [4])]
    network = Network(nodes, {3: FREE, 4: "<b>"})
    return [
        joined,
        joined.sample(seed=1)[0],
        network,
        next(network.configurations()),
        six_vertex(a=x[0] ** 2 - t * x[1]),
        colorblind_model(x, t),
        colored_model(x[0], t),
        odd,
        next(odd.on(west=FREE, south=FREE, north=FREE, east=FREE, rows=1, columns=1).configurations()),
        colors.sample(seed=1)[0],
        wall.marginals(),
        next(colorblind_configurations(3)),
        next(colored_configurations(3)),
    ]


def test_everything_draws_and_shows_in_a_notebook(tmp_path):
    for subject in subjects():
        draw(subject, tmp_path / "picture.tex")
        assert r"\begin{tikzpicture}" in (tmp_path / "picture.tex").read_text(encoding="utf-8")
        draw(subject).savefig(io.BytesIO())
        assert len(list(ElementTree.fromstring(subject._repr_svg_()).iter())) > 5


@pytest.mark.slow
def test_every_sketch_compiles(tmp_path, pdflatex):
    for i, subject in enumerate(subjects()):
        draw(subject, tmp_path / f"picture{i}.tex")
    pictures = "".join(rf"\noindent\input{{picture{i}}}\par" for i in range(len(subjects())))
    pdflatex(rf"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{pictures}\end{{document}}")


def test_a_model_shows_its_weights():
    x, t, q = indeterminates(2)
    model = Model({(1, 0, 0, 1): lambda row, column: x[row] ** 2, (0, 0, 0, 0): 1 - t})
    assert str(model).splitlines() == [
        "west  south  north  east  weight",
        "0     0      0      0     1 - t",
        "1     0      0      1     x1^2",
        "The weights depend on the position, and are those in row 0, column 0.",
    ]
    assert ">x₁²<" in model._repr_svg_()


def test_a_configuration_prints_with_its_labels():
    (only,) = stochastic_six_vertex(2, 1, 0, colors=2).on(west=[2], south=[0, 1], north=[2, 0], east=1).configurations()
    assert str(only).splitlines() == ["   2   0", " 2 + 0 + 1", "   0   1"]


def test_a_network_is_drawn_at_its_positions_with_the_paths_of_a_configuration():
    nodes = [({(1,): 1}, ["full"]), ({(1, 0): 1}, ["full", "empty"]), ({(0,): 1}, ["empty"])]
    sketch = next(Network(nodes, positions=[(0, 0), (0, 5), (5, 5)]).configurations())._sketch()
    lines = sorted((stroke.width, *stroke.points) for stroke in sketch.strokes if len(stroke.points) == 2)
    assert [line[1:] for line in lines] == [((0, 0), (0, 1.4)), ((0, 1.4), (1.4, 1.4)), ((0, 0), (0, 1.4))]


def test_a_configuration_on_a_shape_prints_its_south_edges():
    (only,) = six_vertex().on(west=0, south=[0, 1], north=[0, 1], east=0, shape=[2, 1]).configurations()
    assert str(only).splitlines() == ["       |", "   .   |", "       |", "   ."]


def test_a_density_map_shades_by_the_mean():
    marginals = six_vertex().on(west=[1, 1], south=0, north=[1, 1], east=0).marginals()

    def colors(**options):
        return list(map(tuple, draw(marginals, **options).axes[0].collections[0].get_facecolor()))

    top_left, top_right, bottom_left, bottom_right, lowest, *_, highest = colors()
    assert top_left == top_right == highest and lowest != bottom_left == bottom_right != highest
    assert colors(statistic=lambda w, s, n, e, row, column: e)[:4] == [highest, lowest, highest, lowest]


def test_what_has_no_picture_is_refused():
    grid = six_vertex(c=indeterminates("c")[0]).on(west=[1] * 3, south=0, north=[1] * 3, east=0)
    assert grid.marginals()._repr_svg_() is None
    for subject, cause in (
        (Network([({(): 1}, [])] * 501), "positions="),
        (list(Network([({(0, 0): 1, (1, 1): 1}, [0, 0])]).configurations()), "one configuration"),
        (grid.marginals(), "real numbers"),
        (grid.configurations(), "their weights"),
        ([], "list"),
        (3, "int"),
    ):
        with pytest.raises(InputError, match=cause):
            draw(subject)


def test_an_argument_that_cannot_be_used_is_not_passed_over(tmp_path):
    axes, samples = Figure().add_subplot(), sample(3, seed=1)
    for subject in (samples, six_vertex()):
        with pytest.raises(InputError, match="axes="):
            draw(subject, tmp_path / "a.tex", axes=axes)
    with pytest.raises(InputError, match="axes="):
        plot(arctic_curve("u"), tmp_path / "a.csv", axes=axes)
    for subject in (samples, samples[0]):
        with pytest.warns(RuntimeWarning, match="alpha= was not used"):
            draw(subject, alpha="u", axes=axes)
