//! The samples do what their descriptions say.

use crate::support::{Sandbox, assert_has, json};

pub fn listed() -> Vec<String> {
    let table = include_str!("../../samples/README.md").lines();
    table
        .filter_map(|row| {
            Some(format!(
                "samples/{}",
                row.strip_prefix("| `")?.split('`').next()?
            ))
        })
        .collect()
}

#[test]
fn each_finishes_and_meets_its_goal_unless_it_is_a_bug_hunt() {
    let sandbox = Sandbox::with_samples();
    let walkthrough = "s\ntake\nbuy\nn\ne\nfight\nfight\nfight\ns\ntake\n";
    for path in listed() {
        let result = sandbox
            .feed(&["run", &path, "--format", "json"], walkthrough)
            .json();
        match path.rsplit('/').next().unwrap() {
            "harvest.grid" => assert_has(&result, json!({ "status": "finished", "goal": false })),
            "battery.cloud" | "standoff.2ez" => assert_has(&result, json!({ "status": "endless" })),
            "adventure.mars" => assert_has(&result, json!({ "output": "*The crown is yours!*" })),
            _ => assert!(
                result["status"] == "finished" && result["goal"] != false,
                "{path}: {result}"
            ),
        }
    }
}

#[test]
fn every_program_is_listed() {
    for language in ["grid", "tooez", "2fsharp", "cloud", "mars"] {
        let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("samples")
            .join(language);
        let names = folder.read_dir().unwrap().map(|entry| {
            format!(
                "samples/{language}/{}",
                entry.unwrap().file_name().display()
            )
        });
        let programs: Vec<_> = names
            .filter(|name| !name.ends_with(".toml") && !name.ends_with(".csv"))
            .collect();
        assert!(
            programs.len() >= 3 && programs.iter().all(|program| listed().contains(program)),
            "{programs:?}"
        );
    }
}

#[test]
fn copying_them_out_keeps_a_file_that_is_there() {
    let sandbox = Sandbox::with(&[("samples/grid/maze.grid", "mine")]);
    sandbox.run(&["samples"]);
    assert_eq!(sandbox.read("samples/grid/maze.grid"), "mine");
    assert!(sandbox.read("samples/grid/spiral.grid").contains("defProc"));
}
