//! Makes a list of names fit a column, and keeps what tells them apart.

use std::collections::HashMap;

use unicode_width::UnicodeWidthStr;

pub fn fit(names: &[&str], width: usize) -> Vec<String> {
    if names.iter().all(|name| name.width() <= width) {
        return names.iter().map(|&name| name.to_owned()).collect();
    }
    let mut words: Vec<_> = names.iter().map(|name| words(name)).collect();
    // What most names have is dropped, so that one odd name does not spoil it for the rest.
    let most = (2 * names.len() / 3).max(1);
    for from_end in [false, true] {
        let end_of = |name: &[&'_ str]| if from_end { name.len() - 1 } else { 0 };
        loop {
            let mut counts = HashMap::<_, usize>::new();
            for name in words.iter().filter(|name| name.len() > 1) {
                *counts.entry(name[end_of(name)]).or_default() += 1;
            }
            let Some((shared, _)) = counts.into_iter().find(|&(_, count)| count > most) else {
                break;
            };
            for name in words
                .iter_mut()
                .filter(|name| name.len() > 1 && name[end_of(name)] == shared)
            {
                name.remove(end_of(name));
            }
        }
    }
    words
        .iter()
        .map(|name| without_middle(&name.concat(), width))
        .collect()
}

/// Runs of letters, of digits and of anything else.
fn words(name: &str) -> Vec<&str> {
    let class = |letter: char| (letter.is_alphabetic(), letter.is_numeric());
    let (mut words, mut rest) = (Vec::new(), name);
    while let Some(first) = rest.chars().next() {
        let (word, after) = rest.split_at(
            rest.find(|it| class(it) != class(first))
                .unwrap_or(rest.len()),
        );
        words.push(word);
        rest = after;
    }
    words
}

fn without_middle(name: &str, width: usize) -> String {
    if name.width() <= width {
        return name.to_owned();
    }
    let cuts = || name.char_indices().map(|(at, _)| at);
    let head = cuts()
        .take_while(|&at| name[..at].width() <= width / 2)
        .last()
        .unwrap_or(0);
    let room = width.saturating_sub(name[..head].width() + 1);
    let tail = cuts()
        .rev()
        .take_while(|&at| name[at..].width() <= room)
        .last()
        .unwrap_or(name.len());
    format!("{}…{}", &name[..head], &name[tail..])
}

#[cfg(test)]
mod tests {
    use super::fit;

    #[test]
    fn only_what_names_share_is_cut_while_that_is_enough() {
        let names = ["robots-lab-seat12/final.txt", "robots-lab-seat13/final.txt"];
        assert_eq!(fit(&names, 30), names);
        assert_eq!(fit(&names, 10), ["12", "13"]);
        assert_eq!(
            fit(
                &["lab-3-ana.txt", "lab-3-bo.txt", "lab-3-cy.txt", "zed.txt"],
                8
            ),
            ["ana", "bo", "cy", "zed"]
        );
        assert_eq!(
            fit(&["Maximiliana Featherstonehaugh", "Bo"], 11),
            ["Maxim…haugh", "Bo"]
        );
    }
}
