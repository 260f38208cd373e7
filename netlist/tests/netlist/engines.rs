//! What the engines promise beyond a circuit's outputs.

use crate::harness::{Case, check_stream, long_trace};
use rastergate_netlist::{Error, Lanes, Netlist, Simulator, prelude::*};

#[derive(LogicBlock, Default)]
struct Accumulator {
    clock: Signal<In, Domain>,
    step: Signal<In, Bits<4>>,
    doubled: Signal<Out, Bits<8>>,
    total: Reg<Bits<8>>,
}

impl Logic for Accumulator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, total);
        self.total.d.next = self.total.q.val() + bit_cast::<8, 4>(self.step.val());
        self.doubled.next = self.total.q.val() << 1;
    }
}

#[derive(LogicBlock, Default)]
struct Meter {
    clock: Signal<In, Domain>,
    step: Signal<In, Bits<4>>,
    more: Signal<In, Bits<4>>,
    reading: Signal<Out, Bits<8>>,
    echo: Signal<Out, Bits<4>>,
    sum: Accumulator,
}

impl Logic for Meter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, sum);
        self.sum.step.next = self.step.val();
        self.reading.next = self.sum.doubled.val() + bit_cast::<8, 4>(self.more.val());
        self.echo.next = self.more.val();
    }
}

/// Inputs `rst`, `step` and `more`. `reading` is `more` plus twice the sum of the steps.
pub fn meter() -> Netlist {
    Netlist::elaborate(&Meter::default()).unwrap()
}

#[test]
fn bits_past_a_pins_width_are_dropped() {
    let mut simulator = Simulator::new(&meter()).unwrap();
    [0xfffe, 0xfff3, 0xfff1]
        .into_iter()
        .enumerate()
        .for_each(|(pin, value)| simulator.set_input(pin, value));
    simulator.clock();
    assert_eq!(simulator.output(0), 7);

    let mut lanes = Lanes::new(&meter()).unwrap();
    lanes.set_inputs(200, &[vec![0xfffe], vec![0xfff3], vec![0xfff1]]);
    lanes.run(1);
    let mut outputs = [vec![0], vec![0]];
    lanes.outputs(200, &mut outputs);
    assert_eq!(outputs, [[7], [1]]);
}

#[test]
fn outputs_hold_from_one_edge_to_the_next() {
    let mut simulator = Simulator::new(&meter()).unwrap();
    simulator.set_input(2, 5);
    simulator.clock();
    simulator.set_input(2, 9);
    assert_eq!([simulator.output(0), simulator.output(1)], [5, 5]);
    simulator.signal_values();
    assert_eq!([simulator.output(0), simulator.output(1)], [5, 5]);
}

#[test]
fn inner_signals_are_read_by_their_paths() {
    let mut simulator = Simulator::new(&meter()).unwrap();
    simulator.set_input(1, 3);
    (0..4).for_each(|_| simulator.clock());
    let values = simulator.signal_values();
    let value = |path: &str| {
        simulator.signals().iter().position(|signal| signal.name == path).map(|at| values[at])
    };
    assert_eq!(["sum.total", "sum.doubled", "sum.clk"].map(value), [Some(12), Some(24), None]);
}

#[derive(LogicBlock, Default)]
struct Store<const A: usize> {
    clock: Signal<In, Domain>,
    address: Signal<In, Bits<A>>,
    data: Signal<Out, Bits<16>>,
    rom: Rom<A, 16>,
}

impl<const A: usize> Logic for Store<A> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, rom);
        self.rom.read.next = true;
        self.rom.address.next = self.address.val();
        self.data.next = self.rom.data.val();
    }
}

fn store<const A: usize>() -> Result<Lanes, Error> {
    let circuit = Store::<A> { rom: Rom::new(|address| !address as u64), ..Store::default() };
    Lanes::new(&Netlist::elaborate(&circuit)?)
}

#[test]
fn lanes_take_memories_of_up_to_65536_words() {
    let mut lanes = store::<16>().unwrap();
    lanes.set_inputs(255, &[vec![0, 0], vec![0xffff, 0x8001]]);
    lanes.run(2);
    let mut data = [vec![1; 2]];
    lanes.outputs(255, &mut data);
    assert_eq!(data, [[0, 0x7ffe]]);
    assert!(matches!(store::<17>(), Err(Error::NotExecutable(_))));
}

/// Every kind of loop that a stream tells apart: a counter that wraps by itself, a ring of more than 64
/// flip-flops, a ROM that gives its own next address, and a RAM that is written with what it has read.
#[derive(LogicBlock, Default)]
struct Loops {
    clock: Signal<In, Domain>,
    go: Signal<In, Bit>,
    last: Signal<In, Bits<7>>,
    count: Signal<Out, Bits<7>>,
    stirred: Signal<Out, Bits<60>>,
    link: Signal<Out, Bits<8>>,
    sum: Signal<Out, Bits<20>>,
    counter: Reg<Bits<7>>,
    near: Reg<Bits<60>>,
    far: Reg<Bits<60>>,
    links: Rom<6, 8>,
    sums: Ram<3, 20>,
}

impl Logic for Loops {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, counter, near, far);
        clock!(self, clock, links, sums);
        if self.go.val() {
            self.counter.d.next = self.counter.q.val() + 1;
            if self.counter.q.val() >= self.last.val() {
                self.counter.d.next = 0.into();
            }
            self.near.d.next =
                (self.near.q.val() << 1).replace_bit(0, !self.far.q.val().get_bit(59));
            self.far.d.next = (self.far.q.val() << 1).replace_bit(0, self.near.q.val().get_bit(59));
        }
        self.links.read.next = self.go.val();
        self.links.address.next =
            self.links.data.val().get_bits::<6>(0) ^ self.last.val().get_bits::<6>(1);
        self.sums.read.next = true;
        self.sums.address.next = self.last.val().get_bits::<3>(0);
        self.sums.write.next = self.go.val();
        self.sums.write_address.next = self.last.val().get_bits::<3>(1);
        self.sums.write_data.next = self.sums.data.val() + 0x1235;
        self.count.next = self.counter.q.val();
        self.stirred.next = self.near.q.val() ^ self.far.q.val();
        self.link.next = self.links.data.val();
        self.sum.next = self.sums.data.val();
    }
}

#[test]
fn a_stream_equals_the_interpreter_in_every_kind_of_loop() {
    let circuit =
        Loops { links: Rom::new(|address| (address * 37 + 11) as u64), ..Loops::default() };
    let mut case = Case {
        name: "loops".into(),
        netlist: Netlist::elaborate(&circuit).unwrap(),
        traces: Vec::new(),
    };
    case.traces = (0..12).map(|seed| long_trace(&case, seed)).collect();
    check_stream(&case, 1);
}
