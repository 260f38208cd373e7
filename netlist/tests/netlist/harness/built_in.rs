//! The three built-in engines.

use super::{Case, Rows, Trace};
use rastergate_netlist::{BLOCK_CLOCKS, GROUP_LANES, Lanes, Port, Simulator, Stream};

fn interpret(case: &Case, inputs: &Rows) -> Rows {
    let (mut simulator, pins) =
        (Simulator::new(&case.netlist).unwrap(), case.netlist.outputs().len());
    let clock = |row: &Vec<u64>| {
        row.iter().enumerate().for_each(|(pin, &value)| simulator.set_input(pin, value));
        simulator.clock();
        (0..pins).map(|pin| simulator.output(pin)).collect()
    };
    inputs.iter().map(clock).collect()
}

pub fn check_simulator(case: &Case) {
    for trace in &case.traces {
        case.compare("Simulator", trace, &interpret(case, &trace.inputs));
    }
}

/// The pin and lowest bit of each plane.
fn planes(pins: &[Port]) -> Vec<(usize, u32)> {
    let of_pin =
        |(pin, port): (usize, &Port)| (0..port.width).step_by(16).map(move |low| (pin, low));
    pins.iter().enumerate().flat_map(of_pin).collect()
}

/// Deals the traces to the lanes at random, and runs them in two parts of random lengths.
pub fn check_lanes(case: &Case, seed: u64) {
    let lanes = Lanes::new(&case.netlist).unwrap();
    if seed.is_multiple_of(4) {
        check_groups(lanes.with_groups::<8>(), case, seed)
    } else {
        check_groups(lanes, case, seed)
    }
}

fn check_groups<const G: usize>(mut lanes: Lanes<G>, case: &Case, seed: u64) {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut dealt: Vec<_> = case.traces.iter().cycle().take(G * GROUP_LANES).collect();
    rng.shuffle(&mut dealt);
    let outputs = case.netlist.outputs();
    let (input_planes, output_planes) = (planes(&case.data_inputs()), planes(&outputs));
    let clocks = case.traces[0].inputs.len();
    let pause = rng.usize(0..=clocks);

    let mut actual: Vec<Rows> = vec![vec![vec![0; outputs.len()]; clocks]; G * GROUP_LANES];
    for part in [0..pause, pause..clocks] {
        for (lane, trace) in dealt.iter().enumerate() {
            let plane = |&(pin, low): &(usize, u32)| {
                trace.inputs[part.clone()].iter().map(|row| (row[pin] >> low) as u16).collect()
            };
            lanes.set_inputs(lane, &input_planes.iter().map(plane).collect::<Vec<_>>());
        }
        lanes.run(part.len());
        let mut planes = vec![vec![0; part.len()]; output_planes.len()];
        for (lane, rows) in actual.iter_mut().enumerate() {
            lanes.outputs(lane, &mut planes);
            for (plane, &(pin, low)) in planes.iter().zip(&output_planes) {
                for (row, &value) in rows[part.clone()].iter_mut().zip(plane) {
                    row[pin] |= u64::from(value) << low;
                }
            }
        }
    }
    for (lane, (trace, rows)) in dealt.iter().zip(&actual).enumerate() {
        case.compare(&format!("lane {lane}"), trace, rows);
    }
}

/// Runs each trace on one stream, in blocks of random lengths.
pub fn check_stream(case: &Case, seed: u64) {
    let (mut rng, outputs) = (fastrand::Rng::with_seed(seed), case.netlist.outputs());
    let (input_planes, output_planes) = (planes(&case.data_inputs()), planes(&outputs));
    let mut stream = Stream::new(&case.netlist).unwrap();
    let mut block = stream.block();
    for trace in &case.traces {
        let (mut actual, mut rest) = (Rows::new(), &trace.inputs[..]);
        stream.power_up();
        while !rest.is_empty() {
            let most = [rng.usize(..100), rng.usize(..BLOCK_CLOCKS), BLOCK_CLOCKS][rng.usize(..3)];
            let rows = rest.split_off(..most.min(rest.len())).unwrap();
            let plane = |&(pin, low): &(usize, u32)| {
                rows.iter().map(|row| (row[pin] >> low) as u16).collect()
            };
            block.set_inputs(0, &Vec::from_iter(input_planes.iter().map(plane)));
            stream.run(&mut block, rows.len());
            let mut planes = vec![vec![0; rows.len()]; output_planes.len()];
            block.outputs(0, &mut planes);
            for clock in 0..rows.len() {
                let row = actual.push_mut(vec![0; outputs.len()]);
                for (plane, &(pin, low)) in planes.iter().zip(&output_planes) {
                    row[pin] |= u64::from(plane[clock]) << low;
                }
            }
        }
        case.compare("Stream", trace, &actual);
    }
}

/// A long trace with the plain interpreter's outputs. Its inputs stand still, repeat or are noise, by turns.
pub fn long_trace(case: &Case, seed: u64) -> Trace {
    let (mut rng, pins) = (fastrand::Rng::with_seed(seed), case.data_inputs());
    let mut inputs = vec![vec![0; pins.len()]];
    while inputs.len() < 2 * BLOCK_CLOCKS {
        let (length, lag) = (1 << rng.usize(..14), rng.usize(1..=inputs.len().min(900)));
        let (lag, noisy_in_64) =
            ([1, 2.min(lag), lag][rng.usize(..3)], [0, 0, 0, 1, 64][rng.usize(..5)]);
        for clock in 0..rng.usize(length..2 * length) {
            let mut row = inputs[inputs.len() - lag].clone();
            for (value, pin) in row.iter_mut().zip(&pins) {
                if clock == 0 || rng.u8(..64) < noisy_in_64 {
                    *value = if pin.name == "rst" {
                        (rng.u16(..200) == 0).into()
                    } else {
                        rng.u64(..) >> (64 - pin.width)
                    };
                }
            }
            inputs.push(row);
        }
    }
    Trace { outputs: interpret(case, &inputs), inputs }
}
