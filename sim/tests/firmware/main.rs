//! The drivers on virtual boards.

mod board;
mod example;
mod lcd;
mod max7456;
mod osd;
mod preamps;

use embedded_hal::delay::DelayNs;
use rastergate_sim::firmware::VirtualBoard;

/// The name and value of each write that the chips have taken.
fn writes(board: &VirtualBoard) -> Vec<(&'static str, u16)> {
    board.log().unwrap().writes.iter().map(|write| (write.register, write.value)).collect()
}

fn warnings(board: &VirtualBoard) -> String {
    board.log().unwrap().warnings.join("\n")
}

/// What firmware has that forgets to wait.
struct NoDelay;

impl DelayNs for NoDelay {
    fn delay_ns(&mut self, _: u32) {}
}
