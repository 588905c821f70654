//! The machine, for Graphviz.

use std::collections::BTreeMap;

use ooo_analysis::{Class, Source};

/// Text for an HTML-like label. Graphviz reads some backslashes in these too.
pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(']', "&#93;")
        .replace('\\', r"\\")
}

pub fn machine(source: &Source) -> String {
    let machine = &source.machine;
    let mut lines = vec![
        "rankdir=LR; node [fontname=monospace]; edge [fontname=monospace];".to_owned(),
        "start [shape=point]; start -> 0;".to_owned(),
    ];
    for state in machine.states() {
        let (number, answer) = (state.0, machine.answer(state));
        let look = match source.pattern() {
            Some(_) if answer.0 == 1 => "shape=doublecircle".into(),
            Some(_) => "shape=circle".into(),
            None => format!("label=<{}>", escape(source.answer_name(answer))),
        };
        // Nearly every state leads to the rejecting sink, which should not hide the rest.
        let shade = |state| {
            if machine.is_sink(state) && machine.answer(state).0 == 0 && source.pattern().is_some()
            {
                ", color=gray, fontcolor=gray"
            } else {
                ""
            }
        };
        lines.push(format!("{number} [{look}{}];", shade(state)));

        let mut edges: BTreeMap<_, Vec<Class>> = BTreeMap::new();
        machine
            .classes()
            .for_each(|class| edges.entry(machine.next(state, class)).or_default().push(class));
        for (target, classes) in edges {
            lines.push(format!(
                "{number} -> {} [label=<{}>{}];",
                target.0,
                escape(&source.letters_name(&classes)),
                shade(target)
            ));
        }
    }
    format!("digraph machine {{\n  {}\n}}", lines.join("\n  "))
}
