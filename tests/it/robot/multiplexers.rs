//! A robot that is driven from inside the real tmux and screen.

use super::*;
use crate::support::pty::Link;

#[derive(Clone, Copy, Debug)]
enum Multiplexer {
    Tmux,
    Screen,
}

/// A server of the test's own, with robostep in its one window.
struct Server {
    multiplexer: Multiplexer,
    sandbox: Sandbox,
}

impl Server {
    /// Returns its first client too.
    fn start(multiplexer: Multiplexer, arguments: &str) -> (Server, Terminal) {
        let window = format!(
            "robostep {arguments} a.2fs --robot 'sh driver' --robot-timeout 600; echo $? > status; read -r end"
        );
        let sandbox = Sandbox::with(&[
            ("a.2fs", SQUARE),
            ("driver", &endless_mover()),
            ("window", &window),
        ]);
        let server = Server {
            multiplexer,
            sandbox,
        };
        let client = server.client(match multiplexer {
            Multiplexer::Tmux => "new-session sh window",
            Multiplexer::Screen => "sh window",
        });
        (server, client)
    }

    fn command_line(&self, arguments: &str) -> String {
        match self.multiplexer {
            Multiplexer::Tmux => format!("exec tmux -f /dev/null -S socket {arguments}"),
            Multiplexer::Screen => format!(
                "mkdir -pm 700 sockets; SCREENDIR=$PWD/sockets exec screen -c /dev/null -q {arguments}"
            ),
        }
    }

    fn client(&self, arguments: &str) -> Terminal {
        self.sandbox.spawn(
            "sh",
            &["-c", &self.command_line(arguments)],
            (100, 30),
            &[("SHELL", "/bin/sh")],
        )
    }

    fn attach(&self) -> Terminal {
        self.client(match self.multiplexer {
            Multiplexer::Tmux => "attach",
            Multiplexer::Screen => "-r",
        })
    }

    fn detach(&self, client: &Terminal) {
        client.press(match self.multiplexer {
            Multiplexer::Tmux => "\x02d",
            Multiplexer::Screen => "\x01d",
        });
    }

    #[track_caller]
    fn has_had(&self, expected: &[&str]) {
        assert!(
            eventually(|| requests(&self.sandbox) == expected),
            "{:?} in {:?}",
            requests(&self.sandbox),
            self.multiplexer
        );
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.sandbox
            .shell(&self.command_line(match self.multiplexer {
                Multiplexer::Tmux => "kill-server",
                Multiplexer::Screen => "-X quit",
            }));
    }
}

#[test]
#[ignore = "needs tmux and screen; .ci/run runs it"]
fn a_client_that_detaches_or_is_closed_stops_the_robot() {
    for multiplexer in [Multiplexer::Tmux, Multiplexer::Screen] {
        let (server, client) = Server::start(multiplexer, "--keep-alive 600");
        client.sees("quit").press("c").sees("the robot stops in");
        think();
        server.has_had(&["hello", "move"]);
        server.detach(&client);
        server.has_had(&["hello", "move", "stop"]);

        let mut client = server.attach();
        client.sees("nobody was attached");
        go_on(&client, "c", &server.sandbox, 2);
        client.hang_up();
        server.has_had(&["hello", "move", "stop", "move", "stop"]);
    }
}

#[test]
#[ignore = "needs tmux and screen; .ci/run runs it"]
fn a_client_that_freezes_stops_the_robot_and_its_late_keys_start_nothing() {
    for multiplexer in [Multiplexer::Tmux, Multiplexer::Screen] {
        let (server, client) = Server::start(multiplexer, "--keep-alive 2");
        client.sees("quit").press("c").sees("the robot stops in");
        client.set_link(Link::Stalled);
        server.has_had(&["hello", "move", "stop"]);
        think();
        client.press("  c").set_link(Link::Fast);
        client.sees("no key was pressed for 2 s").sees("not done");
        server.has_had(&["hello", "move", "stop"]);
    }
}

#[test]
#[ignore = "needs tmux and screen; .ci/run runs it"]
fn one_esc_stops_the_robot() {
    for multiplexer in [Multiplexer::Tmux, Multiplexer::Screen] {
        let (server, client) = Server::start(multiplexer, "--keep-alive 600");
        client
            .sees("quit")
            .press("c")
            .sees("the robot stops in")
            .press("\x1b");
        server.has_had(&["hello", "move", "stop"]);
        client.sees("paused");
        think();
        client.press("c\x1b");
        server.has_had(&["hello", "move", "stop", "move", "stop"]);
    }
}

#[test]
#[ignore = "needs tmux; .ci/run runs it"]
fn run_ends_when_the_client_detaches_unless_it_is_unattended() {
    let (server, client) = Server::start(Multiplexer::Tmux, "run");
    server.has_had(&["hello", "move"]);
    server.detach(&client);
    assert!(eventually(|| server.sandbox.read("status") == "1\n"));
    server.has_had(&["hello", "move", "stop"]);

    let (server, mut client) = Server::start(Multiplexer::Tmux, "run --unattended");
    server.has_had(&["hello", "move"]);
    server.detach(&client);
    client.exit_code();
    think();
    server.has_had(&["hello", "move"]);
}
