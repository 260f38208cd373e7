use crate::prelude::*;

/// Tells the pulses of composite sync apart by their widths.
#[derive(DocumentedBlock, Default)]
pub(crate) struct PulseWidths {
    pub clock: Signal<In, Domain>,
    /// High on the clocks that count.
    pub tick: Signal<In, Bit>,
    /// The video is under the slicing level.
    pub in_sync: Signal<In, Bit>,
    /// High for one tick, once a pulse has outlasted a runt.
    pub pulse: Signal<Out, Bit>,
    /// High for one tick, once it has become a broad one.
    pub broad: Signal<Out, Bit>,
    /// The ticks for which the pulse has lasted.
    length: Reg<Bits<9>>,
    /// A shorter pulse is a runt.
    shortest: Parameter<Bits<9>>,
    /// A pulse this long is a broad one.
    broad_length: Parameter<Bits<9>>,
    /// The count stops here.
    longest: Parameter<Bits<9>>,
}

impl PulseWidths {
    pub(crate) fn new(shortest: u16, broad: u16) -> Self {
        let bits = bits_for(broad + 1);
        Self {
            length: Reg::default().narrowed(bits),
            shortest: constant(shortest),
            broad_length: constant(broad),
            longest: constant((1 << bits) - 1),
            ..Self::default()
        }
    }
}

impl Logic for PulseWidths {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, length);
        if self.tick.val() {
            if !self.in_sync.val() {
                self.length.d.next = 0.into();
            } else if self.length.q.val() != self.longest.val() {
                self.length.d.next = self.length.q.val() + 1;
            }
        }
        self.pulse.next = self.length.q.val() == self.shortest.val();
        self.broad.next = self.length.q.val() == self.broad_length.val();
    }
}
