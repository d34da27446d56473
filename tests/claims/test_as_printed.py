"""What a result says was checked as printed is what was evaluated."""

from cav import Equal, Erratum, Formula, Rejected, claim

TRUE, ALSO_TRUE, FALSE = Formula("n + n = 2n"), Formula("n^1 = n"), Formula("n^2 = n")


def result(statement):
    return claim(n=range(3), statement="OWN")(statement)()


def test_formulas_replace_the_statement_only_if_nothing_else_was_judged():
    assert result(lambda n: TRUE(n=n)).statement == TRUE.latex
    for mixed in (lambda n: [TRUE(n=n), Equal(n, n)], lambda n: [TRUE(n=n), Rejected(FALSE(n=2))]):
        found = result(mixed)
        assert (found.statement, [each["latex"] for each in found.as_printed]) == ("OWN", [TRUE.latex])


def test_an_erratum_accuses_only_the_formula_that_was_refuted():
    found = result(lambda n: Erratum(printed=[ALSO_TRUE(n=n), FALSE(n=n)], corrected=[TRUE(n=n), Equal(n, n)]))
    assert (found.verdict, found.misprint, found.statement) == ("erratum", FALSE.latex, "OWN")
    assert {each["latex"]: each["is_misprint"] for each in found.as_printed} == {TRUE.latex: False, FALSE.latex: True}
