import pytest

from cav import InputError, Profile, TooLarge


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("2u", "2*u"),
        ("  2 u ", "2*u"),
        ("u**2", "u^2"),
        ("u²", "u^2"),
        ("0.25u", "u/4"),
        ("2u − u", "u"),
        ("2(u+1)", "2*u + 2"),
        ("λ u + κ", "kappa + lambda*u"),
        ("u + 1 on 0.25..1 ;u on 0 .. 1/4;", "u on 0..1/4; u + 1 on 1/4..1"),
        ("u on 0..1/2; u on 1/2..1", "u"),
        ("e^u - 1", "exp(u) - 1"),
        ("u + sin(20u)/20", "u + sin(20*u)/20"),
    ],
)
def test_profiles_are_read_as_typed(typed, meant):
    assert str(Profile.parse(typed)) == meant
    assert Profile.parse(meant) == Profile.parse(typed)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("1 - u", "decreases on 0..1"),
        ("u - u^2", "decreases at u = 0.75"),
        ("u + sin(20u)/19", "decreases at u"),
        ("u on 0..1/2; u - 1/4 on 1/2..1", "decreases at u = 1/2, from 1/2 to 1/4"),
        ("u on 0..1/4; u on 1/2..1", "no piece covers 1/4..1/2"),
        ("u on 0..1/2", "no piece covers 1/2..1"),
        ("u on 0..3/4; u on 1/2..1", "overlap on 1/2..3/4"),
        ("u on 0..2", "outside 0..1"),
        ("u - 1", "negative"),
        ("u; 2u", "piece 1"),
        ("2*v", "unknown name 'v' at character 3"),
        ("u +", "missing at the end"),
        ("(u", "missing"),
        ("u/0", "undefined"),
        ("log(u)", "not a finite real number at u = 0"),
        ("sqrt(u - 1/2)", "not a finite real number"),
        ("10 + 1/(1/3 - u)", "not smooth at u = 0.333"),
        ("p u^2", "need numbers"),
        ("__import__('os').system('true')", "unexpected"),
        ("", "empty"),
    ],
)
def test_a_bad_profile_says_where(typed, message):
    with pytest.raises(InputError, match=message):
        Profile.parse(typed)


@pytest.mark.parametrize(
    "typed",
    [
        "9^9^9",
        "u^10^9",
        "((u^99)^99)^99",
        "exp(exp(exp(9)))",
        "(" * 100 + "u" + ")" * 100,
        "1e99999u",
        "5000u",
        "(9^999)^999",
    ],
)
def test_huge_formulas_are_refused(typed):
    with pytest.raises(TooLarge):
        Profile.parse(typed)


def test_exits_follow_the_profile():
    assert Profile.parse("u").exits(7) == list(range(7))
    assert Profile.parse("u^2").exits(9) == [i * i // 9 for i in range(9)]
    assert Profile.parse("p u", p=3).exits(3) == [0, 3, 6]
