//! Charts in block characters.

use super::Terminal;
use super::document::{Bars, Growth, Strip, grouped};

const CYAN: u8 = 36;
const YELLOW: u8 = 33;

/// A bar of `length` columns, to an eighth.
fn bar(length: f64) -> String {
    let eighths = (8.0 * length).round() as usize;
    "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8]
}

pub fn bars(terminal: Terminal, Bars { labels, panels }: &Bars) -> String {
    let margin = labels.iter().map(String::len).max().unwrap_or(0) + 2;
    let room = terminal.width.min(100).saturating_sub(margin) / panels.len();
    let header: String = panels.iter().map(|(title, _)| format!("{title:room$}")).collect();
    let mut lines = vec![format!("{:margin$}{}", "", header.trim_end())];
    for (i, label) in labels.iter().enumerate() {
        let mut line = format!("{label:margin$}");
        for (_, values) in panels {
            let most = values.iter().copied().max().unwrap_or(0).max(1);
            let (value, digits) = (grouped(values[i]), grouped(most).len());
            let bar = bar(values[i] as f64 / most as f64 * room.saturating_sub(digits + 3) as f64);
            let gap = room.saturating_sub(digits + 1 + bar.chars().count());
            line += &format!("{value:>digits$} {}{:gap$}", terminal.paint(CYAN, &bar), "");
        }
        lines.push(line.trim_end().into());
    }
    lines.join("\n")
}

pub fn strip(terminal: Terminal, strip: &Strip) -> String {
    const MARGIN: usize = 7;
    let (count, room) = (strip.cells.len(), terminal.width.saturating_sub(MARGIN).max(8));
    let powers: Vec<_> = (0..count).map(|k| format!("{}^{k}", strip.variable)).collect();
    let widest = |cells: &[String]| cells.iter().map(|cell| cell.chars().count()).max().unwrap_or(0) + 1;
    let cell = widest(&powers).max(widest(&strip.cells)).min(room / count);
    let row = |title: &str, cells: &[String]| {
        let line: String = cells.iter().map(|text| format!("{text:cell$}")).collect();
        (widest(cells) <= cell).then(|| format!("{title:MARGIN$}{}", line.trim_end()))
    };
    let part = |mark: &str, colour, len: usize| {
        let marks = match cell {
            0 => mark.repeat((len * (room - 1)).div_ceil(count)),
            1 => mark.repeat(len),
            _ => (mark.repeat(cell - 1) + " ").repeat(len),
        };
        terminal.paint(colour, &marks)
    };
    let marks = format!("{:MARGIN$}{}{}", "", part("░", YELLOW, strip.cut()), part("█", CYAN, strip.kept));
    let [collapsed, kept] = strip.legends();
    let legends = [("░", YELLOW, collapsed), ("█", CYAN, kept)]
        .map(|(mark, colour, legend)| format!("{:MARGIN$}{} {legend}", "", terminal.paint(colour, mark)));
    let lines = row("", &powers)
        .into_iter()
        .chain([marks.trim_end().into()])
        .chain(row(strip.caption, &strip.cells))
        .chain(legends);
    lines.collect::<Vec<_>>().join("\n")
}

/// A bar for each line, which grows by one shade at each order.
pub fn growth(terminal: Terminal, growth: &Growth) -> String {
    const SHADES: [&str; 4] = ["░", "▒", "▓", "█"];
    let shades = &SHADES[SHADES.len().saturating_sub(growth.orders.len())..];
    let margin = growth.lines.iter().map(|line| line.0.len()).max().unwrap_or(0) + 2;
    let room = terminal.width.min(100).saturating_sub(margin + 9) as f64;
    let legend: Vec<_> = growth
        .orders
        .iter()
        .zip(shades)
        .map(|(n, shade)| format!("{} n = {n}", terminal.paint(CYAN, shade)))
        .collect();
    let mut lines = vec![format!("Growth, on a log scale:  {}", legend.join("  "))];
    for (name, counts) in &growth.lines {
        let (mut bar, mut drawn) = (String::new(), 0);
        for (&count, shade) in counts.iter().zip(shades) {
            let reach = 1 + (growth.height(count) * room).round() as usize;
            bar += &shade.repeat(reach.saturating_sub(drawn));
            drawn = drawn.max(reach);
        }
        lines.push(
            format!("{name:margin$}{} {}", terminal.paint(CYAN, &bar), growth.slope(counts))
                .trim_end()
                .into(),
        );
    }
    lines.join("\n")
}
