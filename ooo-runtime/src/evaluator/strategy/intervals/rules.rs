//! The rules that words from a snapshot must keep. Each may rely on those before it.

use super::chain::{Chain, Stretch};
use super::groups::Groups;
use crate::declaration::cells;
use crate::evaluator::packing::groups;
use crate::evaluator::strategy::Plan;

pub(super) struct Rules<'a, P> {
    pub(super) chain: Chain<P>,
    pub(super) words: &'a [u64],
}

impl<P: Plan> Rules<'_, P> {
    pub(super) fn hold(&self, received: u64) -> bool {
        self.only_positions_of_the_word_are_seen()
            && self.positions_seen() == received
            && self.classes_lie_where_positions_are_seen()
            && self.stretches_end_within_the_word()
            && self.exactly_the_full_blocks_are_in_intervals()
            && self.no_two_intervals_touch()
            && self.both_ends_of_an_interval_have_its_extent()
            && self.each_interval_has_a_product()
    }

    fn only_positions_of_the_word_are_seen(&self) -> bool {
        groups(0..self.chain.len).all(|(group, inside)| self.groups().seen(group) & !inside == 0)
    }

    fn positions_seen(&self) -> u64 {
        let seen = groups(0..self.chain.len).map(|(group, _)| self.groups().seen(group));
        seen.map(|bits| u64::from(bits.count_ones())).sum()
    }

    fn classes_lie_where_positions_are_seen(&self) -> bool {
        groups(0..self.chain.len).all(|(group, _)| self.groups().holds_classes_where_seen(group))
    }

    fn stretches_end_within_the_word(&self) -> bool {
        self.stretches().all(|stretch| stretch.blocks.end <= self.chain.block_count())
    }

    fn exactly_the_full_blocks_are_in_intervals(&self) -> bool {
        self.stretches()
            .all(|stretch| self.chain.is_full(self.words, stretch.blocks) == stretch.is_interval)
    }

    fn no_two_intervals_touch(&self) -> bool {
        let mut neighbours = self.intervals().zip(self.intervals().skip(1));
        neighbours.all(|(earlier, later)| earlier.blocks.end < later.blocks.start)
    }

    fn both_ends_of_an_interval_have_its_extent(&self) -> bool {
        self.intervals().all(|Stretch { blocks, .. }| {
            self.chain.cell(self.words, blocks.end - 1).extent() == blocks.end - blocks.start
        })
    }

    fn each_interval_has_a_product(&self) -> bool {
        self.intervals().all(|Stretch { blocks, .. }| {
            self.chain.with_product(self.words, blocks.start, |product| {
                self.chain.plan.machine().is_product(cells(self.chain.plan.view(), product))
            })
        })
    }

    fn groups(&self) -> Groups<'_, &[u64]> {
        Groups::new(self.chain.plan.machine(), self.words)
    }

    fn stretches(&self) -> impl Iterator<Item = Stretch> {
        self.chain.stretches(self.words)
    }

    fn intervals(&self) -> impl Iterator<Item = Stretch> {
        self.stretches().filter(|stretch| stretch.is_interval)
    }
}
