//! Weighted products, in 16-bit cells.
//!
//! ```text
//! full     0   a trail for each state
//! brief    n   n classes, which reset the machine   one trail
//! ```
//!
//! After the classes of a brief form, every state that has not reached a sink is in one and the
//! same state, and the trail goes on from there. In either form, letters that come later only make
//! the trails longer.
//!
//! A trail is a 64-bit word for each sum. A sum is at most 2⁴⁸, so the first has room for the state.

use super::tables::Weighted;
use super::trail::Trail;
use crate::machine::{State, brief};

/// The cells of a word.
const WORD: usize = 4;

const STATE_BITS: u32 = 15;

impl Weighted<'_> {
    /// The cells of a product in full form.
    #[inline]
    pub const fn product_len(&self) -> usize {
        1 + self.machine.states * self.trail_len()
    }

    #[inline]
    const fn trail_len(&self) -> usize {
        self.sums() * WORD
    }

    /// The most classes with which a brief form fits both its room and the place of a full one.
    #[inline]
    pub(crate) fn longest_reset(&self) -> usize {
        self.product_len().min(brief::ROOM_LEN) - 1 - self.trail_len()
    }

    #[inline]
    pub(crate) fn is_brief(&self, product: &[u16]) -> bool {
        product[0] > 0
    }

    /// The cells of `product` that are in use.
    #[inline]
    pub(crate) fn used<'a>(&self, product: &'a [u16]) -> &'a [u16] {
        &product[..self.used_len(product)]
    }

    #[inline]
    fn used_len(&self, product: &[u16]) -> usize {
        match usize::from(product[0]) {
            0 => self.product_len(),
            classes => 1 + classes + self.trail_len(),
        }
    }

    #[inline]
    pub(crate) fn trails<'a>(&'a self, product: &'a mut [u16]) -> Trails<'a> {
        let cells = 1 + usize::from(product[0])..self.used_len(product);
        Trails { weighted: self, words: product[cells].as_chunks_mut().0 }
    }

    /// The same for a product in full form, with a length that the optimiser can see.
    #[inline]
    pub(crate) fn all_trails<'a>(&'a self, product: &'a mut [u16]) -> Trails<'a> {
        Trails { weighted: self, words: product[1..self.product_len()].as_chunks_mut().0 }
    }

    /// Writes the product of no letters.
    #[inline]
    pub fn write_identity(&self, product: &mut [u16]) {
        product[0] = 0;
        let mut trails = self.all_trails(product);
        for state in self.machine.all_states() {
            trails.set(state.into(), Trail::at(state));
        }
    }

    /// `trail`, and then the letters of `product`.
    #[inline(always)]
    pub fn apply(&self, trail: Trail, product: &[u16]) -> Trail {
        if self.is_brief(product) {
            return self.apply_brief(trail, product);
        }
        let (words, _) = product[1..self.product_len()].as_chunks();
        trail.then(self.unpack(words, trail.state.into()))
    }

    #[inline]
    fn apply_brief(&self, mut trail: Trail, product: &[u16]) -> Trail {
        let (classes, rest) = product[1..].split_at(product[0].into());
        for &class in classes {
            trail = self.step(trail, class.into());
        }
        if self.machine.is_sink(trail.state) {
            return trail;
        }
        trail.then(self.unpack(rest.as_chunks().0, 0))
    }

    /// Replaces `left` by `left · right`.
    #[inline(always)]
    pub(crate) fn multiply(&self, left: &mut [u16], right: &[u16]) {
        if self.is_brief(left) {
            let mut trails = self.trails(left);
            trails.set(0, self.apply(trails.get(0), right));
        } else if self.is_brief(right) {
            self.multiply_by_brief(left, right);
        } else {
            let (later, _) = right[1..self.product_len()].as_chunks();
            let mut trails = self.all_trails(left);
            for index in 0..trails.len() {
                let trail = trails.get(index);
                trails.set(index, trail.then(self.unpack(later, trail.state.into())));
            }
        }
    }

    /// Long stretches of trails end in one state, and need only one walk.
    fn multiply_by_brief(&self, full: &mut [u16], brief: &[u16]) {
        let mut walked: Option<(State, Trail)> = None;
        self.all_trails(full).update(|_, trail| {
            let later = match walked {
                Some((from, later)) if from == trail.state => later,
                _ => self.apply_brief(Trail::at(trail.state), brief),
            };
            walked = Some((trail.state, later));
            trail.then(later)
        });
    }

    #[inline(always)]
    fn unpack(&self, words: &[[u16; WORD]], index: usize) -> Trail {
        let first = read(words[index * self.sums()]);
        let state = (first % (1 << STATE_BITS)) as State;
        let sum = first >> STATE_BITS;
        match (self.locates, self.counts()) {
            (true, true) => Trail { state, undecided: sum, count: read(words[2 * index + 1]) },
            (true, false) => Trail { state, undecided: sum, count: 0 },
            (false, _) => Trail { state, undecided: 0, count: sum },
        }
    }
}

/// The trails of one product.
pub(crate) struct Trails<'a> {
    weighted: &'a Weighted<'a>,
    words: &'a mut [[u16; WORD]],
}

impl Trails<'_> {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        if self.weighted.sums() == 1 { self.words.len() } else { self.words.len() / 2 }
    }

    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> Trail {
        self.weighted.unpack(self.words, index)
    }

    /// The sums are kept modulo 2⁴⁹ or more.
    #[inline(always)]
    pub(crate) fn set(&mut self, index: usize, trail: Trail) {
        let sums = self.weighted.sums();
        let first = if self.weighted.locates { trail.undecided } else { trail.count };
        self.words[index * sums] = write(first << STATE_BITS | u64::from(trail.state));
        if sums == 2 {
            self.words[2 * index + 1] = write(trail.count);
        }
    }

    /// Replaces each trail by what `change` gives for its index and itself.
    #[inline(always)]
    pub(crate) fn update(&mut self, mut change: impl FnMut(usize, Trail) -> Trail) {
        for index in 0..self.len() {
            self.set(index, change(index, self.get(index)));
        }
    }
}

/// Writes a brief form, as its classes are found.
pub(crate) struct BriefWriter<'a> {
    room: &'a mut brief::Room,
    classes: usize,
}

impl<'a> BriefWriter<'a> {
    #[inline]
    pub(crate) fn new(room: &'a mut brief::Room) -> Self {
        Self { room, classes: 0 }
    }

    /// How many classes there are.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.classes
    }

    /// Adds one of at most `Weighted::longest_reset` classes.
    #[inline]
    pub(crate) fn push(&mut self, class: usize) {
        self.classes += 1;
        self.room[self.classes] = class as u16;
    }

    #[inline]
    pub(crate) fn finish(self, weighted: &Weighted, trail: Trail) {
        self.room[0] = self.classes as u16;
        weighted.trails(self.room).set(0, trail);
    }
}

/// This and `write` compile to one move.
#[inline(always)]
fn read(cells: [u16; WORD]) -> u64 {
    let [first, second, third, fourth] = cells.map(u64::from);
    first | second << 16 | third << 32 | fourth << 48
}

#[inline(always)]
fn write(word: u64) -> [u16; WORD] {
    [0, 16, 32, 48].map(|shift| (word >> shift) as u16)
}
