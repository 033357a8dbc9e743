//! The interactive loop.

mod editor;
mod highlight;
mod pasted;

use std::io::{IsTerminal, stdin, stdout};
use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};

use super::console::{Console, terminal};
use crate::render::Terminal;
use crate::shell::{Host, Session, is_command};
use crate::syntax::{Diagnostic, Ending, Result, Source, is_unfinished};
use editor::Assistant;

const PROMPT: &str = "> ";
const CONTINUED: &str = ". ";
/// A key that comes later than this after Esc is a key of its own, not the rest of a sequence.
const ESCAPE_MILLISECONDS: u16 = 100;
const HISTORY_LENGTH: usize = 2000;
/// A pasted matrix of more bytes than this would only slow down every later start.
const LONGEST_REMEMBERED: usize = 1 << 16;

fn history_file() -> Option<PathBuf> {
    let folder = dirs::data_dir()?.join("adjsh");
    std::fs::create_dir_all(&folder).ok().map(|()| folder.join("history"))
}

pub fn run(session: Session, console: &mut Console) -> Result<()> {
    let broken = |error: ReadlineError| Diagnostic::new(format!("cannot use the terminal: {error}"));
    let screen = terminal(&stdout());
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .keyseq_timeout(Some(ESCAPE_MILLISECONDS))
        .completion_show_all_if_ambiguous(true)
        .color_mode(if screen.colour { ColorMode::Enabled } else { ColorMode::Disabled })
        .max_history_size(HISTORY_LENGTH)
        .map_err(broken)?;
    let mut editor = Editor::<Assistant, FileHistory>::with_config(config.build()).map_err(broken)?;
    editor.set_helper(Some(Assistant::new(session, screen)));

    // The REPL works without its history, so a folder that cannot be written is no error.
    let history = stdin().is_terminal().then(history_file).flatten();
    history.as_ref().map(|path| editor.load_history(path));
    if stdin().is_terminal() {
        console.remark(&format!(
            "adjsh {}, exact linear algebra. :help shows the way, and Ctrl-D leaves.",
            env!("CARGO_PKG_VERSION")
        ));
    }
    loop {
        let inputs = match read(&mut editor, screen) {
            Ok(inputs) => inputs,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                console.report(&Diagnostic::new("the input is not UTF-8"));
                continue;
            }
            Err(ReadlineError::Eof) => return Ok(()),
            Err(error) => return Err(broken(error)),
        };
        for input in inputs {
            if input.len() <= LONGEST_REMEMBERED
                && editor.add_history_entry(input.trim_end()).unwrap_or(false)
            {
                history.as_ref().map(|path| editor.append_history(path));
            }
            let session = &mut editor.helper_mut().expect("set above").session;
            session.control().resume();
            match console.run(session, &Source::new("input", input)) {
                Err(error) if error.ending() == Ending::Quit => return Ok(()),
                Err(error) => console.report(&error),
                Ok(()) => {}
            }
        }
    }
}

/// One input, of as many lines as it takes. A command cuts it short, and then follows it.
fn read(editor: &mut Editor<Assistant, FileHistory>, screen: Terminal) -> rustyline::Result<Vec<String>> {
    let mut line = |prompt: &str| editor.readline(&(prompt, screen.paint(36, prompt)));
    let first = line(PROMPT)?;
    let from_manual = pasted::without_prompts(&first);
    let has_prompts = from_manual.is_some();
    let mut input = from_manual.or_else(|| pasted::as_matrix(&first)).unwrap_or(first);
    while is_unfinished(&input) {
        let next = match line(CONTINUED) {
            Err(ReadlineError::Eof) => break,
            next => next?,
        };
        if is_command(&next) {
            return Ok(vec![input, next]);
        }
        input += "\n";
        input += next.strip_prefix(CONTINUED).filter(|_| has_prompts).unwrap_or(&next);
    }
    Ok(vec![pasted::as_matrix(&input).unwrap_or(input)])
}
