//! Screens as SVG pictures.

use std::fmt::Write;

use vt100::{Cell, Color, Screen};

const CELL: (u16, u16) = (9, 18);
const CAPTION_HEIGHT: u16 = 34;

pub fn still(screen: &Screen) -> String {
    canvas(screen, 0, &shapes(screen))
}

/// Each frame has a caption, and stays for so many seconds.
/// A viewer that cannot animate shows the last.
pub fn animation(frames: &[(&str, f64, Screen)]) -> String {
    let total: f64 = frames.iter().map(|frame| frame.1).sum();
    let (mut body, mut start) = (String::new(), 0.0);
    for (index, (caption, seconds, screen)) in frames.iter().enumerate() {
        let (from, to) = (start / total, (start + seconds) / total);
        let at_rest = if index + 1 == frames.len() {
            "visible"
        } else {
            "hidden"
        };
        let y = screen.size().0.get() * CELL.1 + CAPTION_HEIGHT - 10;
        writeln!(
            body,
            "<g visibility=\"{at_rest}\"><animate attributeName=\"visibility\" values=\"hidden;visible;hidden\" keyTimes=\"0;{from:.4};{to:.4}\" calcMode=\"discrete\" dur=\"{total:.1}s\" repeatCount=\"indefinite\"/>\n{}<text x=\"50%\" y=\"{y}\" text-anchor=\"middle\" font-size=\"19\" font-weight=\"bold\" fill=\"#ffd75f\">{caption}</text></g>",
            shapes(screen)
        )
        .unwrap();
        start += seconds;
    }
    canvas(&frames[0].2, CAPTION_HEIGHT, &body)
}

fn canvas(screen: &Screen, extra_height: u16, body: &str) -> String {
    let (rows, columns) = (screen.size().0.get(), screen.size().1.get());
    let (width, height) = (columns * CELL.0, rows * CELL.1 + extra_height);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"15\" shape-rendering=\"crispEdges\">\n<rect width=\"{width}\" height=\"{height}\" fill=\"{}\"/>\n{body}</svg>\n",
        paper(screen)
    )
}

fn paper(screen: &Screen) -> String {
    hex(screen.cell(0, 0).unwrap().bgcolor())
}

/// Every character is placed by itself, so the picture does not depend on the viewer's font.
/// Some viewers heed only the first place in a list, so each word has its own.
fn shapes(screen: &Screen) -> String {
    let (rows, columns) = (screen.size().0.get(), screen.size().1.get());
    let (mut svg, paper) = (String::new(), paper(screen));
    for row in 0..rows {
        let cells: Vec<_> = (0..columns)
            .map(|column| (column * CELL.0, screen.cell(row, column).unwrap()))
            .collect();
        for run in cells.chunk_by(|a, b| look(a.1) == look(b.1)) {
            let (ink, background, is_bold) = look(run[0].1);
            if background != paper {
                let (x, y, width) = (run[0].0, row * CELL.1, run.len() as u16 * CELL.0);
                write!(
                    svg,
                    "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{}\" fill=\"{background}\"/>",
                    CELL.1
                )
                .unwrap();
            }
            for (x, cell) in run {
                let Some(half) = ["▀", "▄"].iter().position(|&half| half == cell.contents())
                else {
                    continue;
                };
                let (y, (width, height)) = (
                    row * CELL.1 + half as u16 * CELL.1 / 2,
                    (CELL.0, CELL.1 / 2),
                );
                write!(svg, "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" fill=\"{ink}\"/>").unwrap();
            }
            let weight = if is_bold { " font-weight=\"bold\"" } else { "" };
            for word in run
                .split(|(_, cell)| matches!(cell.contents(), "" | " " | "█" | "▀" | "▄"))
                .filter(|it| !it.is_empty())
            {
                let (xs, text): (Vec<_>, String) = word
                    .iter()
                    .map(|(x, cell)| (x.to_string(), cell.contents()))
                    .unzip();
                let (xs, y, text) = (
                    xs.join(" "),
                    row * CELL.1 + 14,
                    text.replace('&', "&amp;").replace('<', "&lt;"),
                );
                write!(
                    svg,
                    "<text x=\"{xs}\" y=\"{y}\" fill=\"{ink}\"{weight}>{text}</text>"
                )
                .unwrap();
            }
        }
        svg.push('\n');
    }
    svg
}

/// Ink, background and boldness.
fn look(cell: &Cell) -> (String, String, bool) {
    let (ink, background) = (hex(cell.fgcolor()), hex(cell.bgcolor()));
    if cell.inverse() || cell.contents() == "█" {
        (background, ink, cell.bold())
    } else {
        (ink, background, cell.bold())
    }
}

fn hex(colour: Color) -> String {
    let Color::Rgb(red, green, blue) = colour else {
        return "none".to_owned();
    };
    format!("#{red:02x}{green:02x}{blue:02x}")
}
