//! Words the result.

use ooo_capture::{Flow, Report, Route};

const GAPS_SHOWN: usize = 4;

#[derive(Default)]
pub struct Survey {
    matches: Vec<(Route, String)>,
    gaps: Vec<(Route, String)>,
    without_syn_or_fin: u64,
}

impl Survey {
    pub fn add(&mut self, flow: &Flow, is_match: bool) {
        if is_match {
            self.matches.push((flow.route(), describe(flow)));
        }
        if flow.missing() > 0 {
            self.gaps.push((flow.route(), describe(flow)));
        }
        if flow.sent() > 0 && !(flow.has_syn() && flow.end().is_some()) {
            self.without_syn_or_fin += 1;
        }
    }

    pub fn text(&mut self, report: &Report) -> String {
        let mut text = String::new();
        for (label, flows) in [("match", &mut self.matches), ("gaps", &mut self.gaps)] {
            flows.sort_by_key(|(route, _)| *route);
            for (route, description) in flows {
                text += &format!("{label:<6} {route}  {description}\n");
            }
        }
        let totals = report.totals;
        for (name, number) in [
            ("packets", report.packets),
            ("flows with data", totals.flows),
            ("  that match", self.matches.len() as u64),
            ("  with gaps", self.gaps.len() as u64),
            ("  without SYN or FIN", self.without_syn_or_fin),
            ("bytes searched", totals.captured),
            ("bytes repeated", totals.repeated),
            ("peak bytes of state", totals.peak_state as u64),
            ("peak bytes for reassembly", totals.peak_reassembly),
        ] {
            text += &format!("{name:<26}{number:>12}\n");
        }
        text
    }
}

fn describe(flow: &Flow) -> String {
    let mut text = format!("{} bytes", flow.sent());
    for (has_come, flag) in [(flow.has_syn(), "SYN"), (flow.end().is_some(), "FIN")] {
        if !has_come {
            text += &format!(", no {flag}");
        }
    }
    if flow.missing() > 0 {
        text += &format!(", {} missing:", flow.missing());
        let mut gaps = flow.gaps();
        for gap in gaps.by_ref().take(GAPS_SHOWN) {
            text += &format!(" {}..{}", gap.start - flow.start(), gap.end - flow.start());
        }
        if let more @ 1.. = gaps.count() {
            text += &format!(" and {more} more");
        }
    }
    text
}
