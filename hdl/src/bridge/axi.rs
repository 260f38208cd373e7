//! The AXI4-Lite port.

use super::{BridgePlan, Dispatcher, FromCore, ToCells, ToCore};
use crate::prelude::*;

/// An AXI4-Lite subordinate, which passes each write on to the core's bus. A write is taken once the
/// one before has been sent, and a read at once. No input reaches an output within a clock.
#[derive(DocumentedBlock)]
pub struct Axi4LiteBridge {
    clock: Signal<In, Domain>,
    /// The write address channel. The address is a byte's, and its low two bits are ignored.
    s_axi_awaddr: Narrow<In, 15>,
    s_axi_awvalid: Signal<In, Bit>,
    s_axi_awready: Signal<Out, Bit>,
    /// The write data channel.
    s_axi_wdata: Signal<In, Bits<32>>,
    /// A write without lane 0 is dropped, and the others count as 0 unless they are strobed.
    s_axi_wstrb: Signal<In, Bits<4>>,
    s_axi_wvalid: Signal<In, Bit>,
    s_axi_wready: Signal<Out, Bit>,
    /// The write response channel. The response is always OKAY.
    s_axi_bresp: Signal<Out, Bits<2>>,
    s_axi_bvalid: Signal<Out, Bit>,
    s_axi_bready: Signal<In, Bit>,
    /// The read address channel. All addresses read alike.
    s_axi_araddr: Narrow<In, 15>,
    s_axi_arvalid: Signal<In, Bit>,
    s_axi_arready: Signal<Out, Bit>,
    /// The read data channel. The data is 1 while a write is on its way, and otherwise 0.
    s_axi_rdata: Signal<Out, Bits<32>>,
    s_axi_rresp: Signal<Out, Bits<2>>,
    s_axi_rvalid: Signal<Out, Bit>,
    s_axi_rready: Signal<In, Bit>,
    from_core: Signal<In, FromCore>,
    to_core: Signal<Out, ToCore>,
    /// The cell has been written; asynchronous.
    from_cells: Optional<In, Bit>,
    to_cells: Optional<Out, ToCells>,
    /// High for the clock on which a write's address and data are both taken.
    taking: Reg<Bit>,
    responding: Reg<Bit>,
    reading: Reg<Bit>,
    /// What is read.
    was_busy: Reg<Bit>,
    /// The low half of what is written, with zeros for a lane that is not selected.
    low_lanes: Signal<Local, Bits<16>>,
    dispatcher: Dispatcher,
}

impl Axi4LiteBridge {
    /// The bridge for a plan.
    pub fn new(plan: BridgePlan) -> Self {
        with_defaults! {
            from_cells: Optional::input(plan.has_cells, false),
            to_cells: Optional::output(plan.has_cells),
            s_axi_awaddr: Narrow::new(plan.address_bits() + 2),
            s_axi_araddr: Narrow::new(plan.address_bits() + 2),
            dispatcher: Dispatcher::new(plan);
            clock s_axi_awvalid s_axi_awready s_axi_wdata s_axi_wstrb s_axi_wvalid
            s_axi_wready s_axi_bresp s_axi_bvalid s_axi_bready s_axi_arvalid
            s_axi_arready s_axi_rdata s_axi_rresp s_axi_rvalid s_axi_rready
            from_core to_core low_lanes taking responding reading was_busy
        }
    }
}

impl Logic for Axi4LiteBridge {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, taking, responding, reading, was_busy);
        clock!(self, clock, dispatcher);
        self.taking.d.next = self.s_axi_awvalid.val()
            && self.s_axi_wvalid.val()
            && !self.taking.q.val()
            && !self.responding.q.val()
            && !self.dispatcher.busy.val();
        self.responding.d.next =
            self.taking.q.val() || (self.responding.q.val() && !self.s_axi_bready.val());
        if self.reading.q.val() {
            self.reading.d.next = !self.s_axi_rready.val();
        } else {
            self.reading.d.next = self.s_axi_arvalid.val();
            self.was_busy.d.next = self.dispatcher.busy.val();
        }
        self.s_axi_awready.next = self.taking.q.val();
        self.s_axi_wready.next = self.taking.q.val();
        self.s_axi_bresp.next = 0.into();
        self.s_axi_bvalid.next = self.responding.q.val();
        self.s_axi_arready.next = !self.reading.q.val();
        self.s_axi_rdata.next = bit_cast::<32, 1>(self.was_busy.q.val().into());
        self.s_axi_rresp.next = 0.into();
        self.s_axi_rvalid.next = self.reading.q.val();
        self.dispatcher.request.next.write =
            self.taking.q.val() && self.s_axi_wstrb.val().get_bit(0);
        self.dispatcher.request.next.address = self.s_axi_awaddr.val().get_bits::<13>(2);
        self.low_lanes.next = self.s_axi_wdata.val().get_bits::<16>(0);
        if !self.s_axi_wstrb.val().get_bit(1) {
            self.low_lanes.next = bit_cast::<16, 8>(self.s_axi_wdata.val().get_bits::<8>(0));
        }
        self.dispatcher.request.next.data = bit_cast::<17, 16>(self.low_lanes.val()).replace_bit(
            16,
            self.s_axi_wdata.val().get_bit(16) && self.s_axi_wstrb.val().get_bit(2),
        );
        self.dispatcher.from_cells.next = self.from_cells.val();
        self.to_cells.next = self.dispatcher.to_cells.val();
        self.dispatcher.from_core.next = self.from_core.val();
        self.to_core.next = self.dispatcher.to_core.val();
    }
}
