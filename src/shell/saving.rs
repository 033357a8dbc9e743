//! Scripts on disk, and the one that restores a session.

use std::path::Path;
use std::sync::Arc;

use super::Session;
use super::session::DEFAULT_VARIABLES;
use crate::formats::{disk, encoding};
use crate::syntax::tree::Form;
use crate::syntax::{self, Result, Source, fail, tokens};
use crate::value::notation::Notation;
use crate::value::{Function, Object};

/// The first line of a saved session, before its version.
const HEADER: &str = "# adjsh session, format ";
/// Every later release must open files of this version and below.
const VERSION: u32 = 1;

/// A script and any warning about its encoding.
pub fn open_script(path: &Path) -> Result<(Arc<Source>, Option<String>)> {
    let name = path.display().to_string();
    let bytes = disk::read(path).map_err(|error| error.about(format_args!("cannot read {name}")))?;
    decode_script(&bytes, name, path.parent())
}

pub fn decode_script(
    bytes: &[u8],
    name: String,
    folder: Option<&Path>,
) -> Result<(Arc<Source>, Option<String>)> {
    let decoded = encoding::decode(bytes).map_err(|error| error.about(format_args!("cannot read {name}")))?;
    let version =
        decoded.text.lines().next().and_then(|line| line.strip_prefix(HEADER)?.trim().parse::<u32>().ok());
    if let Some(version) = version.filter(|&version| version > VERSION) {
        fail!("{name} is a session in format {version}, and this adjsh reads up to format {VERSION}"; "open it with a newer adjsh");
    }
    let letters_matter = decoded.guessed && tokens::code(&decoded.text).any(|token| !token.text.is_ascii());
    let warning = letters_matter
        .then(|| format!("warning: {name} is not Unicode, so it is read as Windows-1252; save it as UTF-8"));
    Ok((Arc::new(Source { name, text: decoded.text, folder: folder.map(Path::to_owned) }), warning))
}

/// A script that restores every variable and function.
pub fn script(session: &Session) -> Result<String> {
    let (mut globals, mut declared) = session.sorted_globals();
    globals.retain(|(name, value)| tokens::is_name(name) && !matches!(value, Object::Nothing));
    // Each line may use builtins, such as `O`, that a later line hides.
    globals.sort_by_key(|(_, value)| match value {
        Object::Function(Function::Builtin(_)) => 0,
        Object::Function(Function::Closure(closure)) if closure.captured.is_empty() => 3,
        Object::Function(_) => 2,
        _ => 1,
    });
    let unassigned = DEFAULT_VARIABLES.into_iter().filter(|name| !session.globals.contains_key(*name));
    let notation = Notation::plain().with_bound_names(unassigned.clone().chain(declared.iter().copied()));
    let line = |&(name, value): &(&str, &Object)| match value {
        Object::Function(Function::Closure(closure))
            if closure.captured.is_empty() && closure.own_name.is_none() =>
        {
            let body = match closure.definition.body.form {
                Form::Block(_) => closure.body().into(),
                _ => tokens::on_one_line(closure.body()),
            };
            format!(
                "fn {name}{} {}{body}\n",
                closure.parameters(),
                if matches!(closure.definition.body.form, Form::Block(_)) && body.starts_with('{') {
                    ""
                } else {
                    "= "
                }
            )
        }
        _ => format!("{name} = {}\n", notation.object(value)),
    };
    let lines: String = globals.iter().map(line).collect();
    declared.extend(unassigned.filter(|name| notation.has_used(name)));
    let declaration =
        if declared.is_empty() { String::new() } else { format!("var {}\n", declared.join(", ")) };
    let script = format!("{HEADER}{VERSION}\n{declaration}{lines}");

    // A file that could not be opened must never replace one that could.
    if globals.iter().any(|(_, value)| matches!(value, Object::Function(_))) {
        syntax::parse(&Source::new("", script.as_str()))
            .map_err(|error| error.about("a function cannot be saved"))?;
    }
    Ok(script)
}
