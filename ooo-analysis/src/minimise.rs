//! Hopcroft's partition refinement, in O(states × columns × log states).

/// Gives two states the same number exactly when every word over `columns` leads them to the
/// same answer. The numbers are below the number of states.
pub(crate) fn equivalent_states(
    rows: &[Vec<u16>],
    columns: &[usize],
    answers: &[impl Copy + Ord],
) -> Vec<usize> {
    let mut incoming = vec![Vec::new(); rows.len()];
    for (source, row) in rows.iter().enumerate() {
        for (index, &column) in columns.iter().enumerate() {
            incoming[usize::from(row[column])].push((index as u16, source as u16));
        }
    }

    let mut partition = Partition::new(rows.len());
    let mut by_answer: Vec<u16> = (0..rows.len()).map(|state| state as u16).collect();
    by_answer.sort_by_key(|&state| answers[usize::from(state)]);
    for same in by_answer.chunk_by(|&a, &b| answers[usize::from(a)] == answers[usize::from(b)]) {
        partition.split_by(same);
    }

    // A split numbers its smaller half last, so every group but the first is a splitter once.
    let mut sources = vec![Vec::new(); columns.len()];
    let mut splitter = 1;
    while let Some(group) = partition.groups.get(splitter) {
        for &state in &partition.members[group.start..group.end] {
            for &(column, source) in &incoming[state] {
                sources[column as usize].push(source);
            }
        }
        for sources in sources.iter_mut().filter(|sources| !sources.is_empty()) {
            partition.split_by(sources);
            sources.clear();
        }
        splitter += 1;
    }
    partition.group_of
}

/// A stretch of `Partition::members`, with its marked states in front.
struct Group {
    start: usize,
    end: usize,
    marked: usize,
}

impl Group {
    /// Clears the marks, and gives up the marked states or the others, whichever are fewer. `None`
    /// if all were marked.
    fn take_smaller_half(&mut self) -> Option<Self> {
        let Self { start, end, marked } = *self;
        let middle = start + marked;
        self.marked = 0;
        if middle == end {
            None
        } else if marked <= end - middle {
            self.start = middle;
            Some(Self { start, end: middle, marked: 0 })
        } else {
            self.end = middle;
            Some(Self { start: middle, end, marked: 0 })
        }
    }
}

struct Partition {
    members: Vec<usize>,
    place_of: Vec<usize>,
    group_of: Vec<usize>,
    groups: Vec<Group>,
}

impl Partition {
    fn new(states: usize) -> Self {
        Self {
            members: (0..states).collect(),
            place_of: (0..states).collect(),
            group_of: vec![0; states],
            groups: vec![Group { start: 0, end: states, marked: 0 }],
        }
    }

    /// Separates `states`, which are distinct, from the rest of their groups.
    fn split_by(&mut self, states: &[u16]) {
        let mut touched = Vec::new();
        for &state in states {
            let state = state as usize;
            let number = self.group_of[state];
            let group = &mut self.groups[number];
            if group.marked == 0 {
                touched.push(number);
            }
            let from = self.place_of[state];
            let to = group.start + group.marked;
            group.marked += 1;
            let displaced = self.members[to];
            self.members[from] = displaced;
            self.place_of[displaced] = from;
            self.members[to] = state;
            self.place_of[state] = to;
        }
        for number in touched {
            let Some(half) = self.groups[number].take_smaller_half() else { continue };
            for &state in &self.members[half.start..half.end] {
                self.group_of[state] = self.groups.len();
            }
            self.groups.push(half);
        }
    }
}
