"""What each report has to say, whatever its format."""

import pytest

FORMATS = ["latex", "markdown"]
CLAIMS = r'''
    @claim(n=range(1, 4), where="Theorem 1", statement="Z_n = 42", amended="Rows count from the top.")
    def read_so(n):
        """At $t = 0$ the count is a power of 2."""
        return Equal(Z(n, x=1, t=0), 2 ** (n * (n - 1) // 2))

    @claim(n=range(1, 4), printed="n + n = n^2", statement="n + n = 2n", severity="slip", consequence="It is unused.")
    def doubled(n):
        return Erratum(printed=Equal(n + n, n * n), corrected=Equal(n + n, 2 * n))
'''


@pytest.mark.parametrize("options", [[], ["--brief"], ["--errata"]])
@pytest.mark.parametrize("kind", FORMATS)
def test_every_table_has_counts_a_key_and_the_amendment(cav, write, kind, options):
    write(CLAIMS)
    text = cav("table", "mine.py", "--format", kind, *options).out
    for part in ("2 claims: 1 holds (1 as amended), 1 erratum", "Rows count from the top.", "says nothing of larger"):
        assert part in text
    assert "That the code says what the statement says was not checked" in text
    assert ("It is unused." in text) == (options != ["--brief"])


def test_the_terminal_shows_an_amendment_beside_the_verdict(cav, write):
    write(CLAIMS)
    text = cav("check", "mine.py").out
    assert "holds as amended read_so" in text and "Rows count from the top." in text
    assert "erratum (slip): doubled" in text and "It is unused." in text


def test_an_instance_stands_beside_the_statement(cav, write):
    write(CLAIMS)
    row = cav("table", "mine.py::read_so", "--format", "markdown").out
    assert "At $t = 0$ the count is a power of 2.<br>$Z_n = 42$" in row
    assert "*For example:* $n = 3$: each side is $8$." in row


def test_an_instance_is_never_taken_from_a_side_condition(cav, write):
    write("claim(id='long')(lambda: [Equal(Z(4), Z(4, colored=True)), Equal(2, 2)])")
    assert cav("check", "mine.py", "--json").claims["long"]["instance"] is None


def test_the_brief_table_has_one_row_for_each_claim(cav, write):
    write(CLAIMS)
    body = cav("table", "mine.py", "--brief").out.split(r"\endfoot")[1].split(r"\end{longtable}")[0]
    assert body.count(r"\\") == 2 and "Z_n = 42" not in body


@pytest.fixture
def table_of_formulas(cav, write):
    write("""
        import sympy
        a, odd = sympy.symbols(r"a \\input{x}")
        claim(id="true")(lambda: Equal((a + 1) ** 2, a**2 + 2 * a + 1))
        claim(id="false")(lambda: Equal((a - 1) ** 2, a**2))
        claim(id="odd")(lambda: Equal(odd + odd, 2 * odd))
    """)
    return cav("table", "mine.py", "--standalone").out


def test_a_statement_is_written_from_sympy_s_formulas(table_of_formulas):
    text = table_of_formulas
    assert r"\left(a + 1\right)^{2} = a^{2} + 2 a + 1" in text
    assert "the left side is $(a - 1)^{2}$" in text and r"\input{" not in text


def test_sympy_s_formulas_compile(pdflatex, table_of_formulas):
    pdflatex(table_of_formulas)


@pytest.mark.parametrize(
    ("relation", "shown", "absent"),
    [
        ("Equal(2**800, 2**800 + 1)", "they differ by $1$", "each side"),
        ("Equal({(2,), (1, 1)}, {(1, 1)})", "only the left side has $(2)$", "has $2$"),
        ("Close(10**30, 10**30 + 1, digits=35)", "they differ by $1.00$, and the tolerance is", "agreement to 35"),
    ],
)
def test_a_witness_does_not_mislead(cav, write, relation, shown, absent):
    write(f"from cav import Close\nclaim(id='wrong')(lambda: {relation})")
    text = cav("table", "mine.py", "--format", "markdown").out
    assert shown in text and absent not in text


def test_a_docstring_need_not_be_raw(cav, write):
    write(r'''
        @claim
        def half():
            """Here $\alpha \neq \frac{1}{2} \times \beta$."""
            return Equal(1, 1)
    ''')
    assert r"Here $\alpha \neq \frac{1}{2} \times \beta$." in cav("table", "mine.py").out


def test_cases_are_typeset(cav):
    text = cav("table", "prop-2.2", "--format", "markdown").out
    assert r"$n = 1, \dots, 5$; $\sigma$ from $(1)$ to $(5,4,3,2,1)$; 153 cases" in text


@pytest.mark.parametrize("kind", FORMATS)
def test_users_macros_are_written_out(cav, write, tmp_path, kind):
    write(r'''
        @claim(statement=r"\Zn = 1")
        def one():
            r"""Here $\Zn$ is 1."""
            return Equal(Z(1), 1)
    ''')
    (tmp_path / "macros.tex").write_text(r"\newcommand{\Zn}{\mathcal{Z}_n}")
    text = cav("table", "mine.py", "--macros", "macros.tex", "--format", kind).out
    assert r"Here $\mathcal{Z}_n$ is 1." in text and r"$\mathcal{Z}_n = 1$" in text


@pytest.mark.parametrize(
    ("options", "named"),
    [
        (["1..3", "--x", "2/3", "--t", "0"], "at $x_i = 2/3$, $t = 0$"),
        (["2", "--x", "5,7"], "$x_{1} = 5$, $x_{2} = 7$"),
    ],
)
@pytest.mark.parametrize("kind", FORMATS)
def test_a_table_of_values_names_x(cav, kind, options, named):
    assert named in cav("table", "--values", *options, "--format", kind).out


def test_smaller_sizes_take_the_first_of_a_list_of_x(cav):
    text = cav("table", "--values", "2,3", "--x", "1,2,5", "--t", 0, "--format", "markdown").out
    assert "| 2 | $3$ |" in text and "| 3 | $126$ |" in text


def test_show_prints_the_code(cav, write):
    write(CLAIMS)
    assert "return Equal(Z(n, x=1, t=0), 2 ** (n * (n - 1) // 2))" in cav("show", "mine.py::read_so").out


def test_among_many_claims_an_erratum_has_one_line_and_a_refutation_its_witness(cav, write):
    write(CLAIMS + "\n    for k in range(4):\n        claim(id=f'c{k}')(lambda: Equal(k, 3 * (k > 0)))")
    text = cav("check", "mine.py").out
    assert "  erratum doubled  slip" in text and "n + n = n^2" not in text
    assert "refuted: c1" in text and "replay" in text
    assert "n + n = n^2" in cav("check", "mine.py", "--details").out


def test_a_parameter_may_be_named_like_an_option(cav, write):
    write("""
        @claim(severity=range(3), amended=[1])
        def named(severity, amended):
            return Equal(severity * amended, severity)
    """)
    assert cav("check", "mine.py", "--json").claims["named"]["cases"] == 3
