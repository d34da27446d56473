def test_a_sigma_in_round_brackets_gets_a_note_on_how_it_was_read(cav):
    done = cav("z", 2, "--sigma", "(1 2)")
    assert (done.status, done.out) == (0, "x1 + x2\n")
    assert "one-line notation, as 1 -> 1, 2 -> 2, and not as a cycle" in done.err
    assert cav("z", 2, "--sigma", "1,2").err == ""


def test_a_product_of_cycles_is_refused(cav):
    done = cav("z", 4, "--sigma", "(1 2)(3 4)")
    assert (done.status, "not cycles" in done.err) == (2, True)
