//! Runs what the documents show, and the transcripts and examples.
//!
//! In an `adjsh` block, `> ` starts an input, `. ` continues it, and the rest is its output, errors included. A
//! file's blocks share one session. In a `console` block, `$ ` starts a shell command. An input that is shown
//! without output need only succeed. `UPDATE_DOCS=1` writes the actual outputs into the files.

use std::fs;
use std::io::Read;
use std::path::Path;
use std::process::Command;

use crate::support::{BINARY, adjsh, feed, files, project};

const SEPARATOR: &str = "§§§";

/// An input, and the lines of the file that hold its output.
struct Entry {
    input: String,
    output: std::ops::Range<usize>,
}

fn entries(lines: &[&str], language: &str, prompt: &str) -> Vec<Entry> {
    let (mut entries, mut setting): (Vec<Entry>, _) = (Vec::new(), None);
    for (i, line) in lines.iter().enumerate() {
        match (line.strip_prefix("```"), &setting, entries.last_mut()) {
            (Some(info), ..) => {
                setting = info
                    .strip_prefix(language)
                    .map(|format| if format.is_empty() { " plain" } else { format })
            }
            (None, Some(format), _) if line.starts_with(prompt) => {
                let opens_block = lines[i - 1].starts_with("```") && language == "adjsh";
                let prefix = if opens_block { format!(":format{format}\n") } else { String::new() };
                entries.push(Entry { input: prefix + &line[prompt.len()..], output: i + 1..i + 1 });
            }
            (None, Some(_), Some(entry)) if line.starts_with(". ") && entry.output.is_empty() => {
                *entry = Entry { input: format!("{}\n{}", entry.input, &line[2..]), output: i + 1..i + 1 };
            }
            (None, Some(_), Some(entry)) => entry.output.end = i + 1,
            _ => {}
        }
    }
    entries
}

/// Standard output and standard error in the order that they were written.
fn interleaved(mut command: Command, input: &str, folder: &Path) -> String {
    fs::write(folder.join(".input"), input).unwrap();
    let (mut reader, writer) = std::io::pipe().unwrap();
    command.current_dir(folder).stdin(fs::File::open(folder.join(".input")).unwrap());
    let mut child = command.stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap();
    drop(command);
    let mut output = String::new();
    reader.read_to_string(&mut output).unwrap();
    child.wait().unwrap();
    output
}

fn in_one_session(entries: &[Entry], folder: &Path) -> Vec<String> {
    let input: String =
        entries.iter().map(|entry| format!("{}\nprint(\"{SEPARATOR}\")\n", entry.input)).collect();
    let mut command = adjsh();
    command.args(["--interactive", "--max-memory", "1G"]);
    let output = interleaved(command, &input, folder);
    let mut outputs = vec![String::new()];
    for line in output.lines() {
        if line.contains(SEPARATOR) {
            outputs.push(String::new())
        } else {
            *outputs.last_mut().unwrap() += &format!("{line}\n")
        }
    }
    assert_eq!(outputs.len(), entries.len() + 1, "{output}");
    outputs
}

fn in_a_shell(entry: &Entry, folder: &Path) -> String {
    let line = entry
        .input
        .replace("cargo run --release --", "adjsh")
        .replace("examples/", &format!("{}/", project("examples").display()));
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &format!("adjsh() {{ \"$ADJSH\" \"$@\"; }}; {line} || echo error: status $?")])
        .env("ADJSH", BINARY)
        .env("JUPYTER_DATA_DIR", folder);
    interleaved(shell, "", folder)
}

/// Returns how many inputs were run.
fn check(path: &Path) -> usize {
    let (text, folder) = (fs::read_to_string(path).unwrap(), tempfile::tempdir().unwrap());
    let lines: Vec<_> = text.lines().collect();
    let (inputs, commands) = (
        entries(&lines, "adjsh", "> "),
        if cfg!(unix) { entries(&lines, "console", "$ ") } else { Vec::new() },
    );
    let mut results: Vec<_> = inputs.iter().zip(in_one_session(&inputs, folder.path())).collect();
    results.extend(commands.iter().map(|entry| (entry, in_a_shell(entry, folder.path()))));
    results.sort_by_key(|(entry, _)| std::cmp::Reverse(entry.output.start));

    let updates = std::env::var_os("UPDATE_DOCS").is_some() && !path.ends_with("functions.md");
    let mut updated = lines.clone();
    for (entry, actual) in &results {
        let (expected, place) =
            (lines[entry.output.clone()].join("\n"), format!("{}:{}", path.display(), entry.output.start));
        match expected.is_empty() {
            _ if updates && !entry.input.contains("--install-kernel") => {
                drop(updated.splice(entry.output.clone(), actual.lines()))
            }
            true => assert!(!actual.lines().any(|line| line.starts_with("error")), "{place}\n{actual}"),
            false => {
                assert!(actual.trim_end() == expected.trim_end(), "{place}\n{actual}\nexpected\n{expected}")
            }
        }
    }
    if updates {
        fs::write(path, updated.join("\n") + "\n").unwrap();
    }
    results.len()
}

#[test]
fn the_documents_show_what_happens() {
    let pages = files(&project("docs"), "md").into_iter().chain([project("README.md")]);
    assert!(pages.map(|page| check(&page)).sum::<usize>() > 100);
}

#[test]
fn the_transcripts_still_hold() {
    for path in files(&project("tests/transcripts"), "md") {
        assert!(check(&path) > 0);
    }
}

/// Each example asserts its own results.
#[test]
fn the_example_scripts_run() {
    let scripts = files(&project("examples"), "adj");
    assert!(scripts.len() >= 6);
    for path in scripts {
        let outcome = feed(adjsh().arg(&path), "");
        assert!(outcome.status == Some(0) && outcome.err.is_empty(), "{}: {}", path.display(), outcome.err);
        assert!(fs::read_to_string(path).unwrap().contains("assert("));
    }
}

#[test]
fn every_report_fits_a_terminal() {
    for ring in ["", " mod 26", " + z * identity(N)"] {
        for n in ["1", "3", "9"] {
            let setup = format!("run = inspect(random(N, N, -9, 9){ring})").replace('N', n);
            for (view, most_lines) in [
                ("run", 24),
                ("run.check", 24),
                ("lazy(run)", 45),
                ("run.cost", 26),
                ("run.dB", 32),
                ("run.h", 40),
            ] {
                let shown = feed(adjsh().args(["--format", "pretty"]), format!("{setup}\n{view}")).out;
                let widest = shown.lines().map(|line| line.chars().count()).max().unwrap();
                assert!(widest <= 80 && shown.lines().count() <= most_lines, "{setup}\n{shown}");
            }
        }
    }
}
