//! Text that was copied from the manual, a spreadsheet or Sage, as code.

use crate::syntax::tokens::is_name;

/// The manual's inputs without their prompts, and without the outputs between them; `None` unless it starts with one.
pub fn without_prompts(text: &str) -> Option<String> {
    text.trim_start().strip_prefix("> ")?;
    let inputs =
        text.trim_start().lines().filter_map(|line| line.strip_prefix("> ").or(line.strip_prefix(". ")));
    Some(inputs.collect::<Vec<_>>().join("\n"))
}

/// How many numbers a line has, if it is nothing but several, perhaps in square brackets.
fn numbers_in(line: &str) -> Option<usize> {
    let inner = line.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let is_number = |word: &str| {
        let digits = word.strip_prefix('-').unwrap_or(word);
        digits.starts_with(|c: char| c.is_ascii_digit())
            && digits.chars().all(|c| c.is_ascii_digit() || c == '/' || c == '.')
    };
    let words: Vec<_> = inner.unwrap_or(line).split_whitespace().collect();
    // Without brackets or a tab, `1 -2` is a difference.
    let is_row =
        inner.is_some() || line.contains('\t') || words.iter().skip(1).any(|word| !word.starts_with('-'));
    (is_row && words.len() > 1 && words.iter().all(|word| is_number(word))).then_some(words.len())
}

/// Lines of equally many numbers as one matrix, perhaps after `name =`.
pub fn as_matrix(text: &str) -> Option<String> {
    let (lead, block) = match text.split_once('=') {
        Some((name, block)) if is_name(name.trim()) => (&text[..=name.len()], block),
        _ => ("", text),
    };
    let lines: Vec<_> = block.trim().lines().collect();
    let width = numbers_in(lines.first()?)?;
    if lines.len() < 2 || lines.iter().any(|line| numbers_in(line) != Some(width)) {
        return None;
    }
    let row =
        |line: &&str| line.trim().trim_matches(['[', ']']).split_whitespace().collect::<Vec<_>>().join(", ");
    Some(format!("{lead} [{}]", lines.iter().map(row).collect::<Vec<_>>().join("; ")).trim_start().into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manuals_lines_lose_their_prompts_and_outputs() {
        assert_eq!(without_prompts("> A = [1 2\n.  3 4]\n> det(A)\n-2").unwrap(), "A = [1 2\n 3 4]\ndet(A)");
        assert_eq!(without_prompts("(1\n> 2)"), None);
    }

    #[test]
    fn only_rows_of_numbers_become_a_matrix() {
        assert_eq!(as_matrix("1\t-2\n3/4\t0.5\n").unwrap(), "[1, -2; 3/4, 0.5]");
        assert_eq!(as_matrix("A = [ 1 -2]\n[ 3  4]").unwrap(), "A = [1, -2; 3, 4]");
        for code in ["1\n2", "1 -2\n3 -4", "[1, 2]\n[3, 4]", "[1 2]", "1 2\n3 4 5", "a == 1 2\n3 4"] {
            assert_eq!(as_matrix(code), None, "{code}");
        }
    }
}
