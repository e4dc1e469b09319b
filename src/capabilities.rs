//! What the terminal can show, as far as the environment tells.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Capabilities {
    pub colours: Colours,
    pub charset: Charset,
    /// Whether it reports the mouse as xterm does.
    pub has_mouse: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colours {
    None,
    Sixteen,
    Indexed,
    True,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charset {
    Ascii,
    /// The Linux console's font, which has lines, blocks and arrows but little else.
    Console,
    Unicode,
}

impl Capabilities {
    pub fn detect() -> Capabilities {
        Capabilities::from_environment(|name| {
            std::env::var(name).ok().filter(|value| !value.is_empty())
        })
    }

    fn from_environment(variable: impl Fn(&str) -> Option<String>) -> Capabilities {
        let term = variable("TERM").unwrap_or_default();
        let is_dec = term
            .strip_prefix("vt")
            .is_some_and(|model| model.starts_with(|it: char| it.is_ascii_digit()));
        let is_console = term.starts_with("linux");
        let says = |value: &str, words: &[&str]| words.iter().any(|word| value.contains(word));
        let colours = if is_dec
            || term.ends_with("-m")
            || term.ends_with("-mono")
            || variable("NO_COLOR").is_some()
        {
            Colours::None
        } else if says(
            &variable("COLORTERM").unwrap_or_default(),
            &["truecolor", "24bit"],
        ) || term.contains("direct")
            || variable("WT_SESSION").is_some()
        {
            Colours::True
        } else if says(
            &term,
            &[
                "256color",
                "kitty",
                "alacritty",
                "ghostty",
                "foot",
                "wezterm",
            ],
        ) {
            Colours::Indexed
        } else {
            Colours::Sixteen
        };
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"]
            .into_iter()
            .find_map(&variable);
        let is_utf8 = locale.map_or(cfg!(windows), |locale| {
            locale.to_lowercase().replace('-', "").contains("utf8")
        });
        let charset = if !is_utf8 || is_dec {
            Charset::Ascii
        } else if is_console {
            Charset::Console
        } else {
            Charset::Unicode
        };
        Capabilities {
            colours,
            charset,
            has_mouse: !is_dec && !is_console,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_terminal_is_known_by_its_name() {
        let cases = [
            ("xterm-256color", Colours::Indexed, Charset::Unicode, true),
            ("vte", Colours::Sixteen, Charset::Unicode, true),
            ("xterm-mono", Colours::None, Charset::Unicode, true),
            ("linux", Colours::Sixteen, Charset::Console, false),
            ("vt220", Colours::None, Charset::Ascii, false),
        ];
        for (term, colours, charset, has_mouse) in cases {
            let found = Capabilities::from_environment(|name| match name {
                "TERM" => Some(term.to_owned()),
                "LANG" => Some("tr_TR.UTF-8".to_owned()),
                _ => None,
            });
            assert_eq!(
                found,
                Capabilities {
                    colours,
                    charset,
                    has_mouse
                },
                "{term}"
            );
        }
    }
}
