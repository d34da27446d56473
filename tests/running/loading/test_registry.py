import re

import pytest

from cav import InputError
from cav.markup import Math, prose
from cav.running.loading import registry


def ids(name):
    return [entry.about.id for entry in registry.named(name, registry.entries())]


@pytest.mark.parametrize(
    ("names", "found"),
    [
        (["thm-2.7", "Theorem 2.7", "thm2.7", "t0-product"], ["t0_product"]),
        (["pfthm", "thm-2.9", "(2.5)", "eq-2.5"], ["vandermonde_formula"]),
        (["lemma-2.4", "lemma-2.2", "lem:coloredtouncolored"], ["merging_lemma", "merging_recurrence"]),
        (["prop-2.2", "prop:t1prod"], ["t1_product"]),
        (["thm-4.1", "qpf"], ["q_vandermonde_formula", "sliding_area"]),
    ],
)
def test_numbers_and_labels_are_aliases(names, found):
    assert [ids(name) for name in names] == [found] * len(names)


@pytest.mark.parametrize(
    ("name", "hint"),
    [
        ("t0_prodcut", "t0_product"),
        ("thm-2.77", "thm-2.7"),
        ("permanent", "t1_permanent"),
        ("rem-2.3", "open question"),
    ],
)
def test_an_unknown_id_gets_suggestions(name, hint):
    with pytest.raises(InputError, match=hint):
        ids(name)


def test_every_numbered_part_has_claims_or_a_reason_and_not_both():
    coverage = registry.paper().coverage([entry.about for entry in registry.entries()])
    assert [item.name for item, claims in coverage if bool(claims) == bool(item.unchecked)] == []


def test_the_index_of_the_paper_skips_no_number():
    names = [item.name for item in registry.paper().items]
    statements = [name.split()[1] for name in names if re.match("Theorem|Proposition|Lemma|Remark|Example", name)]
    assert statements == [f"{section}.{k + 1}" for section, count in ((2, 9), (3, 10), (4, 4)) for k in range(count)]
    equations = [f"({section}.{k + 1})" for section, count in ((2, 5), (3, 6), (4, 11), (5, 1)) for k in range(count)]
    assert [name for name in names if name.startswith("(")] == equations
    assert [name for name in names if name.startswith("Figure")] == [f"Figure {k + 1}" for k in range(26)]


def test_claims_are_described_and_refer_to_what_exists():
    abouts = [entry.about for entry in registry.entries()]
    known = {about.id for about in abouts}
    assert registry.paper().unlisted_places(abouts) == []
    assert len(known) == len(abouts)
    for about in abouts:
        assert about.summary
        assert about.statement
        assert set(about.uses) <= known - {about.id}


def test_every_released_id_still_names_its_claim(root):
    released = (root / "tests/data/released-claim-ids.txt").read_text().split()
    assert set(released) <= {entry.about.id for entry in registry.entries()}


def test_every_erratum_is_ranked_and_says_what_depends_on_it():
    abouts = [entry.about for entry in registry.entries()]
    assert [a.id for a in abouts if not bool(a.printed) == bool(a.severity) == bool(a.consequence)] == []


def test_a_fair_reading_is_no_erratum():
    fair = {"frozen_endpoints", "quartic_se", "q_free_factor", "acceptance_rows", "dual_one_point"}
    abouts = [entry.about for entry in registry.entries()]
    assert fair | {"gap_intercept", "figure_26"} <= {a.id for a in abouts if a.amended and not a.printed}


def test_places_can_be_found_in_the_printed_paper():
    for about in (entry.about for entry in registry.entries()):
        for place in filter(None, [*about.where.split("; "), *about.remarks]):
            assert re.search(r"\d\.\d|Figures? \d|Section \d", re.sub(r"l\.[\d-]+", "", place)), (about.id, place)


def test_all_formulas_in_the_registry_s_text_are_typeset():
    for about in (entry.about for entry in registry.entries()):
        texts = [about.summary, about.where, about.amended, about.consequence, *about.remarks, *about.remarks.values()]
        plain = [piece for text in texts for piece in prose(text) if not isinstance(piece, Math)]
        assert not re.search(r"[$\\^_]", "".join(plain)), about.id
        assert not re.search(r"D_?\{?[12]|other forms", about.statement), about.id
