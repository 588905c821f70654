//! The transition semigroup of a machine: what its non-empty words do to the states. For a
//! minimal machine this is the syntactic semigroup.
//!
//! Enumeration follows Froidure and Pin, *Algorithms for computing finite semigroups* (1997):
//! words are visited by length, and two maps are composed only when no known relation gives the
//! product. It costs O(elements × classes) lookups and about one composition for each element
//! or relation.

use crate::budget::Budget;
use crate::interner::Interner;
use crate::machine::{Class, Machine, State};

/// The budget for composing maps, at one step for each state.
const STEPS: u64 = 100_000_000;

/// An element of a [`Semigroup`]. They are numbered by shortest word, and then alphabetically,
/// so class `i` is element `i`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Element(pub u16);

impl Element {
    /// The element's number, as an index.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl From<Class> for Element {
    fn from(class: Class) -> Self {
        Self(class.0.into())
    }
}

/// An element's shortest word, cut at either end.
#[derive(Clone, Copy, Debug)]
struct Spelling {
    first: Class,
    last: Class,
    without_first: Option<Element>,
    without_last: Option<Element>,
}

/// A finite semigroup of state maps.
#[derive(Clone, Debug)]
pub struct Semigroup {
    classes: usize,
    maps: Interner<u16>,
    spellings: Vec<Spelling>,
    /// `element · class`, a row for each element.
    right: Vec<Element>,
    /// `class · element`, a row for each element.
    left: Vec<Element>,
}

impl Semigroup {
    /// Enumeration gives up past this many elements.
    pub const LIMIT: usize = 4096;

    /// Products are held as table indices up to this many elements, and as state maps above.
    pub const TABLE_LIMIT: usize = 256;

    /// Enumerates the semigroup, or gives `None` if it is too large.
    pub fn of(machine: &Machine) -> Option<Self> {
        let mut budget = Budget::new(STEPS);
        let columns: Vec<_> = machine.classes().map(|class| machine.column(class)).collect();
        let mut semigroup = Self {
            classes: machine.class_count(),
            maps: Interner::new(),
            spellings: Vec::new(),
            right: Vec::new(),
            left: Vec::new(),
        };
        for (class, column) in machine.classes().zip(&columns) {
            semigroup.maps.intern(column);
            semigroup.spellings.push(Spelling {
                first: class,
                last: class,
                without_first: None,
                without_last: None,
            });
        }

        let mut same_length = 0..semigroup.size();
        while !same_length.is_empty() {
            for element in same_length.clone().map(|index| Element(index as u16)) {
                for class in machine.classes() {
                    let product = if let Some(known) = semigroup.deduce(element, class) {
                        known
                    } else {
                        budget.spend(machine.state_count()).ok()?;
                        semigroup.compose(element, class, &columns[class.index()])?
                    };
                    semigroup.right.push(product);
                }
            }
            for element in same_length.clone().map(|index| Element(index as u16)) {
                for class in machine.classes() {
                    semigroup.left.push(semigroup.prepend(class, element));
                }
            }
            same_length = same_length.end..semigroup.size();
        }
        Some(semigroup)
    }

    /// `element · class`, if a shorter relation already rewrites it.
    fn deduce(&self, element: Element, class: Class) -> Option<Element> {
        let Spelling { first, without_first, .. } = self.spellings[element.index()];
        let rest = self.append(without_first?, class);
        let Spelling { last, without_last, .. } = self.spellings[rest.index()];
        let is_shortest = without_last == without_first && last == class;
        if is_shortest { None } else { Some(self.prepend(first, rest)) }
    }

    /// `element · class` from the maps, added if it is new; `None` past the limit.
    fn compose(&mut self, element: Element, class: Class, column: &[u16]) -> Option<Element> {
        let mut map = self.map(element).to_vec();
        let mut rest = map.as_mut_slice();
        while let [state, later @ ..] = rest {
            *state = column[*state as usize];
            rest = later;
        }
        let product = self.maps.intern(&map);
        if product >= Self::LIMIT {
            return None;
        }
        if product == self.size() {
            let Spelling { first, without_first, .. } = self.spellings[element.index()];
            let rest = without_first.map_or(class.into(), |rest| self.append(rest, class));
            self.spellings.push(Spelling {
                first,
                last: class,
                without_first: Some(rest),
                without_last: Some(element),
            });
        }
        Some(Element(product as u16))
    }

    /// `class · element`.
    pub fn prepend(&self, class: Class, element: Element) -> Element {
        let Spelling { last, without_last, .. } = self.spellings[element.index()];
        let front = match without_last {
            Some(front) => self.left[front.index() * self.classes + class.index()],
            None => class.into(),
        };
        self.append(front, last)
    }

    /// `element · class`.
    #[inline(always)]
    pub fn append(&self, element: Element, class: Class) -> Element {
        self.right[element.index() * self.classes + class.index()]
    }

    /// `x · y`, in as many steps as `y`'s word has letters.
    pub fn multiply(&self, mut x: Element, y: Element) -> Element {
        let mut rest = Some(y);
        while let Some(y) = rest {
            let spelling = self.spellings[y.index()];
            x = self.append(x, spelling.first);
            rest = spelling.without_first;
        }
        x
    }

    /// Every product, a row for each left factor, in one step apiece.
    pub fn table(&self) -> Vec<Element> {
        let mut table: Vec<Element> = Vec::with_capacity(self.size() * self.size());
        for x in self.elements() {
            let row = table.len();
            for y in &self.spellings {
                let front = y.without_last.map_or(x, |front| table[row + front.index()]);
                table.push(self.append(front, y.last));
            }
        }
        table
    }

    /// The number of elements.
    pub fn size(&self) -> usize {
        self.spellings.len()
    }

    /// Whether products are held as table indices.
    pub fn has_table(&self) -> bool {
        self.size() <= Self::TABLE_LIMIT
    }

    /// Every element, by shortest word.
    pub fn elements(&self) -> impl Iterator<Item = Element> + Clone + use<> {
        (0..self.size()).map(|index| Element(index as u16))
    }

    /// The first of the element's shortest words.
    pub fn word(&self, element: Element) -> Vec<Class> {
        std::iter::successors(Some(element), |rest| self.spellings[rest.index()].without_first)
            .map(|rest| self.spellings[rest.index()].first)
            .collect()
    }

    /// Where the element leads from each state.
    pub fn map(&self, element: Element) -> &[u16] {
        self.maps.row(element.index())
    }

    /// Where `element` leads from `state`.
    pub fn apply(&self, state: State, element: Element) -> State {
        State(self.map(element)[state.index()])
    }

    /// The element that acts like the empty word. Without one, the monoid has one element more.
    pub fn neutral(&self) -> Option<Element> {
        self.elements().find(|&e| self.map(e).iter().enumerate().all(|(i, &s)| i == s.into()))
    }
}
