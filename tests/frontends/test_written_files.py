"""What `write` stores opens in the tool that it is meant for, and what those tools print reads back."""

import csv
import json
import subprocess

import numpy
import pytest
import scipy.io
import scipy.sparse
from conftest import BINARY

ROWS = [[2, 0, -(10**17)], [0, 5, 1]]
MATRIX = "[2, 0, -10^17; 0, 5, 1]"


def run(command, folder, text=""):
    return subprocess.run(command, cwd=folder, input=text, capture_output=True, text=True, check=True).stdout.strip()


def adjsh(code, folder):
    return run([BINARY, "-e", code], folder)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (MATRIX, MATRIX),
        ("[5]", "Mat(5)"),
        ("[1, 1/2]", "Mat([1, 1/2])"),
        ("[1; 2]", "Mat([1, 2]~)"),
        ("zeros(0, 2)", "matrix(0, 2)"),
        ("[1, 2; 3, 4] mod 26", "[1, 2; 3, 4] * Mod(1, 26)"),
        ("[z^2 - x, 1; 0, z/2] mod 7", "[z^2 - x, 1; 0, z/2] * Mod(1, 7)"),
    ],
)
def test_pari_reads_and_prints(tmp_path, ours, theirs):
    adjsh(f'write("a.gp", {ours})', tmp_path)
    script = f'A = read("a.gp"); print(type(A), " ", A == {theirs}); write("b.gp", A)'
    assert run(["gp", "--quiet", "--fast"], tmp_path, script) == "t_MAT 1"
    assert adjsh(f'read("b.gp") == ({ours})', tmp_path) == "true"


def test_scipy_and_pythons_own_readers(tmp_path):
    adjsh("\n".join(f'write("a.{extension}", {MATRIX})' for extension in ["mtx", "csv", "json"]), tmp_path)
    assert scipy.io.mmread(tmp_path / "a.mtx").toarray().tolist() == ROWS
    for rows in [
        csv.reader((tmp_path / "a.csv").read_text().splitlines()),
        json.loads((tmp_path / "a.json").read_text()),
    ]:
        assert [[int(cell) for cell in row] for row in rows] == ROWS


@pytest.mark.parametrize("sign", [0, 1, -1])
def test_what_scipy_and_numpy_write_is_read(tmp_path, sign):
    square = numpy.arange(900).reshape(30, 30) ** 2 % 1009
    a = square + sign * square.T
    scipy.io.mmwrite(tmp_path / "array.mtx", a)
    scipy.io.mmwrite(tmp_path / "coordinate.mtx", scipy.sparse.coo_array(a.astype(float)))
    numpy.savetxt(tmp_path / "saved.txt", a, header="a comment")
    (tmp_path / "str.txt").write_text(str(a))
    (tmp_path / "repr.txt").write_text(repr(a))
    for path in tmp_path.iterdir():
        assert adjsh(f'read("{path.name}") == {a.tolist()}', tmp_path) == "true"


def test_latex_compiles_alone_and_as_input(tmp_path):
    code = 'var α, ä_1; write("a.tex", matrix(12, 12, (i, j) -> α^i / j - ä_1))'
    values = r'[1, 2] mod 7; 1 + O(z^2); "50% & $_{^}\\ #~"; inspect([2]); lazy(inspect([2])); cost(4)'
    formulas = run([BINARY, "--format", "latex", "-e", code, "-e", values.replace("; ", "\n")], tmp_path).split("\n", 3)
    body = "".join(f"${formula}$\n\n" for formula in formulas[:3]) + formulas[3]
    (tmp_path / "b.tex").write_text(
        f"\\documentclass{{article}}\\begin{{document}}\\input{{a}}\n{body}\n\\end{{document}}"
    )
    for name in ["a", "b"]:
        run(["pdflatex", "-halt-on-error", "-interaction=nonstopmode", name], tmp_path)
        assert (tmp_path / f"{name}.pdf").stat().st_size > 0
