//! The debugger's answers against a trace of every step, on programs with nested and recursive
//! calls.
//!
//! The trace comes from a walk of the generated program that shares no code with the compiler or
//! the machine.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::sample::Index;

use super::{history, seeded};
use crate::compile::compile;
use crate::debug::{Command, DEFAULT_MAX_STEPS, Debugger, Project, Session};
use crate::fuzzing::execute;
use crate::lang::Language;
use crate::world::Setup;

const FUNCTIONS: usize = 3;
/// A call's argument falls with each level, from at most this.
const DEEPEST: i64 = 3;

#[derive(Clone, Debug)]
enum Expr {
    Number(i64),
    Read(Name),
    Sum(Box<Expr>, Box<Expr>),
    /// A function, and its second argument.
    Call(usize, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Name {
    Global,
    Param,
    Local,
}

/// Assignments, and the value that is then returned.
type Body = (Vec<(Name, Expr)>, Expr);

/// The state before a step.
#[derive(Clone, Default)]
struct Moment {
    /// A number for each open call, outermost first. The main program is 0.
    calls: Vec<usize>,
    /// By call. The global is the main program's.
    values: BTreeMap<(usize, Name), i64>,
}

#[derive(Default)]
struct Trace {
    now: Moment,
    /// One for each step, and one for the end.
    moments: Vec<Moment>,
    /// For each variable, the step at which each statement that wrote it began, by the moment that
    /// shows the write.
    writers: BTreeMap<(usize, Name), BTreeMap<usize, usize>>,
    /// By call, what it returned.
    returned: BTreeMap<usize, i64>,
    /// By call, its function.
    functions: BTreeMap<usize, usize>,
}

impl Name {
    fn text(self) -> &'static str {
        match self {
            Name::Global => "g",
            Name::Param => "p",
            Name::Local => "v",
        }
    }

    fn of(self, call: usize) -> (usize, Name) {
        (if self == Name::Global { 0 } else { call }, self)
    }
}

/// A function may call itself and those above it.
fn text(expr: &Expr, function: usize) -> String {
    match expr {
        Expr::Number(number) => number.to_string(),
        Expr::Read(name) => name.text().to_owned(),
        Expr::Sum(left, right) => {
            format!("({} + {}) % 7", text(left, function), text(right, function))
        }
        Expr::Call(callee, value) => {
            format!(
                "F{}(n - 1, {})",
                letter(*callee.min(&function)),
                text(value, function)
            )
        }
    }
}

fn letter(function: usize) -> char {
    char::from(b'a' + function as u8)
}

fn source(bodies: &[Body]) -> String {
    let mut source = "START\nint g = 0;\n".to_owned();
    for (function, (assignments, result)) in bodies.iter().enumerate() {
        source += &format!(
            "int F{}(int n, int p) <<\nif (n < 1) << return p; >>\nint v = 0;\n",
            letter(function)
        );
        for (name, value) in assignments {
            source += &format!("{} = {};\n", name.text(), text(value, function));
        }
        source += &format!("return {};\n>>\n", text(result, function));
    }
    source + &format!("g = Fc({DEEPEST}, 1) + Fb({DEEPEST}, 2);\nprint g;\nEND")
}

impl Trace {
    fn of(bodies: &[Body]) -> Trace {
        let mut trace = Trace::default();
        trace.now.calls.push(0);
        let step = trace.step();
        trace.write(Name::Global, 0, step);
        let step = trace.step();
        let sum = trace.call(bodies, 2, DEEPEST, 1, step) + trace.call(bodies, 1, DEEPEST, 2, step);
        trace.write(Name::Global, sum, step);
        trace.step();
        trace.step();
        trace
    }

    fn step(&mut self) -> usize {
        self.moments.push(self.now.clone());
        self.moments.len() - 1
    }

    fn innermost(&self) -> usize {
        self.now.calls[self.now.calls.len() - 1]
    }

    fn write(&mut self, name: Name, value: i64, statement: usize) {
        let key = name.of(self.innermost());
        if self.now.values.insert(key, value) != Some(value) {
            self.writers
                .entry(key)
                .or_default()
                .insert(self.moments.len(), statement);
        }
    }

    fn call(&mut self, bodies: &[Body], function: usize, n: i64, p: i64, statement: usize) -> i64 {
        let call = self.functions.len() + 1;
        self.functions.insert(call, function);
        self.now.calls.push(call);
        self.write(Name::Param, p, statement);
        self.step();
        let step = self.step();
        let value = if n < 1 {
            p
        } else {
            self.write(Name::Local, 0, step);
            for (name, value) in &bodies[function].0 {
                let step = self.step();
                let value = self.evaluate(bodies, value, function, n, step);
                self.write(*name, value, step);
            }
            let step = self.step();
            self.evaluate(bodies, &bodies[function].1, function, n, step)
        };
        self.now.calls.pop();
        self.now.values.retain(|(owner, _), _| *owner != call);
        self.returned.insert(call, value);
        value
    }

