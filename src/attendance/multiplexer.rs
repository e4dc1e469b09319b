//! Asks tmux or screen whether a client is attached.

use std::process::{Command, Stdio};

use super::ancestors::{Pid, ancestors};

/// One that this process runs in. Its variables alone do not prove that, since a window that was
/// opened from inside it inherits them too.
pub enum Multiplexer {
    /// A pane is known by its first process, which is one of these.
    Tmux {
        ancestors: Vec<Pid>,
    },
    Screen {
        session: String,
    },
}

impl Multiplexer {
    /// The innermost, if one runs inside the other.
    pub fn detect() -> Option<Multiplexer> {
        let ancestors: Vec<_> = ancestors().iter().map(|process| process.id).collect();
        let tmux = std::env::var("TMUX").unwrap_or_default();
        let session = std::env::var("STY").unwrap_or_default();
        // They are `SOCKET,SERVER,SESSION` and `SERVER.NAME`.
        let tmux_server = tmux.rsplit(',').nth(1).and_then(parse_pid);
        let screen_server = session.split('.').next().and_then(parse_pid);
        let is_server = |id: &Pid| [tmux_server, screen_server].contains(&Some(*id));
        let server = ancestors.iter().copied().find(is_server)?;
        Some(if Some(server) == tmux_server {
            Multiplexer::Tmux { ancestors }
        } else {
            Multiplexer::Screen { session }
        })
    }

    /// `None` if it does not say.
    pub fn has_client(&self) -> Option<bool> {
        match self {
            Multiplexer::Tmux { ancestors } => {
                let format = "#{pane_pid} #{session_attached}";
                pane_has_client(
                    &ask("tmux", &["list-panes", "-a", "-F", format])?,
                    ancestors,
                )
            }
            Multiplexer::Screen { session } => {
                session_has_client(&ask("screen", &["-ls", session])?, session)
            }
        }
    }
}

fn ask(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program)
        .args(arguments)
        .stdin(Stdio::null())
        .output();
    Some(String::from_utf8_lossy(&output.ok()?.stdout).into_owned())
}

fn parse_pid(word: &str) -> Option<Pid> {
    word.parse().ok().map(Pid)
}

/// A pane has a line for each session that shows it.
fn pane_has_client(listing: &str, ancestors: &[Pid]) -> Option<bool> {
    let has_client = |line: &str| {
        let (pane, clients) = line.split_once(' ')?;
        ancestors
            .contains(&parse_pid(pane)?)
            .then_some(clients != "0")
    };
    listing.lines().filter_map(has_client).max()
}

fn session_has_client(listing: &str, session: &str) -> Option<bool> {
    let rest = listing
        .lines()
        .find_map(|line| line.trim_start().strip_prefix(session)?.strip_prefix('\t'))?;
    let state = rest.to_lowercase();
    if state.contains("detached") {
        return Some(false);
    }
    state.contains("attached").then_some(true)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pane_has_a_client_if_any_of_its_sessions_has() {
        let listing = "30 1\n41 0\n52 0\n52 2\n";
        let answers = [41, 52, 63].map(|pane| pane_has_client(listing, &[Pid(900), Pid(pane)]));
        assert_eq!(answers, [Some(false), Some(true), None]);
    }

    #[test]
    fn a_screen_session_is_found_by_its_whole_name() {
        let listing = "There are screens on:\r\n\t7.lab2\t(Attached)\n\t7.lab\t(12/24/26 10:00:00)\t(Detached)\n\
                       \t8.detached\t(Multi, attached)\n\t9.old\t(Dead ???)\n";
        let answers = ["7.lab", "8.detached", "9.old", "1.none"]
            .map(|name| session_has_client(listing, name));
        assert_eq!(answers, [Some(false), Some(true), None, None]);
    }
}
