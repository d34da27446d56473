"""In a real kernel."""

import os
import re

import pytest

pytestmark = pytest.mark.slow


def executed(notebook, folder, method=""):
    """Return what each cell of code shows as its value."""
    from nbclient import NotebookClient

    client = NotebookClient(notebook, timeout=300, kernel_name="python3", resources={"metadata": {"path": folder}})
    client.execute(env=os.environ | {"CAV_START_METHOD": method})
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [output for cell in cells for output in cell.outputs if output.get("name") == "stderr"] == []
    return [next((each.data for each in cell.outputs if each.output_type == "execute_result"), {}) for cell in cells]


@pytest.mark.parametrize("method", ["", "spawn"])
def test_the_tour(root, tmp_path, method):
    import nbformat

    tour = nbformat.read(root / "examples/tour.ipynb", as_version=4)
    stored = [cell.outputs[-1].data for cell in tour.cells if cell.cell_type == "code"]
    shown = executed(tour, tmp_path, method)
    assert list(map(set, shown)) == list(map(set, stored))
    assert [each.get("text/latex") for each in shown] == [each.get("text/latex") for each in stored]
    tables = "".join(each.get("text/markdown", "") for each in shown)
    assert re.findall(r"\| (holds|refuted|timeout|error|undecided) \|", tables) == ["refuted"] + ["holds"] * 7


def test_a_fresh_notebook(tmp_path):
    from nbformat.v4 import new_code_cell, new_notebook

    cells = {
        "from cav import *; plot(arctic_curve('u'))": "image/png",
        "draw(sample(5, seed=1))": "image/png",
        "Z(2)": "text/latex",
        "Z(6)": "text/latex",
        "{6: Z(6), 'quotient': 1 / Z(5)}": "text/plain",
        "import flint\n@claim(n=range(3))\ndef stuck(n):\n    return n < 2 or bool(flint.fmpz(2**1277 - 1).factor())\n"
        "check(stuck, claim(id='false')(lambda: Equal(Z(2), 0)), timeout=3)": "text/markdown",
    }
    shown = executed(new_notebook(cells=list(map(new_code_cell, cells))), tmp_path)
    _, _, small, large, nested, table = (data[kind] for data, kind in zip(shown, cells.values(), strict=True))
    assert small == "$x_{1} + x_{2} t + x_{2}$"
    assert "terms)" in large and "terms)" in nested and all(len(str(data)) < 3000 for data in shown[2:])
    assert "ran past the time limit" in table and "- left: $x_{1} + x_{2} t + x_{2}$" in table
