import pytest

from cav import InputError
from cav.lattice import (
    ColorblindConfiguration,
    Configuration,
    PathFamily,
    colorblind_configurations,
    non_intersecting_paths,
    slide,
    unslide,
)


def test_the_configuration_of_figure_1():
    drawn = Configuration.of([[0, 0], [], [1, 1, 1], [1]])
    assert (drawn.sigma, drawn.t_power, drawn.area, drawn.exits) == ((3, 1, 4, 2), 4, 4, (0, 1, 2, 3))
    assert drawn.forget_colors().steps == ((), (0,), (1, 0), (1, 1, 1))


def test_the_dual_of_the_dual_is_the_configuration():
    for configuration in colorblind_configurations([0, 2, 2, 4], touching=True):
        assert configuration.dual().exits == (0, 2, 2, 4)
        assert configuration.dual().dual() == configuration


def test_non_intersecting_paths_share_no_point():
    assert sum(1 for _ in non_intersecting_paths([(0, -1), (1, -2)], [(1, 0), (2, -1)])) == 3


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: Configuration.of([[1]]),
        lambda: Configuration.of([[], [0, 1]]),
        lambda: slide(ColorblindConfiguration.of([[0], [0]])),
        lambda: unslide(PathFamily((((1, 0),),))),
        lambda: list(non_intersecting_paths([(0, 0)], [])),
    ],
)
def test_impossible_paths_are_refused(attempt):
    with pytest.raises(InputError):
        attempt()
