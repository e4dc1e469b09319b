//! Plots of variables, the history page, and returned values.

use super::*;

const SQUARES: &str = "\
int square(int n)
  return n * n;
endfunc
begin
  int total = 0;
  for (int i = 1; i <= 4; i += 1)
    total = square(i);
  endfor
end
";

#[test]
fn a_number_has_a_plot_up_to_now() {
    let sandbox = Sandbox::with(&[("a.cloud", SQUARES)]);
    let terminal = sandbox.open_with(&["a.cloud"], (120, 36), &[]);
    terminal.press("c").sees("total = 16").sees(" ▁▁▂▅▇ ");
    terminal.press(":goto 9\r").sees("total = 4").sees(" ▁▂▇ ");
}

#[test]
fn the_history_has_each_change_with_its_line_and_enter_goes_there() {
    let sandbox = Sandbox::with(&[("a.cloud", SQUARES)]);
    let terminal = sandbox.open(&["a.cloud"]);
    terminal
        .press("c")
        .sees("finished")
        .press("\t\tH")
        .sees("History of total ─");
    for row in [
        "1     5  0",
        "5     7  1",
        "9     7  4",
        "13     7  9",
        "17     7  16",
    ] {
        terminal.sees(row);
    }
    terminal
        .press(&format!("{UP}\r"))
        .sees("step 13")
        .sees("total = 9");
    terminal
        .press(":history totl\r")
        .sees("no variable or sensor `totl`");
}

#[test]
fn a_recursive_calls_history_is_its_own() {
    let source = "int f(int n)\nint own = n;\nif (n > 0) f(n - 1); endif\nown += 10;\nreturn own;\nendfunc\nbegin f(2); end";
    let sandbox = Sandbox::with(&[("a.cloud", source)]);
    let terminal = sandbox.open(&["a.cloud", "--break", "5"]);
    terminal
        .press("ccc:history own\r")
        .sees("2  2")
        .sees("4  12");
    assert!(!terminal.text().contains("4  11"));
}

#[test]
fn a_change_is_blamed_on_the_statement_or_the_user_that_made_it() {
    let source = "START\nint g = 0;\nint F(int n) <<\ng = n;\nreturn n;\n>>\nint G(int n) << g = n; return F(n + 1); >>\n\
        g = G(11) + 1;\nprint g;\nEND";
    let sandbox = Sandbox::with(&[("a.2fs", source)]);
    let terminal = sandbox.open(&["a.2fs", "--break", "9"]);
    terminal
        .press("c:set g = 40\r:history g\r")
        .sees("3     7  11")
        .sees("5     4  12")
        .sees("6     8  13")
        .sees("6   you  40");
}

#[test]
fn a_sensor_has_a_history_too() {
    let sandbox = Sandbox::with(&[("a.2fs", "START\nMove(100);\nMove(250);\nEND")]);
    let terminal = sandbox.open(&["a.2fs"]);
    terminal
        .press("c")
        .sees("finished")
        .press("\t\t\t\tH")
        .sees("History of front");
    terminal.sees("1     2  900 mm").sees("2     3  650 mm");
    terminal
        .press("qS:sensor front 70\r:history front\r")
        .sees("1     2  900 mm")
        .sees("1   you  70 mm");
}

#[test]
fn a_long_run_is_sampled_and_says_so() {
    let source = "begin\nint n = 0;\nwhile (n < 300000)\nn += 1;\nendwhile\nend";
    let sandbox = Sandbox::with(&[("a.cloud", source)]);
    let terminal = sandbox.open(&["a.cloud"]);
    terminal
        .press("c")
        .sees("finished")
        .sees("▇ ")
        .press(":history n\r");
    terminal.sees("(sampled").sees("600002        300000");
}

#[test]
fn a_returned_value_shows_in_the_stack() {
    let sandbox = Sandbox::with(&[("a.cloud", SQUARES)]);
    let terminal = sandbox.open_with(&["a.cloud", "--break", "2"], (140, 36), &[]);
    terminal
        .press("cccf")
        .sees("← square returned 9")
        .press("s")
        .no_longer_sees("returned");
}

#[test]
fn the_robots_fields_have_a_history() {
    let sandbox = hops();
    let terminal = sandbox.open(&["hops.grid"]);
    terminal
        .press("c")
        .sees("finished")
        .press(":history robot.x\r")
        .sees("3     3  2")
        .sees("7     3  4");
}
