"""The slips of beginners get a message that names the cure."""

from dataclasses import dataclass

import pytest

from cav import Close, Equal, Finding, Rejected, Relation, claim


@pytest.mark.parametrize(
    ("source", "verdict", "is_warned"),
    [
        ("claim(n=range(1, 5))(lambda n: Equal(Z(n, x=1, t=0), 2 ^ (n * (n - 1) // 2)))", "refuted", True),
        ("claim(n=range(1, 5))(lambda n: Equal(n ^ n, n**n))", "refuted", True),
        ("EIGHT = 2 ^ 3\nclaim(lambda: Equal(EIGHT, 8))", "refuted", True),
        ("from helper import power\nclaim(lambda: Equal(power(2, 3), 8))", "refuted", True),
        ("import helper\nclaim(lambda: Equal(helper.power(2, 3), 8))", "refuted", True),
        ("claim(n=[3])(lambda n: Erratum(printed=Equal(n ^ n, 27), corrected=True))", "erratum", True),
        ("claim(n=range(5))(lambda n: Equal((n + n) ^ 2, (2 * n) ^ 2))", "holds", True),
        (
            "from cav import Rejected\n@claim(id='<lambda>', n=[3])\ndef f(n): return Rejected(Equal(n ^ n, 27))",
            "holds",
            True,
        ),
        ("claim(n=range(5))(lambda n: Equal(n ^ 1 ^ 1, n))", "holds", False),
        (
            "claim(statement='2^3')(lambda: Equal(2**3, 9))\n@claim\ndef other():\n    return 2 ^ 3 == 1",
            "refuted",
            False,
        ),
    ],
)
def test_a_caret_gets_a_warning(cav, write, source, verdict, is_warned):
    write("def power(a, b): return a ^ b", "helper.py")
    write(source)
    result = cav("check", "mine.py", "--json").claims["<lambda>"]
    assert (result["verdict"], any("a power is written **" in note for note in result["notes"])) == (verdict, is_warned)


def test_variables_must_be_a_parameter():
    assert "as in def my_claim(n, variables)" in claim(n=[1])(lambda n: variables(n))().message  # noqa: F821


def test_a_relation_need_not_be_a_dataclass():
    class Even(Relation):
        def __init__(self, number):
            self.number = number

        def judge(self):
            yield Finding(self.number % 2 == 0, "exact")

    @dataclass
    class Doubled(Even):
        number: int

        def __post_init__(self):
            self.number *= 2
            super().__post_init__()

    assert claim(n=[2, 3])(lambda n: Even(n))().witness["case"] == {"n": 3}
    assert claim(lambda: Doubled(3))().verdict == "holds"
    assert "needs a method judge" in claim(lambda: type("Lazy", (Relation,), {})())().message


def test_judge_takes_the_argument_of_the_first_release():
    relations = [Equal(1, 2), Close(1, 1), Rejected(Equal(1, 2))]
    assert [next(relation.judge(variables=None)).holds for relation in relations] == [False, True, True]


def test_the_names_of_the_text_options_may_be_parameters():
    assert claim(severity=range(3), amended="So.")(lambda severity: True)().scope == "severity=0..2"
