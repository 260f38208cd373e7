//! A board's boot ROM.

use super::player::Player;
use crate::prelude::*;
use spec::boot::Step;

/// Plays writes on both buses once after reset, and then lets the pins through.
#[derive(DocumentedBlock)]
pub struct BootPlayer {
    /// The clock and reset.
    pub clock: Signal<In, Domain>,
    /// From the pins: SCL, SDA, and the three wires' clock, select and data, from the lowest bit up.
    pub pins: Signal<In, Bits<5>>,
    /// While high, no step starts.
    pub busy: Signal<In, Bit>,
    /// The same five, for the design.
    pub lines: Signal<Out, Bits<5>>,
    /// High once the pins have the buses.
    pub done: Signal<Out, Bit>,
    player: Player,
}

impl BootPlayer {
    /// A player of `steps`, which must be fewer than [`CAPACITY`](spec::boot::CAPACITY).
    pub fn new(clock: spec::Hertz, steps: &[Step]) -> Self {
        with_defaults! {
        player: Player::new(clock, 0, |at| steps.get(at).copied());
        clock pins busy lines done }
    }

    /// The same, with a ROM that is no larger than its steps need.
    pub fn compact(clock: spec::Hertz, steps: &[Step]) -> Self {
        let whole = Self::new(clock, steps);
        Self { player: whole.player.shortened(steps.len() + 1), ..whole }
    }
}

impl Logic for BootPlayer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, player);
        self.player.pins.next = self.pins.val();
        self.player.busy.next = self.busy.val();
        self.player.jump.next = false;
        self.player.target.next = 0.into();
        self.lines.next = self.player.lines.val();
        self.done.next = self.player.done.val();
    }
}
