//! The `adjsh` command: its arguments, scripts, and exit status.

use std::io::{IsTerminal, stdin, stdout};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::Parser;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::console::Console;
use super::heap::Heap;
#[cfg(feature = "jupyter")]
use super::jupyter::{self, Place};
use super::repl;
use crate::control::{Control, memory};
use crate::engine::Method;
use crate::formats::disk;
use crate::render::Format;
use crate::shell::{Host, Session, StandardInput, saving};
use crate::syntax::{Diagnostic, Ending, Result, Source};
use crate::word::Isa;

const BAD_USAGE: u8 = 2;
const INTERRUPTED: u8 = 130;

const EXAMPLES: &str = "\
Examples:
  adjsh                                          start the REPL; :help shows the way
  adjsh -e 'inv([3, 3; 2, 5] mod 26)'            run some code
  adjsh -e 'n = 3' script.adj                    set a variable, and run a script
  adjsh -e 'det(read(\"A.mtx\"))' --format json    read a matrix from a file

Exit status: 0; 1 for an error in the script; 2 for bad usage; 130 when interrupted.";

/// An exact linear algebra shell over Z, Q, Z/m and polynomials
#[derive(Parser)]
#[command(name = "adjsh", version, after_help = EXAMPLES)]
struct Arguments {
    /// A script to run. Without one, starts the REPL, or runs standard input if that is no terminal
    #[arg(value_name = "FILE")]
    script: Option<PathBuf>,

    /// Run CODE, before FILE if there is one
    #[arg(short = 'e', long = "eval", value_name = "CODE", allow_hyphen_values = true)]
    code: Vec<String>,

    /// Stay in the REPL after the script
    #[arg(short, long)]
    interactive: bool,

    /// How to print results [default: pretty on a terminal, else plain]
    #[arg(long, value_parser = PossibleValuesParser::new(Format::ALL.map(Format::name)).try_map(|name| Format::named(&name).ok_or("unknown format")))]
    format: Option<Format>,

    /// The default method of det, adj, inv and charpoly
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = PossibleValuesParser::new(Method::ALL.map(Method::name)).try_map(|name| name.parse::<Method>()))]
    method: Method,

    /// How many threads to use [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<std::num::NonZeroUsize>,

    /// The memory budget, such as 512M or 8G [default: half of what is available]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    max_memory: Option<u64>,

    /// Register the Jupyter kernel
    #[cfg(feature = "jupyter")]
    #[arg(long, conflicts_with_all = ["script", "code", "interactive", "kernel"])]
    install_kernel: bool,

    /// Register it in the active Python environment, not for the user
    #[cfg(feature = "jupyter")]
    #[arg(long, requires = "install_kernel", conflicts_with = "prefix")]
    sys_prefix: bool,

    /// Register it in FOLDER/share/jupyter
    #[cfg(feature = "jupyter")]
    #[arg(long, value_name = "FOLDER", requires = "install_kernel")]
    prefix: Option<PathBuf>,

    /// Serve a Jupyter connection file
    #[cfg(feature = "jupyter")]
    #[arg(long, value_name = "FILE", conflicts_with_all = ["code", "interactive"])]
    kernel: Option<PathBuf>,
}

/// Units are powers of 1024, however they are spelt.
fn parse_size(text: &str) -> Result<u64, &'static str> {
    let (number, unit) = text.split_at(text.find(|c: char| c.is_alphabetic()).unwrap_or(text.len()));
    let unit = unit.to_lowercase();
    let power = ["", "k", "m", "g", "t"]
        .iter()
        .position(|prefix| matches!(unit.strip_prefix(prefix), Some("" | "b" | "ib")));
    let bytes = number
        .trim()
        .parse::<f64>()
        .ok()
        .zip(power)
        .map(|(number, power)| number * 1024f64.powi(power as i32));
    bytes.filter(|&bytes| bytes >= 1.0).map(|bytes| bytes as u64).ok_or("expected a size such as 512M or 8G")
}

