"""adjsh beside PARI/GP on other rings, sizes and shapes, to find cliffs. A cell is GP's time over adjsh's."""

import subprocess
import sys
import tempfile
from pathlib import Path

from timing import BINARY, adjsh, best_of, duration, is_chosen, print_table

GP = ["gp", "--quiet", "--fast", "-D", "parisizemax=8G", "-D", "parisize=1G", "-D", "nbthreads=1", "-D", "debugmem=0"]
PATIENCE_SECONDS = 10

PRELUDE = """
fn dense(n, bits) = random(n, n, -2^(bits - 1), 2^(bits - 1))
fn masked(n, keep) { D = dense(n, 8); matrix(n, n, (i, j) -> if keep(i, j) { 2 * D[i, j] + 1 } else { 0 }) }
fn thin(n) { S = random(n, n, 1, n, seed = 2); masked(n, (i, j) -> i == j or S[i, j] <= 3) }
fn low_rank(n, r) = random(n, r, -99, 99) * random(r, n, -99, 99, seed = 2)
fn polynomial(n, d) { P = zeros(n); for k in 0..d { P = P + random(n, n, -99, 99, seed = k) * z^k }; P }
fn spiked(n) { S = dense(n, 8); S[3, 5] = 3^60000; S }
"""

FIELD = ["det", "adj", "inv", "solve", "rank", "charpoly"]
SINGULAR = ["det", "rank", "charpoly"]
RING = ["det", "adj", "charpoly"]

CASES = [
    ("Z/2, n = 500", "dense(500, 8) mod 2", SINGULAR),
    ("Z/65521, n = 10", "dense(10, 20) mod 65521", FIELD),
    ("Z/65521, n = 60", "dense(60, 20) mod 65521", FIELD),
    ("Z/65521, n = 300, rank 20", "low_rank(300, 20) mod 65521", SINGULAR),
    ("Z/65521, n = 300, sparse", "thin(300) mod 65521", FIELD),
    ("Z/26, n = 100", "dense(100, 8) mod 26", RING),
    ("Z/p, 64 bits, n = 200", "dense(200, 70) mod 2^64 - 59", FIELD),
    ("Z/p, 128 bits, n = 20", "dense(20, 130) mod 2^128 - 159", FIELD),
    ("Z/p, 128 bits, n = 150", "dense(150, 130) mod 2^128 - 159", FIELD),
    ("Z/p, 256 bits, n = 150", "dense(150, 260) mod 2^256 - 189", FIELD),
    ("Z, n = 5", "dense(5, 8)", FIELD),
    ("Z, n = 60", "dense(60, 8)", FIELD),
    ("Z, n = 150, rank 20", "low_rank(150, 20)", SINGULAR),
    ("Z, n = 150, rank 149", "low_rank(150, 149)", SINGULAR),
    ("Z, n = 150, sparse", "thin(150)", FIELD),
    ("Z, n = 150, triangular", "masked(150, (i, j) -> i <= j)", FIELD),
    ("Z, n = 20, one entry of 95,000 bits", "spiked(20)", FIELD),
    ("Z, n = 10, 10,000 bits", "dense(10, 10000)", FIELD),
    ("Q, n = 60, Hilbert", "matrix(60, 60, (i, j) -> 1/(i + j - 1))", FIELD),
    ("Q, n = 40", "{ T = dense(40, 8); B = random(40, 40, 1, 99); matrix(40, 40, (i, j) -> T[i, j]/B[i, j]) }", FIELD),
    ("Z[z], n = 4, degree 300", "polynomial(4, 300)", RING),
    ("Z[z], n = 15, degree 3", "polynomial(15, 3)", [*RING, "rank"]),
    ("Z/2[z], n = 15, degree 8", "polynomial(15, 8) mod 2", RING),
    ("Z/65521[z], n = 15, degree 8", "polynomial(15, 8) mod 65521", RING),
    ("Z[t, z], n = 8", "polynomial(8, 1) + t * dense(8, 4)", RING),
    ("symbolic, n = 7", 'matrix(7, 7, (i, j) -> variable("a", i, j))', RING),
    ("symbolic Vandermonde, n = 7", 'matrix(7, 7, (i, j) -> variable("a", i)^(j - 1))', ["det", "adj"]),
]

# GP's fastest way that succeeds counts, so a scaled inverse may stand in for its adjugate.
GP_WAYS = {
    "det": ["matdet(A)", "matdetmod(lift(A), A[1, 1].mod)"],
    "adj": ["A^-1 * matdet(A)", "matadjoint(A)", "matadjoint(A, 1)"],
    "inv": ["A^-1"],
    "solve": ["matsolve(A, b)"],
    "rank": ["matrank(A)"],
    "charpoly": ["charpoly(A)"],
}


def gp_seconds(code: str, folder: Path, patience: float) -> float:
    """GP's clock counts milliseconds, so quick jobs are repeated. Infinite if it fails or takes too long."""
    script = f"""A = read("A.gp"); b = vectorv(#A, i, i); k = 0; start = getwalltime();
        until(getwalltime() - start > 200, R = {code}; k++); print((getwalltime() - start) / k / 1000.)"""
    try:
        done = subprocess.run(
            GP,
            input=" ".join(script.split()),
            cwd=folder,
            capture_output=True,
            text=True,
            timeout=patience,
            check=False,
        )
        return float(done.stdout.replace(" E", "E"))
    except (subprocess.TimeoutExpired, ValueError):
        return float("inf")


def measure(name: str, matrix: str, jobs: list[str], folder: Path) -> list[str]:
    setup = f'{PRELUDE}\nA = {matrix}\nwrite("A.gp", A)\nb = matrix(rows(A), 1, (i, j) -> i)'
    cells = {}
    for job in jobs:
        ours = adjsh(setup, "solve(A, b)" if job == "solve" else f"{job}(A)", folder=folder).seconds
        theirs = float("inf")
        for code in GP_WAYS[job]:
            theirs = min(theirs, gp_seconds(code, folder, min(PATIENCE_SECONDS, 0.5 + 1.5 * theirs)))
        ratio = min(theirs, PATIENCE_SECONDS) / ours
        cells[job] = "> " * (theirs > PATIENCE_SECONDS) + (f"{ratio:.0f}" if ratio >= 10 else f"{ratio:.2g}")
    return [name, *(cells.get(job, "") for job in FIELD)]


def start_up() -> list[list[str]]:
    def seconds(command: list[str], text: str) -> str:
        runs = (
            best_of(lambda: subprocess.run(command, input=text.encode(), capture_output=True, check=True))
            for _ in range(20)
        )
        return duration(min(runs))

    return [[seconds([str(BINARY), "-e", "1 + 1"], ""), seconds(["gp", "--quiet", "--fast"], "1 + 1")]]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print_table(["matrix", *FIELD], (measure(*case, Path(scratch)) for case in CASES if is_chosen(case[0])))
    if len(sys.argv) == 1:
        print_table(["adjsh -e '1 + 1'", "gp"], start_up())
