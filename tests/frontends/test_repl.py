"""The REPL, on a pseudo-terminal with an emulated screen."""

import os
import time

import pexpect
import pyte
import pytest
from conftest import BINARY

PATIENCE = 20


class Terminal:
    def __init__(self, home, columns=80, **environment):
        self.screen = pyte.Screen(columns, 60)
        self.stream = pyte.Stream(self.screen)
        environment = {"PATH": os.environ["PATH"], "HOME": str(home), "TERM": "xterm", **environment}
        self.process = pexpect.spawn(str(BINARY), env=environment, cwd=home, dimensions=(60, columns), encoding="utf-8")
        self.wait_for_prompt()

    def lines(self):
        return [line.rstrip() for line in self.screen.display if line.strip()]

    def wait(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, "\n".join(self.lines())
            try:
                self.stream.feed(self.process.read_nonblocking(1 << 16, 0.05))
            except pexpect.TIMEOUT:
                continue

    def wait_for(self, text):
        self.wait(lambda: any(text in line for line in self.lines()))

    def wait_for_prompt(self):
        self.wait(lambda: self.lines()[-1:] == [">"])

    def enter(self, keys):
        """Types keys and Enter, and returns the line above the next prompt."""
        before = self.screen.cursor.y
        self.process.send(keys + "\r")
        self.wait(lambda: self.screen.cursor.y > before and self.lines()[-1] == ">")
        return self.lines()[-2]

    def cell(self, column):
        return self.screen.buffer[self.screen.cursor.y][column]


@pytest.fixture
def terminal(tmp_path):
    terminal = Terminal(tmp_path)
    yield terminal
    terminal.process.close(force=True)


def test_tab_completes_functions_variables_fields_commands_methods_and_paths(terminal, tmp_path):
    (tmp_path / "numbers.txt").write_text("5 2\n3 2\n")
    terminal.enter("my_run = inspect([4])")
    assert terminal.enter("antid\t([7])[1]") == "7"
    assert terminal.enter("my_r\t.lazy_l\t == my_run.lazy_low") == "true"
    assert terminal.enter('det(read("num\t"), method = "kal\t")') == "4"
    assert terminal.enter(":meth\t berk\t") == "> :method berkowitz"


def test_typing_shows_colours_brackets_and_a_hint(terminal):
    terminal.process.send("solve(")
    terminal.wait_for("solve(A, B, method?, integral?)")
    assert terminal.cell(2).fg == "blue"
    terminal.process.send("[1], [2])")
    terminal.wait(lambda: terminal.cell(7).reverse and terminal.cell(16).reverse)


def test_no_color_holds(tmp_path):
    terminal = Terminal(tmp_path, NO_COLOR="1")
    for line in ["det([1, 2], 3)", "lazy(inspect([1, 2; 3, 4]))"]:
        terminal.enter(line)
    cells = [cell for row in terminal.screen.buffer.values() for cell in row.values()]
    assert all(cell.fg == "default" and not cell.bold and not cell.reverse for cell in cells)
    terminal.process.close(force=True)


def test_lines_that_arrive_together_all_run(terminal):
    terminal.process.send("a = 1000\rb = 234\ra + b\r")
    terminal.wait_for("1234")


def test_unfinished_input_continues_and_a_pasted_block_runs_whole(terminal):
    assert terminal.enter("det([1, 2\r3, 4]) +\r10") == "8"
    assert terminal.enter("\x1b[200~if false {\n\t1\n}\nelse { 2 }\x1b[201~") == "2"


def test_history_lasts_and_ctrl_d_leaves(terminal, tmp_path):
    terminal.enter("6 * 7")
    terminal.process.sendeof()
    terminal.process.expect(pexpect.EOF)
    assert terminal.process.wait() == 0
    assert (tmp_path / ".local/share/adjsh/history").exists()
    again = Terminal(tmp_path)
    assert again.enter("\x1b[A") == "42"
    again.process.close(force=True)


def test_a_matrix_fits_a_narrow_terminal(tmp_path):
    terminal = Terminal(tmp_path, columns=40)
    terminal.enter("random(4, 30, 0, 999)")
    assert sum(line.startswith("│") and line.endswith("│") for line in terminal.lines()) == 4
    terminal.process.close(force=True)


def test_a_huge_number_is_shortened(terminal):
    assert terminal.enter("2^(10^8)").startswith("30,103,000 digits")


@pytest.mark.parametrize(
    ("work", "step"),
    [
        ('adj(random(700, 700, 0, 25) mod 26, method = "kaltofen")', "step i"),
        ("adj(random(500, 500, 0, 2^200))", "modulo word primes"),
        ("3^(10^9)", "working"),
    ],
)
def test_long_work_shows_its_step_and_ctrl_c_keeps_the_variables(terminal, work, step):
    terminal.enter("kept = 7")
    terminal.process.send(f"kept = {work}\r")
    terminal.wait_for(step)
    terminal.process.sendintr()
    terminal.wait_for("interrupted")
    terminal.wait_for_prompt()
    assert not any("Ctrl-C stops" in line for line in terminal.lines())
    assert terminal.enter("kept") == "7"


def test_a_continued_line_has_its_own_prompt_and_a_command_still_runs(terminal):
    terminal.process.send("det([1, 2\r")
    terminal.wait(lambda: terminal.lines()[-1] == ".")
    terminal.process.send(":quit\r")
    terminal.process.expect("is never closed")
    terminal.process.expect(pexpect.EOF)
    assert terminal.process.wait() == 0


def test_a_key_that_comes_long_after_escape_is_typed(terminal):
    terminal.process.send("1\x1b")
    time.sleep(1)
    assert terminal.enter("2 + 0") == "12"


@pytest.mark.parametrize(
    "text", ["> A = [1 2\n.      3 4]\n> det(A)\n-2", "A = 1\t2\n3\t4\n", "A = [1 2]\n[3 4]", "A =\n1 2\n3 4"]
)
def test_pasted_rows_and_the_manuals_lines_work(terminal, text):
    terminal.enter(f"\x1b[200~{text}\x1b[201~")
    assert terminal.enter("det(A) * 100") == "-200"


@pytest.mark.parametrize("columns", [50, 80, 160])
@pytest.mark.parametrize("code", ["inv([2, 4; 1, 2] mod 26)", "?syntax", "inspect([1, 2; 3, 4])", "lazy(inspect([3]))"])
def test_no_word_is_cut_at_the_edge(tmp_path, columns, code):
    words = {}
    for width in (400, columns):
        terminal = Terminal(tmp_path, columns=width)
        terminal.enter(code)
        words[width] = {word for line in terminal.lines() for word in line.split() if any(map(str.isalpha, word))}
        terminal.process.close(force=True)
    assert words[columns] == words[400]


def test_a_shortened_matrix_fits_the_screen_with_its_input(terminal):
    terminal.process.setwinsize(24, 80)
    terminal.enter("random(30, 30, 0, 999)")
    first = next(i for i, line in enumerate(terminal.lines()) if line.startswith("> random"))
    assert len(terminal.lines()) - first <= 24
