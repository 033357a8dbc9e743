//! What a report or help page says, apart from how it is drawn.

#[derive(Clone)]
pub struct Document(pub Vec<Block>);

/// In prose, backticks mark code.
#[derive(Clone)]
pub enum Block {
    Title(String),
    Prose(String),
    /// Where to look next.
    Hint(String),
    /// Lines to show as they are.
    Code(String),
    /// A formula on a line of its own.
    Formula(Cell),
    /// The same where its text is laid out already.
    Display(Cell),
    /// With an empty header, there is none.
    Table {
        header: Vec<String>,
        rows: Vec<Vec<Cell>>,
    },
    Bars(Bars),
    Strip(Strip),
    Growth(Growth),
}

/// Text, and the formula that stands for it where mathematics can be typeset.
#[derive(Clone)]
pub struct Cell {
    pub text: String,
    pub formula: Option<String>,
}

impl Cell {
    pub fn typeset(text: impl Into<String>, formula: impl Into<String>) -> Self {
        Self { text: text.into(), formula: Some(formula.into()) }
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self { text, formula: None }
    }
}

impl Block {
    pub fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        Self::of_cells(header, rows.into_iter().map(|row| row.into_iter().map(Cell::from).collect()))
    }

    pub fn of_cells(header: &[&str], rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        Self::Table {
            header: header.iter().map(|&title| title.into()).collect(),
            rows: rows.into_iter().collect(),
        }
    }
}

/// Whether a column holds only counts, which are set flush right.
pub fn is_numeric(rows: &[Vec<Cell>], column: usize) -> bool {
    let is_count = |cell: &Cell| cell.text.bytes().all(|byte| byte.is_ascii_digit() || byte == b',');
    rows.iter().all(|row| row[column].formula.is_none() && is_count(&row[column]))
}

/// Bar charts side by side, with a row for each label.
#[derive(Clone)]
pub struct Bars {
    pub labels: Vec<String>,
    pub panels: Vec<(&'static str, Vec<u64>)>,
}

/// The coefficients of a series in a row. The last `kept` stay, and the others collapse.
#[derive(Clone)]
pub struct Strip {
    pub variable: &'static str,
    /// What to write in each cell, and what that is.
    pub cells: Vec<String>,
    pub caption: &'static str,
    pub kept: usize,
    /// The names of the collapsed sum and of the part that stays.
    pub names: [&'static str; 2],
}

impl Strip {
    pub fn cut(&self) -> usize {
        self.cells.len() - self.kept
    }

    /// What happens to the collapsed part, and to the kept one.
    pub fn legends(&self) -> [String; 2] {
        let powers = |range: std::ops::Range<usize>, verb: &str| match range.len() {
            0 => format!("nothing {verb}s"),
            1 => format!("{}^{} {verb}s", self.variable, range.start),
            _ => format!("{0}^{1} to {0}^{2} {verb}", self.variable, range.start, range.end - 1),
        };
        [
            format!("{}: summed at once, into {}", powers(0..self.cut(), "collapse"), self.names[0]),
            format!(
                "{}: kept as a polynomial, {}",
                powers(self.cut()..self.cells.len(), "stay"),
                self.names[1]
            ),
        ]
    }
}

/// Counts at rising orders, on logarithmic scales.
#[derive(Clone)]
pub struct Growth {
    pub orders: Vec<usize>,
    pub lines: Vec<(&'static str, Vec<u64>)>,
}

impl Growth {
    /// The exponent between the last two orders, as `n^3.7`.
    pub fn slope(&self, counts: &[u64]) -> String {
        match (&self.orders[..], counts) {
            (&[.., n0, n1], &[.., before, after]) if before > 0 => {
                format!("n^{:.1}", (after as f64 / before as f64).ln() / (n1 as f64 / n0 as f64).ln())
            }
            _ => String::new(),
        }
    }

    /// Where a count lies between the least and the most, from 0 to 1.
    pub fn height(&self, count: u64) -> f64 {
        let logs = || self.lines.iter().flat_map(|line| &line.1).map(|&count| (count.max(1) as f64).ln());
        let (least, most) = (logs().fold(f64::MAX, f64::min), logs().fold(0.0, f64::max));
        ((count.max(1) as f64).ln() - least) / (most - least).max(1.0)
    }
}

/// A count with its thousands set off.
pub fn grouped(count: u64) -> String {
    let digits = count.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}
