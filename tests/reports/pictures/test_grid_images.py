"""Pictures of large samples, curves over them, and lists in a notebook."""

import numpy as np
import pytest

from cav import InputError, TooLarge, draw
from cav.algebra import indeterminates
from cav.lattice import r_matrices, six_vertex

ICE = six_vertex()
FROZEN = ICE.on(west=[1] * 20 + [0] * 20, south=0, north=0, east=[1] * 20 + [0] * 20, columns=30)
"""Its one configuration has a straight path in each row of the upper half."""


@pytest.fixture(scope="module")
def sample():
    return FROZEN.sample(seed=1)[0]


def image(*arguments, **options):
    return np.asarray(draw(*arguments, **options).axes[0].images[0].get_array())


def test_each_style_shows_the_paths_where_they_are(sample):
    paths = image(sample).mean(axis=2)
    upper, lower = np.split(paths, 2)
    assert lower.min() == 1 and upper.min() < 0.2 and np.ptp(upper, axis=1).max() < 0.01
    types = image(sample, style="vertices")
    assert types.shape == (40, 30, 3) and len(np.unique(types.reshape(-1, 3), axis=0)) == 2
    exact = image([sample, sample], statistic=lambda w, s, n, e, row, column: e * column)
    assert exact[0].tolist() == list(range(30)) and not exact[20:].any()
    smooth = image(sample, style="density", statistic=lambda w, s, n, e, row, column: e)
    assert smooth[16:24, 0].tolist() == pytest.approx([1, 1, 0.8, 0.6, 0.4, 0.2, 0, 0])


def test_a_curve_is_given_in_the_unit_square(sample, tmp_path):
    (line,) = draw(sample, curve=[(0, 0), (1, 0.5)]).axes[0].lines
    assert line.get_xydata().tolist() == [[-0.5, -39.5], [29.5, -19.5]]
    (line,) = draw(sample, curve=lambda x, y: y - 0.251).axes[0].lines
    assert line.get_ydata() == pytest.approx(-29.46)
    small = ICE.on(west=[1, 1], south=0, north=[1, 1], east=0)
    draw(small.marginals(), tmp_path / "a.tex", curve=[[(0, 0), (1, 1)]])
    assert "(-0.500,-1.500) -- (1.500,0.500)" in (tmp_path / "a.tex").read_text(encoding="utf-8")


def test_options_that_cannot_be_used_are_refused(sample, tmp_path):
    for subject, options, reason in (
        (sample, {"style": "heights"}, "no style"),
        (ICE, {"style": "paths"}, "samples of a grid"),
        ([sample] * 2, {"style": "paths"}, "one sample"),
        (sample, {"style": "paths", "statistic": lambda *_: 1}, "density"),
        (sample, {"curve": "circle"}, "list of points"),
        (sample, {"curve": lambda x: x}, "function of x and y"),
        (sample, {"curve": lambda x, y: x == y}, "must return a number"),
        (sample, {"curve": [(10, 10), (20, 20)]}, "no point on the grid"),
        (ICE, {"curve": [(0, 0), (1, 1)]}, "a curve of your own"),
        (sample, {"path": tmp_path / "a.tex", "style": "vertices"}, "TikZ"),
    ):
        with pytest.raises((InputError, TooLarge), match=reason):
            draw(subject, **options)


def test_lists_and_large_grids_show_in_a_notebook():
    samples = ICE.on(west=[1, 1], south=0, north=[1, 1], east=0).sample(10, seed=1)
    assert isinstance(samples, list) and repr(samples) == repr(list(samples))
    assert samples._repr_html_().count("<img") == 6 and "10 exact samples" in samples._repr_html_()
    x, y = indeterminates("x y")
    found = r_matrices(six_vertex(a=1 + x, b=x), six_vertex(a=1 + y, b=y))
    assert isinstance(found, list) and found._repr_html_().count("<img") == 1
    assert all(text in FROZEN._repr_svg_() for text in ("40 x 30", "1 (20 times), 0 (20 times)"))
