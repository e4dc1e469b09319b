//! What a panic must not leave behind: a raw terminal, or a robot that is moving.

use crate::{signals, tui};

pub fn install_hook() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        tui::restore_terminal();
        signals::leave_robot();
        report(panic);
        // Another thread's panic would otherwise leave the rest waiting for it.
        std::process::exit(101);
    }));
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::{Read, Write};
    use std::time::Duration;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    /// A driver that notes each request, and never finishes a move.
    const DRIVER: &str = r#"while read -r line; do echo "$line" >> requests
        case "$line" in *hello*|*stop*) echo "${line%%,*},\"ok\":true}";; esac; done"#;
    const IS_CHILD: &str = "ROBOSTEP_TEST_PANIC";

    /// No input makes the product panic, so this test runs itself again as the product, with a
    /// thread that does.
    #[test]
    fn a_panic_restores_the_terminal_and_stops_the_robot() {
        if std::env::var_os(IS_CHILD).is_some() {
            return panic_while_the_robot_moves();
        }
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("a.2fs"), "START Move(100); END").unwrap();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["--nocapture", "a_panic_restores_the_terminal"]);
        command.cwd(folder.path());
        command.env(IS_CHILD, "1");
        command.env("TERM", "xterm");
        command.env("RUST_BACKTRACE", "0");
        for name in ["HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME"] {
            command.env(name, folder.path());
        }
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let usual_modes = pty.master.get_termios().unwrap().local_flags;
        let mut child = pty.slave.spawn_command(command).unwrap();
        drop(pty.slave);

        let (mut reader, mut keys) = (
            pty.master.try_clone_reader().unwrap(),
            pty.master.take_writer().unwrap(),
        );
        let (mut terminal, mut bytes, mut has_pressed) =
            (vt100::Parser::default(), [0; 4096], false);
        while let Ok(length @ 1..) = reader.read(&mut bytes) {
            terminal.process(&bytes[..length]);
            if terminal.screen().contents().contains("REAL ROBOT") && !has_pressed {
                keys.write_all(b"c").unwrap();
                has_pressed = true;
            }
        }

        let screen = terminal.screen();
        assert_eq!(child.wait().unwrap().exit_code(), 101);
        assert!(
            screen.contents().contains("on purpose"),
            "{}",
            screen.contents()
        );
        assert!(!screen.alternate_screen() && !screen.hide_cursor());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert_eq!(pty.master.get_termios().unwrap().local_flags, usual_modes);
        let requests = std::fs::read_to_string(folder.path().join("requests")).unwrap();
        assert!(
            requests.lines().last().unwrap().contains("stop"),
            "{requests}"
        );
    }

    fn panic_while_the_robot_moves() {
        std::thread::spawn(|| {
            while !std::fs::read_to_string("requests")
                .unwrap_or_default()
                .contains("move")
            {
                std::thread::sleep(Duration::from_millis(10));
            }
            panic!("on purpose");
        });
        crate::cli::main_with(["robostep", "a.2fs", "--robot", DRIVER].map(Into::into));
    }
}
