//! Any commands are answered, in any sample.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::text::word;
use super::{for_each_case, samples};
use crate::commands::{self, Spec};
use crate::compile::Program;
use crate::fuzzing;

const LINES: usize = 20;
/// These need a real robot, the program's files, a random world or a front end.
#[rustfmt::skip]
const OUT_OF_REACH: [&str; 16] = [
    "refresh", "confirm", "retry", "skip", "reload", "world", "save", "extract", "resume", "fix",
    "undo", "seed", "difference", "theme", "help", "quit",
];

/// A command, and the choices that make its arguments.
#[derive(Clone, Debug)]
struct Typed {
    name: &'static str,
    choices: [Index; 4],
    /// A word that takes the place of the last argument.
    slip: Option<&'static str>,
}

fn within_reach() -> Vec<&'static str> {
    let specs = commands::all().filter(|it| it.works_in_console());
    let names = specs.map(|it| it.name);
    names.filter(|it| !OUT_OF_REACH.contains(it)).collect()
}

fn typed() -> impl Strategy<Value = Typed> {
    let any_name: Vec<_> = commands::all().map(|it| it.name).collect();
    // Most commands need a run that has begun, or a breakpoint.
    let name = prop_oneof![
        6 => select(within_reach()),
        3 => select(vec!["step", "next", "up", "break", "watch"]),
        1 => select(any_name),
    ];
    let slip = prop::option::weighted(0.1, word());
    (name, any::<[Index; 4]>(), slip).prop_map(|(name, choices, slip)| Typed {
        name,
        choices,
        slip,
    })
}

impl Typed {
    fn line(&self, program: &Program) -> String {
        let Spec { params, .. } = commands::find(self.name).unwrap();
        let mut arguments = Vec::new();
        for (param, choice) in params.iter().zip(self.choices) {
            if !param.is_optional || self.choices[3].index(3) > 0 {
                arguments.push(self.argument(param.label, choice, program));
            }
        }
        if let Some(slip) = self.slip {
            arguments.pop();
            arguments.push(slip.to_owned());
        }
        format!("{} {}", self.name, arguments.join(" "))
    }

    /// Something that a user could mean by `label`, in this program.
    fn argument(&self, label: &str, choice: Index, program: &Program) -> String {
        let one_of = |options: &[&str]| choice.get(options).to_string();
        let other = self.choices[2];
        let name = match &program.variables[..] {
            [] => "1".to_owned(),
            variables => other.get(variables).name.to_string(),
        };
        match label {
            "COUNT" | "STEP" | "N" => one_of(&["1", "2", "3", "10", "40", "999"]),
            "ID" => one_of(&["1", "1", "1", "2", "0"]),
            "LINE" | "LINE|FUNCTION" => {
                let site = choice.get(&program.sites);
                program.source.line_of(site.range.start()).to_string()
            }
            "EXPR" => one_of(&["_", "_", "_ + 1", "_ > 2", "1 / _", "7"]).replace('_', &name),
            "if EXPR" => one_of(&["", "if _ > 2", "if _ == _"]).replace('_', &name),
            "NAME = EXPR" => format!(
                "{name} = {}",
                one_of(&["0", "3", "-1", "2147483647", &name])
            ),
            "NAME|X,Y|robot|output|message" => {
                one_of(&[&name, "1,1", "robot", "output", "message"])
            }
            "VALUE|auto" => one_of(&["0", "12.5", "auto"]),
            _ => one_of(&[label, "3"]),
        }
    }
}

#[test]
fn any_commands_are_answered() {
    let programs = samples();
    let inputs = (
        0..programs.len(),
        0..60,
        prop::collection::vec(typed(), LINES - 1),
    );
    let carried_out = for_each_case(300, inputs, |(sample, start, typed)| {
        let mut lines = vec![format!("goto {start}")];
        lines.extend(typed.iter().map(|it| it.line(&programs[sample])));
        let lines = lines.iter().map(String::as_str);
        fuzzing::commands(crate::samples::all()[sample], lines)
    });
    let typed = LINES * carried_out.len();
    let carried_out = carried_out.concat();
    assert!(
        carried_out.len() * 2 >= typed,
        "only {} of {typed}",
        carried_out.len()
    );
    let carried_out = BTreeSet::from_iter(carried_out);
    let mut never = within_reach();
    never.retain(|name| !carried_out.contains(name));
    assert!(never.is_empty(), "never carried out: {never:?}");
}
