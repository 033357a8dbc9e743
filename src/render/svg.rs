//! Charts for notebooks. Text takes the page's colour, and the marks are mid tones that show on light and dark.

use super::document::{Bars, Growth, Strip, grouped};
use super::html::escape;

const BLUE: &str = "#3b8fd4";
const AMBER: &str = "#d9912b";
const PALETTE: [&str; 6] = [BLUE, AMBER, "#3fa66b", "#c85c8e", "#8d77d1", "#8a8f98"];
const WIDTH: f64 = 640.0;
/// The height of a line of text.
const LINE: f64 = 19.0;

fn picture(height: f64, title: &str, body: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" aria-label=\"{title}\" viewBox=\"0 0 {WIDTH} {height}\" width=\"{WIDTH}\" \
         style=\"display:block;max-width:100%;margin:0.8em 0\" fill=\"currentColor\" font-family=\"sans-serif\" font-size=\"12\">{body}</svg>"
    )
}

fn label(x: f64, y: f64, anchor: &str, text: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{}</text>", escape(text))
}

fn rectangle(x: f64, y: f64, width: f64, height: f64, colour: &str) -> String {
    format!(
        "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"2\" fill=\"{colour}\"/>"
    )
}

pub fn bars(Bars { labels, panels }: &Bars) -> String {
    const MARGIN: f64 = 110.0;
    let (room, baseline) = ((WIDTH - MARGIN) / panels.len() as f64, |i: usize| LINE * (i + 2) as f64 - 5.0);
    let mut body: String =
        labels.iter().enumerate().map(|(i, text)| label(0.0, baseline(i), "start", text)).collect();
    for (p, (title, values)) in panels.iter().enumerate() {
        let (x, most) = (MARGIN + p as f64 * room, values.iter().copied().max().unwrap_or(0).max(1));
        body += &label(x, LINE - 5.0, "start", title);
        for (i, &value) in values.iter().enumerate() {
            let length = value as f64 / most as f64 * (room - 60.0);
            body += &rectangle(x, baseline(i) - 11.0, length, 14.0, PALETTE[2 * p % PALETTE.len()]);
            body += &label(x + length + 5.0, baseline(i), "start", &grouped(value));
        }
    }
    picture(baseline(labels.len()) - 10.0, "Bar chart", &body)
}

pub fn strip(strip: &Strip) -> String {
    const MARGIN: f64 = 45.0;
    /// The room that a label of five characters needs.
    const LABEL: f64 = 36.0;
    let count = strip.cells.len();
    let cell = ((WIDTH - MARGIN) / count as f64).min(64.0);
    let mut body = String::new();
    if cell < 4.0 {
        let cut = cell * strip.cut() as f64;
        body += &(rectangle(MARGIN, 20.0, cut, 26.0, AMBER)
            + &rectangle(MARGIN + cut, 20.0, cell * strip.kept as f64, 26.0, BLUE));
    }
    for (k, text) in strip.cells.iter().enumerate().filter(|_| cell >= 4.0) {
        let x = MARGIN + k as f64 * cell;
        body += &rectangle(x, 20.0, cell - 2.0, 26.0, if k < strip.cut() { AMBER } else { BLUE });
        if k % (LABEL / cell).ceil() as usize == 0 {
            body += &label(x + cell / 2.0 - 1.0, 14.0, "middle", &format!("{}^{k}", strip.variable));
            body += &label(x + cell / 2.0 - 1.0, 61.0, "middle", text);
        }
    }
    if cell >= 4.0 {
        body += &label(0.0, 61.0, "start", strip.caption);
    }
    for (legend, (y, colour)) in strip.legends().iter().zip([(85.0, AMBER), (85.0 + LINE, BLUE)]) {
        body +=
            &(rectangle(MARGIN, y - 10.0, 12.0, 12.0, colour) + &label(MARGIN + 18.0, y, "start", legend));
    }
    picture(92.0 + LINE, "The coefficients that collapse and those that stay", &body)
}

pub fn growth(growth: &Growth) -> String {
    const PLOT: [f64; 4] = [50.0, 25.0, 400.0, 210.0];
    let [left, top, width, height] = PLOT;
    let logs: Vec<f64> = growth.orders.iter().map(|&n| (n as f64).ln()).collect();
    let x = |i: usize| left + width * (logs[i] - logs[0]) / (logs[logs.len() - 1] - logs[0]).max(0.1);
    let y = |count: u64| top + height * (1.0 - growth.height(count));

    let mut body = label(0.0, 12.0, "start", "ring operations, on log scales");
    for power in (0..19).filter(|&power| (0.0..=1.0).contains(&growth.height(10u64.pow(power)))) {
        let y = y(10u64.pow(power));
        body += &format!("<path d=\"M{left} {y:.1}h{width}\" stroke=\"currentColor\" opacity=\"0.2\"/>");
        body += &label(left - 6.0, y + 4.0, "end", &format!("10^{power}"));
    }
    for (i, n) in growth.orders.iter().enumerate() {
        body += &label(x(i), top + height + LINE, "middle", &format!("n = {n}"));
    }
    for (k, ((name, counts), colour)) in growth.lines.iter().zip(PALETTE).enumerate() {
        let points: Vec<_> =
            counts.iter().enumerate().map(|(i, &count)| format!("{:.1},{:.1}", x(i), y(count))).collect();
        body += &format!(
            "<polyline points=\"{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"2\"/>",
            points.join(" ")
        );
        let legend = top + LINE * (k + 1) as f64;
        body += &rectangle(left + width + 20.0, legend - 10.0, 12.0, 12.0, colour);
        body += &label(left + width + 38.0, legend, "start", &format!("{name}  {}", growth.slope(counts)));
    }
    picture(top + height + LINE + 6.0, "The growth of each cost", &body)
}
