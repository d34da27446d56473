"""Sums over shapes that are printed in brackets, and pieces in ranges and subscripts."""

import pytest

from cav import Formula, InputError
from cav.algebra import partitions

SMALL = {"mu": [shape for size in range(5) for shape in partitions(size)]}


@pytest.mark.parametrize(
    ("text", "pieces", "names", "value"),
    [
        (r"\sum_{\lambda\subseteq(2,2)} 1", {}, {}, 6),
        (r"\sum_{\lambda\subseteq(n,n)} \lambda_2", {}, dict(n=2), 4),
        (r"\sum_{\lambda\subseteq(3,2,1)} 1", {}, {}, 14),
        (r"\sum_{\lambda\subseteq(1^3)} 1", {}, {}, 4),
        (r"\sum_{\lambda\subseteq(L^N)} 1", {"(L^N)": (3, 3)}, {}, 10),
        (r"\sum_{\lambda\vdash4,\ \lambda\subseteq(3,2)} 1", {}, {}, 2),
        (r"\sum_{(i,j)\in(3,2)} j", {}, {}, 9),
        (r"\sum_{I\subseteq(0,3)} 1 + \sum_{k\in(0,4)} k", {}, {}, 10),
        (r"s_{(n^m)}", {"(n^m)": (4, 4, 4)}, dict(s=sum), 12),
        (r"s_{\lambda/\mu}", {r"\lambda/\mu": -3}, dict(s=abs), 3),
        (r"\sum_{\lambda\vdash3} f_{\lambda^\vee}", {r"\lambda^\vee": len}, dict(f=abs), 6),
        (r"\sum_{\lambda\vdash3} \lambda^t", {r"\lambda^t": len}, {}, 6),
        (r"k^2 + \sum_{k=1}^2 k^2", {"k^2": 100}, {}, 105),
        (r"\sum_{\mu\prec\lambda} |\mu|", {r"\mu\prec\lambda": lambda mu: len(mu) == 1}, dict(ranges=SMALL), 10),
        (
            r"\sum_{\substack{\mu\vdash4\\ \mu\text{ strict}}} 1",
            {r"\mu\text{ strict}": lambda mu: len({*mu}) == len(mu)},
            {},
            2,
        ),
    ],
)
def test_value(text, pieces, names, value):
    assert Formula(text)(pieces, **names) == value


@pytest.mark.parametrize(
    ("text", "pieces", "problem"),
    [
        (r"\sum_{\lambda\subseteq(1,2)} 1", {}, "no partition"),
        (r"\sum_{\lambda\subset(2,2)} 1", {}, "a set or a partition"),
        (r"\sum_{\lambda\subseteq(2^2)} 1", {}, r'as in \{r"\(2\^2\)": ...\}'),
        (r"\sum_{\mu\prec\lambda} 1", {}, "function that gives True or False"),
        (r"\sum_{\mu\prec\lambda} 1", {r"\mu\prec\lambda": list}, "True or False, and this is a list"),
        (
            r"\sum_{\substack{x_n1+\dots+k_n=2\\ k_1,\dots,k_n\ge0}} 1",
            {"n": 1, "x": [1]},
            "number of terms depends on an index",
        ),
        (r"\prod_{j=n}^1 j", {"n": 3}, "may run backwards"),
    ],
)
def test_refusal(text, pieces, problem):
    with pytest.raises(InputError, match=problem):
        Formula(text)(pieces, ranges=SMALL)


def test_a_shape_whose_parts_are_used_is_asked_for_as_a_list():
    assert {name.name: name.kind for name in Formula(r"G_\lambda = \sum_{k=1}^n \lambda_k").names}["lambda_"] == "list"
