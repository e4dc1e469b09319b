//! The README's picture is the real screen. `UPDATE_DOCS=1 cargo test picture` draws it again.

use std::fmt::Write;

use vt100::{Cell, Color, Screen};

use crate::support::Sandbox;

const CELL: (u16, u16) = (9, 18);

#[test]
fn the_readmes_picture_is_current() {
    let sandbox = Sandbox::with_samples();
    let terminal = sandbox.open_with(
        &["samples/grid/maze.grid", "--theme", "dark", "--break", "6"],
        (140, 44),
        &[("COLORTERM", "truecolor")],
    );
    for _ in 0..8 {
        let title = terminal
            .sees("paused")
            .settle()
            .text()
            .lines()
            .next()
            .unwrap()
            .to_owned();
        terminal.press("c").no_longer_sees(&title);
    }
    terminal.sees("stopped at breakpoint 1").settle();
    crate::docs::assert_current("docs/screen.svg", &svg(&terminal.screen()));
}

/// Every character is placed by itself, so the picture does not depend on the viewer's font.
/// Some viewers heed only the first place in a list, so each word has its own.
fn svg(screen: &Screen) -> String {
    let (rows, columns) = (screen.size().0.get(), screen.size().1.get());
    let (width, height, paper) = (
        columns * CELL.0,
        rows * CELL.1,
        hex(screen.cell(0, 0).unwrap().bgcolor()),
    );
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"15\" shape-rendering=\"crispEdges\">\n<rect width=\"{width}\" height=\"{height}\" fill=\"{paper}\"/>\n"
    );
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
    svg + "</svg>\n"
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
