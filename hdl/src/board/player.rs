//! Writes on the buses, from a ROM.

use crate::prelude::*;
use spec::boot::{CAPACITY, Step, phase_clocks};

/// Plays writes on both buses from a ROM, and lets the pins through once it has come to an end there.
#[derive(DocumentedBlock)]
pub(super) struct Player {
    /// The clock and reset.
    pub clock: Signal<In, Domain>,
    /// From the pins: SCL, SDA, and the three wires' clock, select and data, from the lowest bit up.
    pub pins: Signal<In, Bits<5>>,
    /// While high, no step starts.
    pub busy: Signal<In, Bit>,
    /// High for one clock, to go on from `target`.
    pub jump: Signal<In, Bit>,
    /// The number of a step.
    pub target: Signal<In, Bits<12>>,
    /// The same five, for the design.
    pub lines: Signal<Out, Bits<5>>,
    /// High once the pins have the buses.
    pub done: Signal<Out, Bit>,
    /// Times a quarter of a step.
    pace: Timer,
    /// High for one clock as each quarter ends.
    moves: Reg<Bit>,
    /// The step's number, and in the low two bits its quarter.
    place: Reg<Bits<14>>,
    /// A code for each bit time on either bus. 0 is the end.
    steps: Rom<12, 3>,
    step: Reg<Bits<3>>,
    /// The quarter, delayed as the step is.
    phase: Delay<Bits<2>>,
    /// The five lines, by a step's code and its quarter.
    levels: Table<5, 5>,
    played: Reg<Bits<5>>,
    /// The last step has been played.
    ended: Reg<Bit>,
}

const _: () = assert!(CAPACITY == 1 << 12);

impl Player {
    /// After reset, it plays from the step `first`.
    pub(super) fn new(
        clock: spec::Hertz,
        first: usize,
        step: impl Fn(usize) -> Option<Step>,
    ) -> Self {
        with_defaults! {
        pace: Timer::new(phase_clocks(clock)),
        steps: Rom::new(|at| step(at).unwrap_or(Step::End).code().into()),
        place: Reg::new(wrapped(4 * first)),
        step: Reg::new(bits(1)),
        phase: Delay::new(2, bits(0)),
        levels: Table::new(|index| Step::ALL[index >> 2].levels(index & 3)),
        played: Reg::new(bits(Step::Idle.levels(0)));
        clock pins busy jump target lines done moves ended }
    }

    /// The same, with no step in its ROM past this one.
    pub(super) fn shortened(self, last: usize) -> Self {
        Self { steps: self.steps.shortened(bits_for(last as u64)), ..self }
    }
}

impl Logic for Player {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, moves, place, step, played, ended);
        clock!(self, clock, phase);
        clock!(self, clock, pace, steps);
        self.pace.restart.next = self.moves.q.val();
        self.moves.d.next = self.pace.elapsed.val()
            && !self.moves.q.val()
            && !self.busy.val()
            && !self.ended.q.val();
        if self.jump.val() {
            self.place.d.next = bit_cast::<14, 12>(self.target.val()) << 2;
        } else if self.moves.q.val() {
            self.place.d.next = self.place.q.val() + 1;
        }
        self.steps.read.next = true;
        self.steps.address.next = self.place.q.val().get_bits::<12>(2);
        self.step.d.next = self.steps.data.val();
        self.phase.d.next = self.place.q.val().get_bits::<2>(0);
        self.ended.d.next = !self.step.q.val().any();
        self.levels.index.next =
            (bit_cast::<5, 3>(self.step.q.val()) << 2) | bit_cast::<5, 2>(self.phase.q.val());
        self.played.d.next = self.levels.value.val();
        self.done.next = self.ended.q.val();
        self.lines.next = self.played.q.val();
        if self.ended.q.val() {
            self.lines.next = self.pins.val();
        }
    }
}
