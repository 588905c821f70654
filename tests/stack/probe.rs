//! Measures the stack that a call uses: paint the stack, make the call, and see how much paint is
//! gone. Linux lets a process read its own memory as a file, so this needs no `unsafe`.

use std::fs::File;
use std::hint::black_box;
use std::os::unix::fs::FileExt;

const PAINT: u8 = 0xa5;

/// The deepest use that can be measured.
const PAINTED: usize = 256 << 10;

/// Keeps the paint clear of the stack that reading it back takes.
const MARGIN: usize = 32 << 10;

/// The bytes from the top of `work`'s frame to the deepest that it wrote.
pub fn stack_used(mut work: impl FnMut()) -> usize {
    let mut bottom = 0;
    below_the_margin(&mut || bottom = paint());
    below_the_margin(&mut work);

    let mut stack = vec![0; PAINTED];
    let memory = File::open("/proc/self/mem").expect("a process can open its own memory");
    memory.read_exact_at(&mut stack, bottom as u64).expect("the stack can be read");
    let untouched = stack.iter().take_while(|&&byte| byte == PAINT).count();
    assert!(untouched > 0, "the call went deeper than the paint");
    PAINTED - untouched
}

#[inline(never)]
fn below_the_margin(work: &mut dyn FnMut()) {
    let mut margin = [0_u8; MARGIN];
    black_box(&mut margin);
    black_box(work)();
    black_box(&mut margin);
}

/// Gives the lowest address painted.
#[inline(never)]
fn paint() -> usize {
    let mut stack = [PAINT; PAINTED];
    black_box(&mut stack).as_ptr().addr()
}

/// Asserts that a frame of a known size is measured as such.
pub fn calibrate() {
    const KNOWN: usize = 10_000;
    const TOLERANCE: usize = 64;
    let measured = stack_used(|| {
        black_box(&mut [0_u8; KNOWN]);
    });
    assert!(measured.abs_diff(KNOWN) <= TOLERANCE, "{KNOWN} bytes were measured as {measured}");
}