    fn evaluate(
        &mut self,
        bodies: &[Body],
        expr: &Expr,
        function: usize,
        n: i64,
        statement: usize,
    ) -> i64 {
        let mut inner = |expr| self.evaluate(bodies, expr, function, n, statement);
        match expr {
            Expr::Number(number) => *number,
            Expr::Sum(left, right) => (inner(left) + inner(right)) % 7,
            Expr::Call(callee, value) => {
                let value = inner(value);
                self.call(bodies, *callee.min(&function), n - 1, value, statement)
            }
            Expr::Read(name) => self.now.values[&name.of(self.innermost())],
        }
    }

    fn end(&self) -> usize {
        self.moments.len() - 1
    }

    /// The first of `steps` that one of `calls` takes.
    fn first_in(&self, calls: &[usize], mut steps: impl Iterator<Item = usize>) -> Option<usize> {
        steps.find(|&step| {
            self.moments[step]
                .calls
                .last()
                .is_some_and(|call| calls.contains(call))
        })
    }

    /// Whether the variable has a value at `step` that it did not have one step earlier.
    fn changes_at(&self, key: (usize, Name), step: usize) -> bool {
        let value = |step: usize| self.moments[step].values.get(&key);
        step > 0 && value(step).is_some() && value(step) != value(step - 1)
    }

