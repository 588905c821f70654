//! Products as snapshots hold them: a trail for each state, whichever form they have in memory.

use crate::base::Error;
use crate::base::snapshot::{Reader, Writer, ensure_consistent};
use crate::declaration::{View, algebra};
use crate::machine::{State, Trail, Weighted};

/// The size of a state and its sums.
pub(super) fn trail_bytes(view: &impl View) -> usize {
    size_of::<State>() + view.weighted().map_or(0, Weighted::sums) * size_of::<u64>()
}

pub(super) fn product_bytes(view: &impl View) -> usize {
    view.machine().states * trail_bytes(view)
}

pub(super) fn save_trail(view: &impl View, writer: &mut Writer, trail: Trail) {
    writer.short(trail.state);
    let Some(weighted) = view.weighted() else { return };
    if weighted.locates {
        writer.word(trail.undecided);
    }
    if weighted.counts() {
        writer.word(trail.count);
    }
}

pub(super) fn load_trail(view: &impl View, reader: &mut Reader) -> Result<Trail, Error> {
    let mut trail = Trail::at(reader.short()?);
    let Some(weighted) = view.weighted() else { return Ok(trail) };
    if weighted.locates {
        trail.undecided = reader.word()?;
    }
    if weighted.counts() {
        trail.count = reader.word()?;
    }
    Ok(trail)
}

pub(super) fn save_product(view: &impl View, writer: &mut Writer, product: &[u16]) {
    for state in view.machine().all_states() {
        save_trail(view, writer, algebra::trail_from(view, state, product));
    }
}

/// Reads the product of `len` letters.
pub(super) fn load_product(
    view: &impl View,
    reader: &mut Reader,
    len: u64,
    product: &mut [u16],
) -> Result<(), Error> {
    let Some(weighted) = view.weighted() else { return load_map(view, reader, product) };
    weighted.write_identity(product);
    let mut trails = weighted.all_trails(product);
    for state in weighted.machine.all_states() {
        let trail = load_trail(view, reader)?;
        ensure_consistent(weighted.may_lead(state, trail, len))?;
        trails.set(state.into(), trail);
    }
    Ok(())
}

fn load_map(view: &impl View, reader: &mut Reader, product: &mut [u16]) -> Result<(), Error> {
    let machine = view.machine();
    let mut scratch = view.blank_scratch();
    let map = &mut scratch.as_mut()[..machine.states];
    for state in &mut *map {
        *state = reader.short()?;
    }
    ensure_consistent(machine.product_of(map, &mut product[..machine.product_len()]).is_some())
}
