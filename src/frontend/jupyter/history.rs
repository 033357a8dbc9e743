//! The cells that this kernel has run.

use serde_json::{Value as Json, json};

/// A kernel remembers no earlier one, so there is one session.
const SESSION: u64 = 1;

/// Each cell's code, and the text of its last result.
#[derive(Default)]
pub struct History(Vec<(String, Option<String>)>);

impl History {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn push(&mut self, code: &str, output: Option<String>) {
        self.0.push((code.into(), output));
    }

    pub fn answer(&self, request: &Json) -> Vec<Json> {
        let number = |name: &str| request[name].as_u64().map(|number| number as usize);
        let mut cells: Vec<_> = (1..).zip(&self.0).collect();
        match request["hist_access_type"].as_str() {
            Some("range") => {
                let lines = number("start").unwrap_or(0)
                    ..number("stop").filter(|&stop| stop > 0).unwrap_or(usize::MAX);
                let is_this_session = request["session"]
                    .as_i64()
                    .is_none_or(|session| session == 0 || session == SESSION as i64);
                cells.retain(|(line, _)| is_this_session && lines.contains(line));
            }
            Some("search") => {
                let pattern = wildmatch::WildMatch::new(request["pattern"].as_str().unwrap_or("*"));
                let is_repeated =
                    |line: usize, code: &str| self.0[line..].iter().any(|later| later.0 == code);
                cells.retain(|(line, (code, _))| {
                    pattern.matches(code) && !(request["unique"] == true && is_repeated(*line, code))
                });
            }
            _ => {}
        }
        let entry =
            |&(line, (code, output)): &(usize, &(String, Option<String>))| match request["output"] == true {
                true => json!([SESSION, line, [code, output]]),
                false => json!([SESSION, line, code]),
            };
        cells[cells.len().saturating_sub(number("n").unwrap_or(usize::MAX))..].iter().map(entry).collect()
    }
}
