//! Running the binary, and seeded property tests.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use proptest::test_runner::{Config, RngSeed};

pub const BINARY: &str = env!("CARGO_BIN_EXE_adjsh");

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The files in a folder of the project, at any depth, with an extension.
pub fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let within = |path: PathBuf| if path.is_dir() { files(&path, extension) } else { vec![path] };
    paths
        .into_iter()
        .flat_map(within)
        .filter(|path| path.extension().is_some_and(|own| own == extension))
        .collect()
}

#[derive(Debug)]
pub struct Outcome {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Outcome {
    #[track_caller]
    pub fn prints(&self, expected: &str) {
        assert_eq!((self.status, self.out.trim_end()), (Some(0), expected), "{}", self.err);
    }

    #[track_caller]
    pub fn fails_with(&self, words: &str) {
        assert!(self.status == Some(1) && self.err.contains(words), "expected {words:?} in {self:?}");
    }
}

pub fn adjsh() -> Command {
    Command::new(BINARY)
}

pub fn feed(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A run that takes its code from elsewhere may have ended already.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Outcome { status: output.status.code(), out, err }
}

pub fn script(code: &str) -> Outcome {
    feed(&mut adjsh(), code)
}

pub fn script_in(folder: &Path, code: &str) -> Outcome {
    feed(adjsh().current_dir(folder), code)
}

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` turn a quick test into a long search.
pub fn seeded(cases: u32) -> Config {
    let config =
        Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    proptest::test_runner::contextualize_config(config)
}
