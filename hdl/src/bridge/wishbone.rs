//! The Wishbone port.

use super::{BridgePlan, Dispatcher, FromCore, ToCells, ToCore};
use crate::prelude::*;

/// A Wishbone slave for classic cycles, which passes each write on to the core's bus. A write is
/// acknowledged once the one before has been sent, and a read at once.
#[derive(DocumentedBlock)]
pub struct WishboneBridge {
    clock: Signal<In, Domain>,
    /// A bus cycle is in progress.
    wb_cyc_i: Signal<In, Bit>,
    /// This slave is selected.
    wb_stb_i: Signal<In, Bit>,
    /// 1 = write.
    wb_we_i: Signal<In, Bit>,
    /// The word's address: the byte's without its low two bits.
    wb_adr_i: Narrow<In, 13>,
    /// The byte lanes. A write without lane 0 is dropped, and the others count as 0 unless selected.
    wb_sel_i: Signal<In, Bits<4>>,
    /// What is written.
    wb_dat_i: Signal<In, Bits<32>>,
    /// What any address reads as: 1 while a write is on its way, and otherwise 0.
    wb_dat_o: Signal<Out, Bits<32>>,
    /// Ends the access.
    wb_ack_o: Signal<Out, Bit>,
    from_core: Signal<In, FromCore>,
    to_core: Signal<Out, ToCore>,
    /// The cell has been written; asynchronous.
    from_cells: Optional<In, Bit>,
    to_cells: Optional<Out, ToCells>,
    /// An access is taken at the next edge.
    takes: Signal<Local, Bit>,
    /// One was taken at the last edge.
    taken: Reg<Bit>,
    /// The low half of what is written, with zeros for a lane that is not selected.
    low_lanes: Signal<Local, Bits<16>>,
    dispatcher: Dispatcher,
}

impl WishboneBridge {
    /// The bridge for a plan.
    pub fn new(plan: BridgePlan) -> Self {
        with_defaults! {
            from_cells: Optional::input(plan.has_cells, false),
            to_cells: Optional::output(plan.has_cells),
            wb_adr_i: Narrow::new(plan.address_bits()),
            dispatcher: Dispatcher::new(plan);
            clock wb_cyc_i wb_stb_i wb_we_i wb_sel_i wb_dat_i wb_dat_o wb_ack_o
            from_core to_core low_lanes takes taken
        }
    }
}

impl Logic for WishboneBridge {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, taken);
        clock!(self, clock, dispatcher);
        self.takes.next = self.wb_cyc_i.val()
            && self.wb_stb_i.val()
            && !self.taken.q.val()
            && !(self.wb_we_i.val() && self.dispatcher.busy.val());
        self.taken.d.next = self.takes.val();
        self.wb_ack_o.next = self.taken.q.val() && self.wb_cyc_i.val() && self.wb_stb_i.val();
        self.wb_dat_o.next = bit_cast::<32, 1>(self.dispatcher.busy.val().into());
        self.dispatcher.request.next.write =
            self.takes.val() && self.wb_we_i.val() && self.wb_sel_i.val().get_bit(0);
        self.dispatcher.request.next.address = self.wb_adr_i.val();
        self.low_lanes.next = self.wb_dat_i.val().get_bits::<16>(0);
        if !self.wb_sel_i.val().get_bit(1) {
            self.low_lanes.next = bit_cast::<16, 8>(self.wb_dat_i.val().get_bits::<8>(0));
        }
        self.dispatcher.request.next.data = bit_cast::<17, 16>(self.low_lanes.val())
            .replace_bit(16, self.wb_dat_i.val().get_bit(16) && self.wb_sel_i.val().get_bit(2));
        self.dispatcher.from_cells.next = self.from_cells.val();
        self.to_cells.next = self.dispatcher.to_cells.val();
        self.dispatcher.from_core.next = self.from_core.val();
        self.to_core.next = self.dispatcher.to_core.val();
    }
}