    /// Whether `name * g` has a new value at `step`, in any call of the first function.
    fn product_changes_at(&self, name: Name, step: usize) -> bool {
        let product = |call, step: usize| {
            let values = &self.moments[step].values;
            Some(values.get(&name.of(call))? * values.get(&Name::Global.of(call))?)
        };
        self.moments[step].calls.iter().any(|&call| {
            self.functions.get(&call) == Some(&0)
                && product(call, step).is_some()
                && product(call, step) != product(call, step - 1)
        })
    }
}

fn open(bodies: &[Body]) -> Session {
    let program = compile(source(bodies), Language::by_id("2fsharp").unwrap());
    assert!(!program.has_errors(), "{:?}", program.first_error());
    let setup = Setup::default_of(program.language.world);
    let debugger = Debugger::new(program.into(), setup, None, DEFAULT_MAX_STEPS);
    Session::new(debugger, Project::default())
}

/// A watch that is set in the main program is on every call of the first function.
fn check_watch_on_every_call(bodies: &[Body], name: Name) -> Result<(), TestCaseError> {
    let trace = Trace::of(bodies);
    let mut session = open(bodies);
    execute(&mut session, &format!("watch {} * g", name.text())).unwrap();
    let mut changes: Vec<_> = (1..trace.end())
        .filter(|&step| trace.product_changes_at(name, step))
        .collect();
    for command in ["continue", "reverse-continue"] {
        let mut stops = Vec::new();
        execute(&mut session, command).unwrap();
        while !session.view().hits().is_empty() {
            stops.push(session.view().step().0 as usize);
            execute(&mut session, command).unwrap();
        }
        prop_assert_eq!(&stops, &changes, "{}", command);
        changes.reverse();
    }
    Ok(())
}

/// At each pick, the user sets a variable, and asks about all of them a few steps later.
fn check_history(bodies: &[Body], picks: &[(Index, Index, Name)]) {
    let trace = Trace::of(bodies);
    let mut session = open(bodies);
    for (step, other, name) in picks {
        let now = step.index(trace.end());
        let depth = other.index(trace.moments[now].calls.len());
        execute(&mut session, &format!("goto {now}")).unwrap();
        assert!(session.execute(Command::SelectDepth(depth)).is_ok());
        execute(&mut session, &format!("set {} = 3", name.text()));
        for later in [now, now + 1 + other.index(9), trace.end()] {
            history::compare(&mut session, &[format!("goto {later}")], depth);
        }
    }
}

fn check(bodies: &[Body], picks: &[(Index, Index)]) -> Result<(), TestCaseError> {
    let trace = Trace::of(bodies);
    let mut session = open(bodies);
    for (step, depth) in picks {
        let now = step.index(trace.end());
        let Moment { calls, values } = &trace.moments[now];
        let depth = depth.index(calls.len());
        let mut ask = |commands: &[&str]| {
            execute(&mut session, "delete").unwrap();
            execute(&mut session, &format!("goto {now}")).unwrap();
            assert!(session.execute(Command::SelectDepth(depth)).is_ok());
            let said = commands
                .iter()
                .map(|command| execute(&mut session, command).unwrap())
                .last();
            (session.view().step().0 as usize, said.unwrap())
        };
        let later = |calls: &[usize]| {
            trace
                .first_in(calls, now + 1..trace.end())
                .unwrap_or(trace.end())
        };
        let earlier = |calls: &[usize]| trace.first_in(calls, (0..now).rev()).unwrap_or(0);
        let selected = &calls[..=depth];
        prop_assert_eq!(ask(&["next"]).0, later(selected), "next at {}", now);
        prop_assert_eq!(
            ask(&["reverse-next"]).0,
            earlier(selected),
            "reverse-next at {}",
            now
        );
        // A step passes over only the call for which the selected one waits.
        let is_outside = |step: &usize| {
            let inner = calls.get(depth + 1);
            inner.is_none_or(|inner| !trace.moments[*step].calls.contains(inner))
        };
        for count in [1, 3] {
            let after = (now + 1..trace.end()).filter(is_outside).nth(count - 1);
            prop_assert_eq!(
                ask(&[&format!("step {count}")]).0,
                after.unwrap_or(trace.end()),
                "step {} at {}",
                count,
                now
            );
            let before = (0..now).filter(is_outside).nth_back(count - 1);
            prop_assert_eq!(
                ask(&[&format!("reverse-step {count}")]).0,
                before.unwrap_or(0),
                "reverse-step {} at {}",
                count,
                now
            );
        }
        prop_assert_eq!(
            ask(&["reverse-finish"]).0,
            earlier(&calls[..depth]),
            "reverse-finish at {}",
            now
        );
        let (step, said) = ask(&["finish"]);
        prop_assert_eq!(step, later(&calls[..depth]), "finish at {}", now);
        if let Some(value) = trace.returned.get(&calls[depth]) {
            prop_assert!(
                said.ends_with(&format!("returned {value}")),
                "finish at {}: {}",
                now,
                said
            );
        }
        for name in [Name::Global, Name::Param, Name::Local] {
            let key = name.of(calls[depth]);
            if !values.contains_key(&key) {
                continue;
            }
            let shown = (0..=now)
                .rfind(|&step| trace.changes_at(key, step))
                .unwrap();
            let (why, watch) = (
                format!("why {}", name.text()),
                format!("watch {}", name.text()),
            );
            prop_assert_eq!(
                ask(&[&why]).0,
                trace.writers[&key][&shown],
                "{} at {}",
                why,
                now
            );
            let next = (now + 1..trace.end()).find(|&step| trace.changes_at(key, step));
            prop_assert_eq!(
                ask(&[&watch, "continue"]).0,
                next.unwrap_or(trace.end()),
                "{} at {}",
                watch,
                now
            );
            let previous = (0..now).rfind(|&step| trace.changes_at(key, step));
            prop_assert_eq!(
                ask(&[&watch, "reverse-continue"]).0,
                previous.unwrap_or(0),
                "{} back at {}",
                watch,
                now
            );
        }
    }
    Ok(())
}

fn name() -> impl Strategy<Value = Name> + Clone {
    prop::sample::select(vec![Name::Global, Name::Param, Name::Local])
}

fn body() -> impl Strategy<Value = Body> {
    let leaf = prop_oneof![
        (0..7_i64).prop_map(Expr::Number),
        name().prop_map(Expr::Read)
    ];
    let expr = leaf.prop_recursive(2, 4, 2, |inner| {
        prop_oneof![
            1 => (inner.clone(), inner.clone()).prop_map(|(left, right)| Expr::Sum(left.into(), right.into())),
            2 => (0..FUNCTIONS, inner).prop_map(|(callee, value)| Expr::Call(callee, value.into())),
        ]
    });
    (prop::collection::vec((name(), expr.clone()), 0..4), expr)
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn moves_why_and_watches_agree_with_a_trace_of_every_step(
        bodies in prop::collection::vec(body(), FUNCTIONS),
        picks in prop::collection::vec(any::<(Index, Index)>(), 8),
    ) {
        check(&bodies, &picks)?;
    }

    #[test]
    fn a_watch_on_every_call_stops_wherever_any_of_them_has_a_new_value(
        bodies in prop::collection::vec(body(), FUNCTIONS),
        name in prop::sample::select(vec![Name::Param, Name::Local]),
    ) {
        check_watch_on_every_call(&bodies, name)?;
    }

    #[test]
    fn a_history_blames_what_why_does(
        bodies in prop::collection::vec(body(), FUNCTIONS),
        picks in prop::collection::vec((any::<Index>(), any::<Index>(), name()), 3),
    ) {
        check_history(&bodies, &picks);
    }
}
