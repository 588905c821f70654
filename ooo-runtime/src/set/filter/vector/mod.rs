//! The two sieves, by vector.

mod buckets;
mod grams;

pub(super) use buckets::sift_buckets;
pub(super) use grams::sift_grams;
