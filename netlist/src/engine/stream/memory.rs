//! A memory that is in no loop, so that a whole block's addresses are known before it is read.

use super::plane::{Plane, TILE_CLOCKS};
use super::pool::{HIGH, LOW, Pool};
use super::wiring::Ports;
use crate::engine::transpose::Numbers;
use multiversion::multiversion;

/// Reads and writes `words` on some clocks, and leaves a plane for each bit that is read in `read`.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl+bmi2", "x86_64+avx2"))]
pub(super) fn access(
    ports: &Ports,
    words: &mut [u64],
    pool: &Pool,
    clocks: usize,
    read: &mut [Box<Plane>],
) {
    let plane = |node: &usize| pool.plane(pool.of(*node));
    let write = ports.write.as_ref().filter(|(enable, ..)| pool.of(*enable) != LOW);
    if write.is_none() && ports.address.iter().all(|&bit| pool.of(bit) <= HIGH) {
        let address =
            ports.address.iter().rev().fold(0, |address, &bit| address << 1 | pool.of(bit));
        read.iter_mut()
            .enumerate()
            .for_each(|(bit, it)| it.set_all(words[address as usize] >> bit & 1 == 1));
        return;
    }
    let [mut addresses, mut targets] = [Numbers::<8>::ZEROS; 2];
    let [mut found, mut data] =
        [(); 2].map(|()| vec![Numbers::<8>::ZEROS; read.len().div_ceil(16)]);
    for tile in 0..clocks.div_ceil(TILE_CLOCKS) {
        let (start, bits) = (tile * TILE_CLOCKS, |node: &usize| plane(node).tile(tile));
        addresses.set_bits(ports.address.iter().map(bits));
        if let Some((enable, target, written)) =
            write.filter(|(enable, ..)| *bits(enable) != [0; _])
        {
            targets.set_bits(target.iter().map(bits));
            for (part, written) in data.iter_mut().zip(written.chunks(16)) {
                part.set_bits(written.iter().map(bits));
            }
            let (enable, addresses, targets) = (plane(enable), addresses.all(), targets.all());
            for clock in 0..TILE_CLOCKS.min(clocks - start) {
                let at = Numbers::<8>::place_of(clock);
                let word = words[usize::from(addresses[at])];
                found
                    .iter_mut()
                    .enumerate()
                    .for_each(|(part, it)| it.all()[at] = (word >> (16 * part)) as u16);
                if enable.at(start + clock) {
                    words[usize::from(targets[at])] = data
                        .iter_mut()
                        .rev()
                        .fold(0, |word, part| word << 16 | u64::from(part.all()[at]));
                }
            }
        } else {
            for (part, numbers) in found.iter_mut().enumerate() {
                for (number, &address) in numbers.all().iter_mut().zip(&*addresses.all()) {
                    *number = (words[usize::from(address)] >> (16 * part)) as u16;
                }
            }
        }
        for (numbers, planes) in found.iter_mut().zip(read.chunks_mut(16)) {
            numbers.take_bits(planes.iter_mut().map(|plane| plane.tile_mut(tile)));
        }
    }
}
