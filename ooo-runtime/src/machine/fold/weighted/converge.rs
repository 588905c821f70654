//! Makes every trail of a product longer, on any machine.
//!
//! Trails that meet have the same future. So the earlier one *leads*, and the other keeps only the
//! difference of their sums, to which the leader's are added at the end. Most machines soon have one
//! leader left, which then runs alone.

use crate::machine::fold::Cpu;
use crate::machine::fold::converge::{ABREAST, next_stretch};
use crate::machine::weighted::Trails;
use crate::machine::{State, Trail, Weighted};

struct Race<'a> {
    weighted: &'a Weighted<'a>,
    trails: Trails<'a>,
    /// The trails that go on, ascending. There are `count` of them.
    leaders: &'a mut [u16],
    count: usize,
    /// For each trail, the earlier one that it has met, or else itself.
    followed: &'a mut [u16],
    /// For each state, the place of the leader last seen there. It is checked before use, and so
    /// never cleared.
    visitors: &'a mut [u16],
}

#[inline(never)]
pub(super) fn extend<'a>(
    cpu: Cpu,
    weighted: &'a Weighted<'a>,
    trails: Trails<'a>,
    letters: &[u8],
    scratch: &'a mut [u16],
) {
    let count = trails.len();
    let (leaders, scratch) = scratch.split_at_mut(count);
    let (followed, visitors) = scratch.split_at_mut(count);
    for (index, leader) in leaders.iter_mut().enumerate() {
        *leader = index as u16;
    }
    followed.copy_from_slice(leaders);
    let mut race = Race { weighted, trails, leaders, count, followed, visitors };

    let mut rest = letters;
    race.prune();
    while race.count > 1 && !rest.is_empty() {
        let stretch;
        (stretch, rest) = next_stretch(letters.len() - rest.len(), rest);
        race.advance(cpu, stretch);
        race.prune();
    }
    if let [last] = race.leaders[..race.count] {
        let trail = cpu.follow(weighted, race.trails.get(last.into()), rest);
        race.trails.set(last.into(), trail);
    }
    race.settle();
}

impl Race<'_> {
    fn advance(&mut self, cpu: Cpu, letters: &[u8]) {
        let weighted = self.weighted;
        for few in self.leaders[..self.count].chunks(ABREAST) {
            // A short last chunk repeats its last trail, so that the loop has one shape.
            let trails: [Trail; ABREAST] =
                core::array::from_fn(|place| self.trails.get(few[place.min(few.len() - 1)].into()));
            let (ends, counts) = abreast(weighted, trails.map(|trail| trail.state), letters);
            for (place, &index) in few.iter().enumerate() {
                let trail = trails[place];
                let later =
                    cpu.trail_between(weighted, trail.state, letters, ends[place], counts[place]);
                self.trails.set(index.into(), trail.then(later));
            }
        }
    }

    /// Drops the leaders that are spent, or are where an earlier one is.
    fn prune(&mut self) {
        let mut kept = 0;
        for place in 0..self.count {
            let index = self.leaders[place];
            let trail = self.trails.get(index.into());
            if self.weighted.is_spent(trail.state) {
                continue;
            }
            let visitor = &mut self.visitors[usize::from(trail.state)];
            if let Some(&leader) = self.leaders[..kept].get(usize::from(*visitor))
                && let ahead = self.trails.get(leader.into())
                && ahead.state == trail.state
            {
                self.followed[usize::from(index)] = leader;
                self.trails.set(index.into(), combine(trail, ahead, u64::wrapping_sub));
            } else {
                *visitor = kept as u16;
                self.leaders[kept] = index;
                kept += 1;
            }
        }
        self.count = kept;
    }

    /// A trail follows only an earlier one, which is therefore settled first.
    fn settle(mut self) {
        for (index, &leader) in self.followed.iter().enumerate() {
            if usize::from(leader) != index {
                let ahead = self.trails.get(leader.into());
                self.trails.set(index, combine(self.trails.get(index), ahead, u64::wrapping_add));
            }
        }
    }
}

/// The leader's state, with `operation` on both trails' sums.
#[inline(always)]
fn combine(follower: Trail, leader: Trail, operation: fn(u64, u64) -> u64) -> Trail {
    Trail {
        state: leader.state,
        undecided: operation(follower.undecided, leader.undecided),
        count: operation(follower.count, leader.count),
    }
}

/// Where `letters` lead from each state, and how many steps are counted on the way.
#[inline(always)]
fn abreast(
    weighted: &Weighted,
    mut states: [State; ABREAST],
    letters: &[u8],
) -> ([State; ABREAST], [usize; ABREAST]) {
    let machine = weighted.machine;
    let mut counts = [0; ABREAST];
    for &letter in letters {
        let class = machine.class(letter);
        for (state, count) in states.iter_mut().zip(&mut counts) {
            if weighted.counts() {
                *count += weighted.counted_step(*state, class).1;
            }
            *state = machine.step(*state, class);
        }
    }
    (states, counts)
}
