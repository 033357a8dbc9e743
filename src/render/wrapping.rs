//! Breaking lines between words.

use unicode_width::UnicodeWidthStr;

/// The text without the escapes that colour it.
fn unpainted(text: &str) -> String {
    let mut parts = text.split('\x1b');
    let first = parts.next().into_iter();
    first.chain(parts.map(|part| part.split_once('m').map_or(part, |(_, rest)| rest))).collect()
}

/// Fills lines with `pieces`, which are joined by a space. Lines after the first are indented, and the first
/// is taken to start there too.
fn fill<'a>(pieces: impl Iterator<Item = &'a str>, width: usize, indent: usize) -> String {
    let (mut text, mut column) = (String::new(), indent);
    for (i, piece) in pieces.enumerate() {
        if i > 0 && column + 1 + unpainted(piece).width() > width {
            text += &format!("\n{:indent$}", "");
            column = indent;
        } else if i > 0 {
            text.push(' ');
            column += 1;
        }
        text += piece;
        column += unpainted(piece).width();
    }
    text
}

pub fn wrap(prose: &str, width: usize) -> String {
    prose.lines().map(|line| fill(line.split(' '), width, 0)).collect::<Vec<_>>().join("\n")
}

/// Breaks lines only before the sign of a term.
pub fn wrap_terms(text: &str, width: usize, indent: usize) -> String {
    let marked = text.replace(" + ", "\n+ ").replace(" - ", "\n- ");
    fill(marked.split('\n'), width, indent)
}

/// Wraps each line that is too wide, and indents the rest of it. Matrices, and the source that an error quotes, keep their
/// columns.
pub fn folded(text: &str, width: usize) -> String {
    const HANGING: usize = 2;
    let fold = |line: &str| {
        let visible = unpainted(line);
        let is_aligned = visible
            .trim_start_matches(|c: char| c == ' ' || c.is_ascii_digit())
            .starts_with(['|', '│', '┌', '└']);
        if visible.width() <= width || is_aligned {
            return line.to_owned();
        }
        let (words, indent) = (line.trim_start_matches(' '), visible.len() - visible.trim_start().len());
        let own_indent = &line[..line.len() - words.len()];
        let pieces = words.split(' ').filter(|word| !word.is_empty());
        own_indent.to_owned() + &fill(pieces, width, (indent + HANGING).min(width / 2))
    };
    text.split('\n').map(fold).collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_long_prose_is_folded_and_colours_take_no_room() {
        let error = "\x1b[1merror\x1b[0m: one two three\n1 | a long line of source\n  = help: four five six";
        assert_eq!(
            folded(error, 16),
            "\x1b[1merror\x1b[0m: one two\n  three\n1 | a long line of source\n  = help: four\n    five six"
        );
    }
}