/// The whole of the binary, whose allocator must be [`Heap`].
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut console = Console::default();
    let usage = |console: &mut Console, error: Diagnostic| {
        console.report(&error);
        ExitCode::from(BAD_USAGE)
    };
    if let Err(complaint) = Isa::forced() {
        return usage(&mut console, Diagnostic::new(complaint));
    }
    let mut control =
        Control::new().with_heap_meter(Heap::in_use).with_threads(arguments.threads.map_or(0, usize::from));
    if let Some(bytes) = arguments.max_memory {
        // A budget beyond what the system grants would end in a kill, not a refusal.
        control = control.with_memory_limit(bytes.min(memory::highest_limit()));
    }
    Heap::retain(arguments.max_memory.unwrap_or(u64::MAX).min(memory::available()) / 32);
    let mut session = Session::new().with_control(control);
    session.method = arguments.method;

    #[cfg(feature = "jupyter")]
    if arguments.install_kernel || arguments.kernel.is_some() {
        session.format = arguments.format.unwrap_or(Format::Pretty);
        let outcome = match (arguments.kernel, arguments.prefix) {
            (Some(file), _) => jupyter::serve(&file, session),
            (None, Some(prefix)) => jupyter::install(Place::Prefix(prefix)),
            (None, None) => jupyter::install(if arguments.sys_prefix { Place::Python } else { Place::User }),
        };
        return status(&mut console, outcome);
    }

    session.format =
        arguments.format.unwrap_or(if stdout().is_terminal() { Format::Pretty } else { Format::Plain });
    let scripts = match session.control().run(|| scripts(&arguments)).unwrap_or_else(|halt| Err(halt.into()))
    {
        Ok(scripts) => scripts,
        Err(error) => return usage(&mut console, error),
    };
    let stays = arguments.interactive || scripts.is_empty();
    let is_piped =
        arguments.script.as_ref().map_or(arguments.code.is_empty(), |path| path.as_os_str() == "-");
    session.input = if is_piped || stays { StandardInput::Code } else { StandardInput::Unread };
    catch_interrupts(session.control().clone(), stays);
    match run_scripts(scripts, &mut session, &mut console) {
        Err(error) if stays && error.ending() != Ending::Quit => console.report(&error),
        Ok(()) if stays => {}
        outcome => return status(&mut console, outcome),
    }
    let outcome = repl::run(session, &mut console);
    status(&mut console, outcome)
}

/// Code, and a warning about it.
type Script = (Arc<Source>, Option<String>);

/// What to run before any REPL, in order.
fn scripts(arguments: &Arguments) -> Result<Vec<Script>> {
    let from_input = || saving::decode_script(&disk::read_stream(|| Ok(stdin()))?, "stdin".into(), None);
    let mut scripts = Vec::new();
    if !arguments.code.is_empty() {
        scripts.push((Source::new("-e", arguments.code.join("\n")), None));
    }
    match &arguments.script {
        Some(path) if path.as_os_str() == "-" => scripts.push(from_input()?),
        Some(path) => scripts.push(saving::open_script(path)?),
        None if !scripts.is_empty() || arguments.interactive || stdin().is_terminal() => {}
        None => scripts.push(from_input()?),
    }
    Ok(scripts)
}

fn run_scripts(scripts: Vec<Script>, session: &mut Session, console: &mut Console) -> Result<()> {
    for (source, warning) in scripts {
        if let Some(warning) = warning {
            console.remark(&warning);
        }
        console.run(session, &source)?;
    }
    Ok(())
}

/// A script that cannot answer a first Ctrl-C, being blocked on its output, is ended by a second.
fn catch_interrupts(control: Control, has_variables_to_keep: bool) {
    let was_asked = AtomicBool::new(false);
    // If no handler can be set, Ctrl-C ends the process as it does any other.
    let _ = ctrlc::set_handler(move || {
        control.interrupt();
        if was_asked.swap(true, Ordering::Relaxed) && !has_variables_to_keep {
            std::process::exit(INTERRUPTED.into());
        }
    });
}

fn status(console: &mut Console, outcome: Result<()>) -> ExitCode {
    match outcome.inspect_err(|error| console.report(error)).map_err(|error| error.ending()) {
        Ok(()) | Err(Ending::Quit) => ExitCode::SUCCESS,
        Err(Ending::Interrupted) => ExitCode::from(INTERRUPTED),
        Err(Ending::Error) => ExitCode::FAILURE,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_the_usual_units() {
        assert_eq!(
            ["4096", "2k", "512M", "1.5GiB", "1 TB"].map(parse_size),
            [4096, 2048, 512 << 20, 3 << 29, 1 << 40].map(Ok)
        );
        assert!(["", "G", "-1G", "0", "5 apples"].map(parse_size).iter().all(Result::is_err));
    }
}
