//! The paths and cycles of a machine.

use crate::machine::{Machine, State};

/// Distinct states, in the order in which they first came.
pub(crate) struct StateSet {
    pub(crate) members: Vec<State>,
    is_member: Box<[bool]>,
}

impl StateSet {
    pub(crate) fn new(machine: &Machine) -> Self {
        Self { members: Vec::new(), is_member: vec![false; machine.state_count()].into() }
    }

    #[inline(always)]
    pub(crate) fn insert(&mut self, state: State) {
        if !self.is_member[state.index()] {
            self.is_member[state.index()] = true;
            self.members.push(state);
        }
    }
}

pub(crate) fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// The least common multiple of two positive numbers, saturating.
pub(crate) fn lcm(a: u64, b: u64) -> u64 {
    (a / gcd(a, b)).saturating_mul(b)
}

/// The strongly connected components.
pub(crate) struct Components {
    /// For each state, the one that stands for its component.
    pub(crate) root_of: Vec<State>,
    /// The distinct periods of those that have a cycle: for each, the greatest common divisor of
    /// its cycles' lengths.
    pub(crate) periods: Vec<u64>,
}

impl Components {
    /// Kosaraju's two walks, in O(transitions).
    pub(crate) fn of(machine: &Machine) -> Self {
        let mut sources = vec![Vec::new(); machine.state_count()];
        for state in machine.states() {
            for target in machine.row(state) {
                sources[target.index()].push(state);
            }
        }

        // For each state: the root of its component, and the length of some path to that root.
        let mut found: Vec<Option<(State, u64)>> = vec![None; machine.state_count()];
        let mut periods = Vec::new();
        for root in postorder(machine).into_iter().rev() {
            if found[root.index()].is_some() {
                continue;
            }
            found[root.index()] = Some((root, 0));
            let mut period = 0;
            let mut pending = vec![(root, 0)];
            while let Some((state, distance)) = pending.pop() {
                for &source in &sources[state.index()] {
                    match found[source.index()] {
                        None => {
                            found[source.index()] = Some((root, distance + 1));
                            pending.push((source, distance + 1));
                        }
                        Some((other, known)) if period != 1 && other == root => {
                            period = gcd(period, known.abs_diff(distance + 1));
                        }
                        Some(_) => {}
                    }
                }
            }
            if period != 0 && !periods.contains(&period) {
                periods.push(period);
            }
        }
        let root_of = found.into_iter().flatten().map(|(root, _)| root).collect();
        Self { root_of, periods }
    }
}

fn postorder(machine: &Machine) -> Vec<State> {
    let mut seen = vec![false; machine.state_count()];
    seen[State::START.index()] = true;
    let mut path = vec![(State::START, machine.row(State::START).iter())];
    let mut order = Vec::new();
    while let Some((state, targets)) = path.last_mut() {
        if let Some(&target) = targets.find(|target| !seen[target.index()]) {
            seen[target.index()] = true;
            path.push((target, machine.row(target).iter()));
        } else {
            order.push(*state);
            path.pop();
        }
    }
    order
}

/// The least common multiple of the lengths of a state map's cycles, saturating.
pub(crate) fn cycle_length(map: &[u16]) -> u64 {
    let mut visited_at = vec![0; map.len()];
    let mut clock = 0;
    let mut length = 1;
    for mut state in 0..map.len() {
        let departure = clock;
        while visited_at[state] == 0 {
            clock += 1;
            visited_at[state] = clock;
            state = map[state] as usize;
        }
        if visited_at[state] > departure {
            length = lcm(length, clock + 1 - visited_at[state]);
        }
    }
    length
}

/// The least positive power of a state map that equals its own square, saturating.
pub(crate) fn idempotent_exponent(map: &[u16]) -> u64 {
    // Peels off the states that are on no cycle, a layer for each power.
    let mut sources = vec![0_usize; map.len()];
    for &target in map {
        sources[usize::from(target)] += 1;
    }
    let mut layer: Vec<_> = (0..map.len()).filter(|&state| sources[state] == 0).collect();
    let mut layers = 0_u64;
    while !layer.is_empty() {
        layers += 1;
        layer.retain_mut(|state| {
            *state = usize::from(map[*state]);
            sources[*state] -= 1;
            sources[*state] == 0
        });
    }
    let cycle = cycle_length(map);
    layers.max(1).div_ceil(cycle).saturating_mul(cycle)
}

/// The length of the shortest word that leads to each state. States are numbered breadth first, so
/// these ascend.
pub(crate) fn distances(machine: &Machine) -> Vec<usize> {
    let mut distances = vec![0];
    for state in machine.states() {
        let reached = machine.row(state).iter().map(|target| target.index() + 1).max().unwrap_or(0);
        distances.resize(reached.max(distances.len()), distances[state.index()] + 1);
    }
    distances
}

/// The length of the longest word that leads to each state, or `usize::MAX` on or after a cycle.
/// States are peeled off in topological order.
pub(crate) fn longest_paths(machine: &Machine) -> Vec<usize> {
    let mut waiting = vec![0; machine.state_count()];
    for target in machine.states().flat_map(|state| machine.row(state)) {
        waiting[target.index()] += 1;
    }
    let mut longest = vec![usize::MAX; machine.state_count()];
    let mut ready = std::collections::VecDeque::new();
    if waiting[State::START.index()] == 0 {
        ready.push_back((State::START, 0));
    }
    while let Some((state, length)) = ready.pop_front() {
        longest[state.index()] = length;
        for &target in machine.row(state) {
            waiting[target.index()] -= 1;
            if waiting[target.index()] == 0 {
                ready.push_back((target, length + 1));
            }
        }
    }
    longest
}
