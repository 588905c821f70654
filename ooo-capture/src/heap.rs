//! What collections cost, for the limits on memory.

/// What a typical allocator adds to each block. It counts where blocks are many and small.
pub(crate) const BLOCK_OVERHEAD: usize = 16;

pub(crate) fn of_vector<T>(vector: &Vec<T>) -> usize {
    match vector.capacity() {
        0 => 0,
        capacity => capacity * size_of::<T>() + BLOCK_OVERHEAD,
    }
}

/// An entry of a linked hash map: a block with two links, and a pointer in a half-empty table.
pub(crate) fn of_entry<K, V>() -> usize {
    size_of::<(K, V)>() + BLOCK_OVERHEAD + 4 * size_of::<usize>()
}
