//! The commands that set and edit breakpoints.

use super::moving::sites_at;
use super::{Outcome, number, split_word};
use crate::compile::{Program, Vantage};
use crate::debug::breakpoints::{Anchor, Breakpoint, BreakpointId};
use crate::debug::expression::Expression;
use crate::debug::watch::Watch;
use crate::debug::{Debugger, Refusal};
use crate::vm::SiteId;
use crate::wording::did_you_mean;

pub fn set(debugger: &mut Debugger, arguments: &str) -> Outcome {
    let (place, rest) = split_word(arguments);
    let condition = match rest.strip_prefix("if").filter(|text| text.starts_with([' ', '\t', '('])) {
        Some(text) => Some(Expression::condition(text)),
        None if rest.is_empty() => None,
        None => return Err("usage: break LINE|FUNCTION [if EXPR]".into()),
    };
    let breakpoint = add(debugger, place, condition.as_ref())?;
    breakpoint.condition = condition;
    confirmed(breakpoint.id, debugger)
}

pub fn log(debugger: &mut Debugger, arguments: &str) -> Outcome {
    let (place, text) = split_word(arguments);
    let expression = Expression::value(text);
    let breakpoint = add(debugger, place, Some(&expression))?;
    breakpoint.log = Some(expression);
    confirmed(breakpoint.id, debugger)
}

pub fn watch(debugger: &mut Debugger, text: &str) -> Outcome {
    let watch = new_watch(debugger, text)?;
    confirmed(debugger.breakpoints.add(Anchor::Watch(watch), None).id, debugger)
}

pub fn condition(debugger: &mut Debugger, arguments: &str) -> Outcome {
    let (id, text) = split_word(arguments);
    let condition = (!text.is_empty()).then(|| Expression::condition(text));
    let breakpoint = refit(debugger, id, condition.as_ref())?;
    breakpoint.condition = condition;
    confirmed(breakpoint.id, debugger)
}

pub fn change(debugger: &mut Debugger, arguments: &str) -> Outcome {
    let (id, text) = split_word(arguments);
    if matches!(find(debugger, id)?.anchor, Anchor::Watch(_)) {
        let watch = new_watch(debugger, text)?;
        let breakpoint = find(debugger, id)?;
        breakpoint.anchor = Anchor::Watch(watch);
        return confirmed(breakpoint.id, debugger);
    }
    let expression = (!text.is_empty()).then(|| Expression::value(text));
    let breakpoint = refit(debugger, id, expression.as_ref())?;
    breakpoint.log = expression;
    confirmed(breakpoint.id, debugger)
}

pub fn ignore(debugger: &mut Debugger, arguments: &str) -> Outcome {
    let (id, count) = split_word(arguments);
    let count = number(count, "a count")?;
    let breakpoint = find(debugger, id)?;
    breakpoint.ignore = count;
    confirmed(breakpoint.id, debugger)
}

pub fn delete(debugger: &mut Debugger, id: &str) -> Outcome {
    let doomed = if id.is_empty() { None } else { Some(find(debugger, id)?.id) };
    debugger.breakpoints.remove(|id| doomed.is_none_or(|doomed| doomed == id));
    debugger.breakpoints_changed();
    Ok(doomed
        .map_or_else(|| "deleted all breakpoints".to_owned(), |id| format!("deleted breakpoint {id}"))
        .into())
}

pub fn disable(debugger: &mut Debugger, id: &str) -> Outcome {
    switch(debugger, id, false)
}

pub fn enable(debugger: &mut Debugger, id: &str) -> Outcome {
    switch(debugger, id, true)
}

pub fn list(debugger: &mut Debugger, _: &str) -> Outcome {
    Ok(super::looking::lines(
        debugger.breakpoints.list.iter().map(|it| format!("{}: {it}", it.id)),
        "there are no breakpoints",
    ))
}

fn switch(debugger: &mut Debugger, id: &str, is_enabled: bool) -> Outcome {
    let breakpoint = find(debugger, id)?;
    breakpoint.is_enabled = is_enabled;
    confirmed(breakpoint.id, debugger)
}

/// For a breakpoint that has just been made or changed.
fn confirmed(id: BreakpointId, debugger: &mut Debugger) -> Outcome {
    debugger.breakpoints_changed();
    let breakpoint = debugger.breakpoints.get(id).ok_or("it is gone")?;
    Ok(format!("breakpoint {id}: {breakpoint}").into())
}

fn find<'a>(debugger: &'a mut Debugger, id: &str) -> Result<&'a mut Breakpoint, Refusal> {
    let id = BreakpointId(number(id, "a breakpoint's number")?);
    debugger.breakpoints.get_mut(id).ok_or_else(|| format!("there is no breakpoint {id}").into())
}

fn add<'a>(
    debugger: &'a mut Debugger,
    place: &str,
    needs: Option<&Expression>,
) -> Result<&'a mut Breakpoint, Refusal> {
    let program = debugger.program();
    let (anchor, site) = if place.starts_with(|first: char| first.is_ascii_digit() || first == '-') {
        let site = first_fit(
            program,
            &sites_at(debugger, place.parse().map_err(|error: crate::source::BadLine| error.to_string())?)?,
            needs,
        )?;
        (Anchor::Line(program.site(site).line), site)
    } else {
        let function = program.function_named(place).ok_or_else(|| {
            format!(
                "there is no function `{place}`{}",
                did_you_mean(place, program.functions.iter().map(|it| it.name.as_str()))
            )
        })?;
        let site = program
            .first_site_of(function)
            .ok_or_else(|| format!("`{place}` has no statement to stop at"))?;
        (Anchor::Function(program.function(function).name.clone()), first_fit(program, &[site], needs)?)
    };
    Ok(debugger.breakpoints.add(anchor, Some(site)))
}

/// A breakpoint, moved along its line if that is what a new expression `needs`.
fn refit<'a>(
    debugger: &'a mut Debugger,
    id: &str,
    needs: Option<&Expression>,
) -> Result<&'a mut Breakpoint, Refusal> {
    let program = debugger.timeline.program.clone();
    let breakpoint = find(debugger, id)?;
    match (&breakpoint.anchor, breakpoint.site) {
        (Anchor::Line(line), Some(site)) => {
            breakpoint.site = Some(first_fit(&program, &[&[site], program.sites_on(*line)].concat(), needs)?);
        }
        (Anchor::Watch(watch), _) => drop(needs.map(|it| it.compile(&program, watch.vantage)).transpose()?),
        (_, site) => drop(first_fit(&program, site.as_slice(), needs)?),
    }
    Ok(breakpoint)
}

/// The first of `sites` where an expression means something. In a `for`, that is not its start.
fn first_fit(
    program: &Program,
    sites: &[SiteId],
    expression: Option<&Expression>,
) -> Result<SiteId, Refusal> {
    let fit = |&site: &SiteId| {
        expression.map_or(Ok(site), |it| it.compile(program, Vantage::Site(site)).map(|_| site))
    };
    let first = sites.first().ok_or("there is no statement for that to mean anything at")?;
    sites.iter().find_map(|site| fit(site).ok()).map_or_else(|| fit(first).map_err(Refusal), Ok)
}

fn new_watch(debugger: &mut Debugger, text: &str) -> Result<Watch, Refusal> {
    debugger.end_search();
    Ok(Watch::new(Expression::value(text), &debugger.timeline, debugger.selected_depth())?)
}
