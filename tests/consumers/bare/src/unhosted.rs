//! On a microcontroller, the program runs once and then spins.

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    core::hint::black_box(crate::run().is_ok());
    halt()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    halt()
}

fn halt() -> ! {
    loop {
        core::hint::spin_loop();
    }
}
