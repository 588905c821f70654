//! The tables that a strategy has of its own.

use super::bytes::{byte_set, shorts};
use crate::machine::{Class, Machine};
use crate::plan::Role;

/// In `roles`, what stands in place of a tracked letter's cell.
const FORBIDDEN: u16 = 0xfffe;
const FILLER: u16 = 0xffff;

/// The bytes of `lanes_of` that the runtime reads, from the one that holds any lane.
const LANE_WINDOW: usize = 16;

/// The `rules`, `forbids` and `lanes_of` of the runtime's `Middle::Flag`.
pub fn encode_rules(machine: &Machine, rules: &[Vec<Class>], rule_of: &[u8]) -> [Vec<u8>; 3] {
    let mut sets = Vec::new();
    let mut lanes_of = Vec::new();
    for (number, rule) in rules.iter().enumerate() {
        sets.extend(byte_set(machine, |class| rule.contains(&class)));
        lanes_of.extend(lanes_with(number, rule_of));
    }
    let mut forbids = Vec::new();
    for &number in rule_of {
        let rule = &rules[usize::from(number)];
        forbids.extend(machine.classes().map(|class| u8::from(rule.contains(&class))));
    }
    [sets, forbids, lanes_of]
}

/// A bit for each lane that has this rule, going round again to fill the last lane's window.
fn lanes_with(rule: usize, rule_of: &[u8]) -> Vec<u8> {
    let mut bits = vec![0; rule_of.len() / 8 + LANE_WINDOW];
    for lane in 0..8 * bits.len() {
        if usize::from(rule_of[lane % rule_of.len()]) == rule {
            bits[lane / 8] |= 1 << (lane % 8);
        }
    }
    bits
}

/// The `roles` of the runtime's `Runs`.
pub fn encode_roles(roles: &[Role]) -> Vec<u8> {
    let mut entries = Vec::new();
    let mut cells = 0;
    for role in roles {
        match role {
            Role::Tracked => {
                entries.push(cells);
                cells += 1;
            }
            Role::Forbidden => entries.push(FORBIDDEN),
            Role::Filler => entries.push(FILLER),
        }
    }
    shorts(entries)
}
