//! Standard output and standard error, with colours and a progress bar where they are terminals.

use std::io::{self, ErrorKind, IsTerminal, Write, stderr, stdout};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::watch::{PATIENCE, watched};
use crate::control::{Progress, lock, poll};
use crate::render::{Format, Output, Terminal};
use crate::shell::{Host, Session};
use crate::syntax::{Diagnostic, Ending, Result, Source};

/// Bytes written between two polls, so that a flood of digits can be stopped.
const CHUNK: usize = 1 << 14;

#[derive(Default)]
pub struct Console {
    bar: Arc<Mutex<Bar>>,
}

/// A line of progress on standard error. A crate's bar would fill the line with spaces, so that the terminal's
/// echo of Ctrl-C wraps, and the bar is left behind.
#[derive(Default)]
struct Bar {
    is_shown: bool,
    /// The time at which output was last seen. A loop that prints shows its own progress.
    quiet_since: Duration,
    saw_output: bool,
}

impl Bar {
    const CELLS: u64 = 20;

    fn tick(&mut self, elapsed: Duration, progress: Option<Progress>) {
        if std::mem::take(&mut self.saw_output) {
            self.quiet_since = elapsed;
        }
        if elapsed < self.quiet_since + PATIENCE {
            return;
        }
        let state = progress.map_or("working".into(), |progress| {
            let cells = (0..Self::CELLS)
                .map(|cell| if 100 * cell < Self::CELLS * progress.percent() { '█' } else { '░' });
            format!("{} {} {}%", progress.step, cells.collect::<String>(), progress.percent())
        });
        let line = format!("{state}, {} s; Ctrl-C stops", elapsed.as_secs());
        Self::draw(&line.chars().take(terminal(&stderr()).width - 4).collect::<String>());
        self.is_shown = true;
    }

    fn clear(&mut self) {
        self.saw_output = true;
        if std::mem::take(&mut self.is_shown) {
            Self::draw("");
        }
    }

    fn draw(line: &str) {
        let _ = stderr().write_all(format!("\r{line}\x1b[K").as_bytes());
    }
}

pub fn terminal(stream: &impl IsTerminal) -> Terminal {
    let is_set = |name| std::env::var_os(name).filter(|value| !value.is_empty());
    let colour = stream.is_terminal()
        && is_set("NO_COLOR").is_none()
        && is_set("TERM").is_none_or(|term| term != "dumb");
    /// The input, the brackets, the gap, two lines of notes, and the next prompt.
    const LINES_AROUND_A_MATRIX: usize = 7;
    let size = if stream.is_terminal() { terminal_size::terminal_size() } else { None };
    let Some((width, height)) = size else { return Terminal { colour, ..Terminal::PLAIN } };
    let most_rows = usize::from(height.0).saturating_sub(LINES_AROUND_A_MATRIX).clamp(4, 60);
    Terminal { width: usize::from(width.0).max(24), most_rows, colour }
}

impl Console {
    pub fn run(&mut self, session: &mut Session, source: &Arc<Source>) -> Result<()> {
        if !stderr().is_terminal() || std::env::var_os("TERM").is_some_and(|term| term == "dumb") {
            return session.execute(source, self).map(drop);
        }
        let (bar, control) = (Arc::clone(&self.bar), session.control().clone());
        let outcome =
            watched(|elapsed| lock(&bar).tick(elapsed, control.progress()), || session.execute(source, self));
        let mut bar = lock(&bar);
        bar.clear();
        *bar = Bar::default();
        outcome.map(drop)
    }

    pub fn report(&mut self, error: &Diagnostic) {
        let Terminal { width, colour, .. } = terminal(&stderr());
        match error.ending() {
            Ending::Quit => {}
            // The terminal has echoed ^C at the start of the line.
            Ending::Interrupted => {
                self.write_error(&format!("{}interrupted", if stderr().is_terminal() { "\r" } else { "" }))
            }
            Ending::Error => self.write_error(&error.render(colour, width)),
        }
    }

    fn write_error(&mut self, text: &str) {
        let mut bar = lock(&self.bar);
        bar.clear();
        let text = if stderr().is_terminal() { &terminal(&stderr()).folded(text) } else { text };
        // There is nowhere left to report a failure to.
        let _ = writeln!(stderr(), "{text}");
    }
}

impl Host for Console {
    fn output(&mut self, output: Output, format: Format) -> Result<()> {
        let text = output
            .text(format, if format == Format::Pretty { terminal(&stdout()) } else { Terminal::PLAIN })
            + "\n";
        let mut bar = lock(&self.bar);
        bar.clear();
        let write = |(i, chunk): (usize, &[u8])| -> io::Result<()> {
            if i > 0 {
                poll();
            }
            stdout().write_all(chunk)
        };
        text.as_bytes().chunks(CHUNK).enumerate().try_for_each(write).map_err(|error| match error.kind() {
            ErrorKind::BrokenPipe => Diagnostic::quit(),
            _ => Diagnostic::new(format!("cannot write the output: {error}")),
        })
    }

    fn remark(&mut self, text: &str) {
        let terminal = terminal(&stderr());
        self.write_error(
            &text
                .strip_prefix("warning")
                .map_or_else(|| terminal.dim(text), |rest| terminal.paint(33, "warning") + rest),
        );
    }
}
