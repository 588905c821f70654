//! The letters' classes in rows of 16, for vectors that can look up only one row at a time.

use crate::machine::Machine;

/// The letters in a row. No class has this number, so from here on numbers name rows.
pub(super) const ROW_LEN: usize = 16;

/// The runtime's `Hints::rows`.
pub(super) fn table(machine: &Machine) -> Vec<u8> {
    if machine.class_count() > ROW_LEN {
        return Vec::new();
    }
    let mut summary = Vec::new();
    let mut mixed: Vec<Vec<u8>> = Vec::new();
    for first in (0..=u8::MAX).step_by(ROW_LEN) {
        let letters = first..=first + (ROW_LEN - 1) as u8;
        let classes: Vec<_> = letters.map(|letter| machine.class_of(letter)).collect();
        // A letter outside the alphabet never comes, so it may as well be like one that does.
        let usual = classes.iter().flatten().next().map_or(0, |class| class.0);
        let row: Vec<_> =
            classes.iter().map(|class| class.map_or(usual, |class| class.0)).collect();
        if row == [usual; ROW_LEN] {
            summary.push(usual);
            continue;
        }
        let number = mixed.iter().take_while(|known| **known != row).count();
        summary.push((ROW_LEN + number) as u8);
        if number == mixed.len() {
            mixed.push(row);
        }
    }
    [summary, mixed.concat()].concat()
}
