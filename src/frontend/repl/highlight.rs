//! Colours for a line as it is typed.

use crate::render::Terminal;
use crate::shell::Session;
use crate::syntax::tokens::{self, Kind, Token};

/// The starts of the bracket at or just before the cursor, and of its partner.
fn matching_brackets(tokens: &[Token<'_>], cursor: usize) -> Option<[usize; 2]> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for token in tokens {
        match token.kind {
            Kind::Open => open.push(token.start),
            Kind::Close => pairs.extend(open.pop().map(|opening| [opening, token.start])),
            _ => {}
        }
    }
    [cursor, cursor.wrapping_sub(1)]
        .iter()
        .find_map(|at| pairs.iter().find(|pair| pair.contains(at)).copied())
}

pub fn highlight(line: &str, cursor: Option<usize>, session: &Session, screen: Terminal) -> String {
    let tokens: Vec<_> = tokens::scan(line).collect();
    let marked = cursor.and_then(|cursor| matching_brackets(&tokens, cursor));
    let (mut coloured, mut done) = (String::new(), 0);
    for token in tokens {
        let style = match token.kind {
            _ if marked.is_some_and(|pair| pair.contains(&token.start)) => 7,
            Kind::Comment => 2,
            Kind::String | Kind::UnclosedString => 32,
            Kind::Number => 33,
            Kind::Name if session.is_function(token.text) => 34,
            Kind::Keyword => 35,
            Kind::Command => 36,
            _ => continue,
        };
        coloured += &line[done..token.start];
        coloured += &screen.paint(style, token.text);
        done = token.span().end;
    }
    coloured + &line[done..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_tokens_and_the_bracket_pair_at_the_cursor() {
        let coloured = highlight(
            "det([a], \")\")",
            Some(13),
            &Session::new(),
            Terminal { colour: true, ..Terminal::PLAIN },
        );
        assert_eq!(coloured, "\x1b[34mdet\x1b[0m\x1b[7m(\x1b[0m[a], \x1b[32m\")\"\x1b[0m\x1b[7m)\x1b[0m");
    }
}
