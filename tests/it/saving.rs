//! Saving over a user's file changes its content and nothing else.

use std::fs::{self, Metadata};
use std::os::unix::fs::{MetadataExt, chown};
use std::os::unix::process::CommandExt;

use crate::support::{Ran, Sandbox, binary, finish};

const BROKEN: &str = "begin\n  int n = 2\n  prnt(n);\nend\n";
const FIXED: &str = "begin\n  int n = 2;\n  print(n);\nend\n";
const FIX: [&str; 3] = ["check", "--fix", "work/a.cloud"];
/// The user and the group that a test uses where root would have too many rights.
const NOBODY: u32 = 65534;

fn with_program(text: &str) -> Sandbox {
    Sandbox::with(&[("work/a.cloud", text)])
}

fn is_root() -> bool {
    rustix::process::geteuid().is_root()
}

fn metadata(sandbox: &Sandbox) -> Metadata {
    sandbox.path("work/a.cloud").metadata().unwrap()
}

fn names_in(sandbox: &Sandbox, folder: &str) -> Vec<String> {
    let entries = fs::read_dir(sandbox.path(folder)).unwrap();
    let mut names: Vec<_> = entries
        .map(|it| it.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

/// Runs `--fix` as an ordinary user, who owns the sandbox, after the shell commands in `set_up`.
fn fix_as_user(sandbox: &Sandbox, set_up: &str) -> Ran {
    let mut command = sandbox.command(binary(), &FIX);
    if is_root() {
        // The folder that the binary was built in may be closed to other users.
        sandbox.shell(&format!(
            "cp '{}' robostep; chown -R {NOBODY}:{NOBODY} .",
            env!("CARGO_BIN_EXE_robostep")
        ));
        command = sandbox.command(sandbox.path("robostep").to_str().unwrap(), &FIX);
        command.uid(NOBODY).gid(NOBODY);
    }
    assert_eq!(sandbox.shell(set_up).code, 0);
    let ran = finish(command, b"");
    // A folder must be writable for the sandbox to be removed.
    sandbox.shell("chmod u+w . work");
    ran
}

#[test]
fn the_owner_the_group_and_the_mode_are_kept() {
    let sandbox = with_program(BROKEN);
    let path = sandbox.path("work/a.cloud");
    if is_root() {
        chown(path, Some(1234), Some(5678)).unwrap();
    } else if let Some(group) = rustix::process::getgroups().unwrap().last() {
        chown(path, None, Some(group.as_raw())).unwrap();
    }
    sandbox.shell("chmod 750 work/a.cloud");
    let properties = |it: Metadata| (it.uid(), it.gid(), it.mode());
    let before = properties(metadata(&sandbox));
    assert_eq!(sandbox.run(&FIX).code, 0);
    assert_eq!(sandbox.read("work/a.cloud"), FIXED);
    assert_eq!(properties(metadata(&sandbox)), before);
    assert_eq!(names_in(&sandbox, "work"), ["a.cloud"]);
}

/// Only root can set up another user's file. Anyone else tests a file of their own.
#[test]
fn a_file_that_is_shared_stays_its_owners() {
    let sandbox = with_program(BROKEN);
    let owner = metadata(&sandbox).uid();
    let set_up = format!("chown {owner} work/a.cloud && chmod 664 work/a.cloud");
    assert_eq!(fix_as_user(&sandbox, &set_up).code, 0);
    assert_eq!(sandbox.read("work/a.cloud"), FIXED);
    assert_eq!(metadata(&sandbox).uid(), owner);
    assert_eq!(names_in(&sandbox, "work"), ["a.cloud"]);
}

#[test]
fn hard_links_stay_one_file_through_a_fix_and_its_undoing() {
    let sandbox = with_program(BROKEN);
    sandbox.shell("ln work/a.cloud twin");
    let mut console = sandbox.console_with(&["work/a.cloud"]);
    console.ok(&["fix", "fix"]);
    assert_eq!(sandbox.read("twin"), FIXED);
    console.ok(&["undo", "undo"]);
    assert_eq!(sandbox.read("twin"), BROKEN);
    assert_eq!(metadata(&sandbox).nlink(), 2);
    assert_eq!(names_in(&sandbox, "work"), ["a.cloud"]);
}

#[test]
fn a_recording_and_a_programs_data_file_are_saved_in_the_same_way() {
    let sandbox = Sandbox::with(&[
        ("a.cloud", "begin print_to_file(\"notes\", \"new\"); end"),
        ("disk/notes", ""),
        ("r.robostep", ""),
    ]);
    sandbox.shell("ln disk/notes notes-twin; ln r.robostep r-twin");
    let args = ["run", "a.cloud", "--files", "disk", "--record", "r"];
    let ran = sandbox.run(&args);
    assert_eq!(sandbox.read("notes-twin").trim_end(), "new", "{ran:?}");
    assert!(sandbox.read("r-twin").starts_with("{\"version\":"));
    sandbox.shell("chmod 444 r.robostep");
    sandbox
        .run(&args)
        .is_refused("r.robostep: not written, because it is read-only");
}

/// Where the file system has no extended attributes, there are none before and none after.
#[cfg(target_os = "linux")]
#[test]
fn extended_attributes_and_access_control_lists_are_kept_and_none_is_gained() {
    use rustix::fs::{XattrFlags, getxattr, setxattr};

    const ACCESS: &str = "system.posix_acl_access";
    // Version 2, and then `user::rw-, user:1234:rw-, group::r--, mask::rw-, other::---`.
    let mut list = 2_u32.to_le_bytes().to_vec();
    for (tag, rights) in [(1_u16, 6_u16), (2, 6), (4, 4), (16, 6), (32, 0)] {
        list.extend([tag.to_le_bytes(), rights.to_le_bytes()].concat());
        list.extend(1234_u32.to_le_bytes());
    }
    for (holder, name, value) in [
        ("work/a.cloud", "user.mark", &b"seen"[..]),
        ("work/a.cloud", ACCESS, &list),
        ("work", "system.posix_acl_default", &list),
    ] {
        let sandbox = with_program(BROKEN);
        let _ = setxattr(sandbox.path(holder), name, value, XattrFlags::empty());
        let attribute = |name: &str| {
            let mut value = [0; 100];
            let length = getxattr(sandbox.path("work/a.cloud"), name, &mut value[..]);
            length.map(|length| value[..length].to_vec())
        };
        let before = ["user.mark", ACCESS].map(attribute);
        let inode = metadata(&sandbox).ino();
        assert_eq!(sandbox.run(&FIX).code, 0);
        assert_eq!(["user.mark", ACCESS].map(attribute), before, "{name}");
        assert_ne!(metadata(&sandbox).ino(), inode, "a rename can keep {name}");
    }
}

#[test]
fn a_file_that_only_others_may_write_is_refused() {
    let sandbox = with_program(BROKEN);
    let ran = fix_as_user(&sandbox, "chmod 464 work/a.cloud");
    ran.is_refused("work/a.cloud: not written, because you do not have permission");
    assert_eq!(sandbox.read("work/a.cloud"), BROKEN);
}

#[test]
fn a_file_is_saved_in_a_folder_that_is_not_writable() {
    let sandbox = with_program(BROKEN);
    assert_eq!(fix_as_user(&sandbox, "chmod 555 work").code, 0);
    assert_eq!(sandbox.read("work/a.cloud"), FIXED);
    assert!(names_in(&sandbox, ".state/robostep/backups").is_empty());
}

#[test]
fn nothing_is_written_in_place_without_a_backup() {
    let sandbox = with_program(BROKEN);
    fix_as_user(&sandbox, "chmod 555 work .").is_refused("no backup of it can be made");
    assert_eq!(sandbox.read("work/a.cloud"), BROKEN);
}

/// A program that just fits in `ulimit -f 1`, so that its backup does and its fixed text does not.
fn at_the_size_limit() -> (Sandbox, String) {
    let sandbox = Sandbox::new();
    // Shells differ in the size of a block.
    sandbox.shell("trap '' XFSZ; ulimit -f 1; head -c 9999 /dev/zero >block");
    let room = sandbox.read("block").len() - BROKEN.len();
    let text = BROKEN.to_owned() + &"\n".repeat(room);
    sandbox.write("work/a.cloud", &text);
    (sandbox, text)
}

#[test]
fn a_full_disk_leaves_the_file_as_it_was() {
    let (sandbox, text) = at_the_size_limit();
    sandbox
        .shell("trap '' XFSZ; ulimit -f 1; robostep check --fix work/a.cloud")
        .is_refused("work/a.cloud: not written: file too large");
    assert_eq!(sandbox.read("work/a.cloud"), text);
    assert_eq!(names_in(&sandbox, "work"), ["a.cloud"]);
}

#[test]
fn a_crash_while_writing_in_place_leaves_the_backup() {
    let (sandbox, text) = at_the_size_limit();
    // The signal for a file that is too large ends the process in the middle of its write.
    sandbox.shell(
        "ln work/a.cloud twin; ulimit -c 0; ulimit -f 1; robostep check --fix work/a.cloud; true",
    );
    let backup = names_in(&sandbox, "work").pop().unwrap();
    assert!(backup.starts_with("a.cloud.") && backup.ends_with(".bak"));
    assert_eq!(sandbox.read(&format!("work/{backup}")), text);
}
