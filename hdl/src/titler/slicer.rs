//! Finds the sync pulses in composite video.

use crate::prelude::*;
use crate::pulse_widths::PulseWidths;
use spec::titler::{BROAD_PULSE, SHORTEST_PULSE, SLICE};

/// Finds the sync pulses in composite video.
#[derive(DocumentedBlock, Default)]
pub(super) struct Slicer {
    pub clock: Signal<In, Domain>,
    /// 2.5 mV a step, with the sync tip at 16.
    pub video: Signal<In, Bits<10>>,
    /// High for one clock, once a pulse has outlasted a runt.
    pub pulse: Signal<Out, Bit>,
    /// High for one clock, once it has become a broad one.
    pub broad: Signal<Out, Bit>,
    /// The last four samples. They are a cycle of the subcarrier, so their sum has no colour in it.
    taps: [Reg<Bits<10>>; 4],
    /// That sum is under the slicing level.
    in_sync: Reg<Bit>,
    widths: PulseWidths,
    /// Four times the level that is 20 IRE above the sync tip.
    slice: Parameter<Bits<12>>,
}

impl Slicer {
    pub(super) fn new() -> Self {
        Self {
            taps: std::array::from_fn(|_| Reg::new(Bits::mask())),
            slice: constant(4 * SLICE),
            widths: PulseWidths::new(SHORTEST_PULSE, BROAD_PULSE),
            ..Self::default()
        }
    }
}

impl Logic for Slicer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, in_sync);
        clock!(self, clock, widths);
        self.taps[0].clock.next = self.clock.val();
        self.taps[0].d.next = self.video.val();
        for i in 1..4 {
            self.taps[i].clock.next = self.clock.val();
            self.taps[i].d.next = self.taps[i - 1].q.val();
        }
        self.in_sync.d.next = bit_cast::<12, 10>(self.taps[0].q.val())
            + bit_cast::<12, 10>(self.taps[1].q.val())
            + bit_cast::<12, 10>(self.taps[2].q.val())
            + bit_cast::<12, 10>(self.taps[3].q.val())
            < self.slice.val();
        self.widths.tick.next = true;
        self.widths.in_sync.next = self.in_sync.q.val();
        self.pulse.next = self.widths.pulse.val();
        self.broad.next = self.widths.broad.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bench::Bench;

    #[test]
    fn a_runt_is_no_pulse_and_colour_is_no_sync() {
        let count = |strobe: &str, sample: &dyn Fn(i64) -> i64| {
            let mut slicer = Bench::new(&Slicer::new());
            (0..600).map(|clock| slicer.clock(&[("video", sample(clock))]).get(strobe)).sum::<i64>()
        };
        let pulse =
            |length: i64| move |clock| if (10..10 + length).contains(&clock) { 16 } else { 130 };
        assert_eq!([15, 67, 388].map(|length| count("pulse", &pulse(length))), [0, 1, 1]);
        assert_eq!([67, 388].map(|length| count("broad", &pulse(length))), [0, 1]);
        assert_eq!(count("pulse", &|clock| [130, 0, 130, 260][clock as usize % 4]), 0);
    }
}
