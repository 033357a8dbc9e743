//! `write`, `:save` and `:load` on a real disk.

use std::fs;

use crate::support::{project, script_in};

/// What the fixture was saved from, and what it must still answer.
const SESSION: &str = r#"
var a, größe
P = [a, 1; 2, z] mod 7
Q = [1/2, 10^30; größe, -3]
s = 1 + t + O(t^3)
empty = zeros(0, 3) mod 5
words = "say \"so\"\n\\"
yes = true
span = 2..5
d = det
fn twice(n) = 2 * n
fn sum_to(n) { # a comment
    total = 0
    for i in 1..n { total = total + i }
    total
}
fn adder(k) = n -> n + k
add_x = adder(x)
fn counter() { fn down(n) = if n == 0 { 0 } else { 1 + down(n - 1) }; down }
count = counter()
run = inspect([2, 1; 1, z], r = 3)
e = lazy(run)
x = x + 1
O = 4
"#;

const QUESTIONS: &str = "print(P, Q, s, empty, yes, span, words == \"say \\\"so\\\"\\n\\\\\", d([3]), twice(a), sum_to(4), add_x(1), count(3), run.r, run.det, e.value == e.eager, x, O)";
const ANSWERS: &str = "[a, 1; 2, z] mod 7 [1/2, 1000000000000000000000000000000; größe, -3] 1 + t + O(t^3) zeros(0, 3) mod 5 true 2..5 true 3 2*a 10 x + 1 3 3 2*z - 1 true x + 1 4";

#[test]
fn a_saved_session_comes_back_whole() {
    let folder = tempfile::tempdir().unwrap();
    script_in(folder.path(), &format!("{SESSION}\n:save s.adj\n{QUESTIONS}")).prints(ANSWERS);
    script_in(folder.path(), &format!("z = 5\n:load s.adj\n:save again.adj\n{QUESTIONS}")).prints(ANSWERS);
    script_in(folder.path(), &format!(":load again.adj\n{QUESTIONS}")).prints(ANSWERS);
}

/// The fixtures are never regenerated: each release must open what the first one wrote.
#[test]
fn format_1_still_opens() {
    let fixtures = project("tests/fixtures");
    script_in(&fixtures, &format!(":load session-format-1.adj\n{QUESTIONS}")).prints(ANSWERS);
    for extension in ["adj", "csv", "mtx", "sms", "json", "tex", "gp"] {
        script_in(&fixtures, &format!("read(\"written.{extension}\") == [2, 0, -10^20; 0, 5, 1]"))
            .prints("true");
    }
}

#[test]
fn a_newer_format_is_refused_by_name() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("s.adj"), "# adjsh session, format 2\na = 1").unwrap();
    script_in(folder.path(), ":load s.adj").fails_with("format 2");
}

#[test]
fn a_refused_write_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.csv"), "old").unwrap();
    script_in(folder.path(), "write(\"a.csv\", [1] mod 7)").fails_with("lift");
    script_in(folder.path(), "write(\"a.csv\", [-1/2])").fails_with(".adj");
    script_in(folder.path(), "write(\"a.csv\", [-z])").fails_with(".adj");
    script_in(folder.path(), "write(\"no/a.csv\", [1])").fails_with("no/a.csv");
    assert_eq!(fs::read_to_string(folder.path().join("a.csv")).unwrap(), "old");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::process::Command;

    use super::*;
    use crate::support::{BINARY, feed};

    /// A limit on file size stands in for a full disk if its signal is ignored, and for a kill if not.
    #[test]
    fn a_full_disk_or_a_kill_leaves_the_old_file() {
        for (trap, status) in [("trap '' XFSZ;", Some(1)), ("", None)] {
            for action in ["write(\"a.adj\", A)", ":save a.adj"] {
                let folder = tempfile::tempdir().unwrap();
                fs::write(folder.path().join("a.adj"), "old").unwrap();
                let mut shell = Command::new("sh");
                shell
                    .args(["-c", &format!("{trap} ulimit -c 0; ulimit -f 8; exec \"$0\""), BINARY])
                    .current_dir(folder.path());
                assert_eq!(feed(&mut shell, format!("A = random(200, 200, 0, 99)\n{action}")).status, status);
                assert_eq!(fs::read_to_string(folder.path().join("a.adj")).unwrap(), "old");
            }
        }
    }

    #[test]
    fn links_and_permissions_survive() {
        let folder = tempfile::tempdir().unwrap();
        let (target, link) = (folder.path().join("target.csv"), folder.path().join("link.csv"));
        fs::write(&target, "old").unwrap();
        fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
        symlink("target.csv", &link).unwrap();
        script_in(folder.path(), "write(\"link.csv\", [1, 2])").prints("");
        assert!(link.is_symlink());
        assert_eq!(
            (
                fs::read_to_string(&target).unwrap().as_str(),
                target.metadata().unwrap().permissions().mode() & 0o777
            ),
            ("1,2\n", 0o640)
        );
    }
}
