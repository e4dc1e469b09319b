//! The processes that this one descends from.

use std::process::{Command, Stdio};

/// Ids are used again, so a walk that is made while processes end could go round.
const MOST_GENERATIONS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pid(pub u32);

#[derive(Debug, PartialEq)]
pub struct Ancestor {
    pub id: Pid,
    pub name: String,
    parent: Pid,
}

/// This process first. It is empty on Windows.
pub fn ancestors() -> Vec<Ancestor> {
    let own = look_up(Pid(std::process::id()));
    std::iter::successors(own, |child| look_up(child.parent))
        .take(MOST_GENERATIONS)
        .collect()
}

fn look_up(id: Pid) -> Option<Ancestor> {
    if cfg!(windows) || id == Pid(0) {
        return None;
    }
    if cfg!(target_os = "linux") {
        let stat = std::fs::read(format!("/proc/{}/stat", id.0)).ok()?;
        return parse_stat(id, &String::from_utf8_lossy(&stat));
    }
    let ps = Command::new("ps")
        .args(["-o", "ppid=", "-o", "comm=", "-p", &id.0.to_string()])
        .stdin(Stdio::null())
        .output();
    parse_ps(id, &String::from_utf8_lossy(&ps.ok()?.stdout))
}

/// The name is in brackets, and may hold any character.
fn parse_stat(id: Pid, stat: &str) -> Option<Ancestor> {
    let (head, fields) = stat.rsplit_once(')')?;
    Some(Ancestor {
        id,
        name: head.split_once('(')?.1.to_owned(),
        parent: Pid(fields.split_whitespace().nth(1)?.parse().ok()?),
    })
}

fn parse_ps(id: Pid, line: &str) -> Option<Ancestor> {
    let (parent, path) = line.trim().split_once(' ')?;
    Some(Ancestor {
        id,
        name: path.trim().rsplit('/').next()?.to_owned(),
        parent: Pid(parent.parse().ok()?),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_listings_give_a_name_and_a_parent() {
        let process = |name: &str| Ancestor {
            id: Pid(70),
            name: name.to_owned(),
            parent: Pid(12),
        };
        assert_eq!(
            parse_stat(Pid(70), "70 (tmux: (a) b) S 12 70 70"),
            Some(process("tmux: (a) b"))
        );
        assert_eq!(
            parse_ps(Pid(70), "   12 /opt/bin/mosh-server\n"),
            Some(process("mosh-server"))
        );
        assert_eq!(parse_ps(Pid(70), ""), None);
    }
}
