//! Finds out whether anybody is still there to watch a real robot.

mod ancestors;

use self::ancestors::ancestors;

/// Programs that keep a terminal of their own, and so answer for the user's even when that is gone.
const RELAYS: [&str; 4] = ["tmux", "screen", "mosh-server", "zellij"];

/// Whether such a program may stand between robostep and the user.
/// `sudo` and `ssh` hide different signs of one, so any sign is enough.
pub fn is_relayed() -> bool {
    let is_relay = |name: &str| {
        RELAYS
            .iter()
            .any(|relay| name.to_lowercase().starts_with(relay))
    };
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    ["TMUX", "STY", "ZELLIJ"].into_iter().any(is_set)
        || std::env::var("TERM").is_ok_and(|name| is_relay(&name))
        || ancestors().iter().any(|process| is_relay(&process.name))
}
