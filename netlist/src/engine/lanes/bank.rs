//! A memory for every lane.

use super::{Slots, Vector};
use crate::engine::machine::MemoryPorts;
use crate::engine::transpose::Numbers;
use std::array::from_fn;

/// In planes of 16 bits. A ROM has one copy for all lanes.
#[derive(Clone)]
pub(super) struct Bank<const G: usize> {
    planes: Vec<Vec<u16>>,
    /// What the memory's data bits are to become.
    pub read: Vec<Vector<G>>,
}

impl<const G: usize> Bank<G> {
    pub(super) fn new(ports: &MemoryPorts) -> Self {
        let copies = if ports.write.is_some() { 64 * G } else { 1 };
        let plane = |low| {
            ports
                .contents
                .iter()
                .flat_map(|word| std::iter::repeat_n((word >> low) as u16, copies))
                .collect()
        };
        Self {
            planes: (0..ports.data.len()).step_by(16).map(plane).collect(),
            read: vec![[0; G]; ports.data.len()],
        }
    }

    /// Reads the memory into [`Self::read`], and then writes it.
    #[inline(always)]
    pub(super) fn access(&mut self, ports: &MemoryPorts, slots: &Slots<G>) {
        let [mut addresses, mut numbers] = [Numbers::<G>::ZEROS; 2];
        addresses.set_bits(ports.address.iter().map(|&slot| &slots[slot]));
        let (copies, own_copy) = if ports.write.is_some() { (64 * G, 1) } else { (1, 0) };
        for (plane, read) in self.planes.iter().zip(self.read.chunks_mut(16)) {
            for (place, (number, &address)) in
                numbers.all().iter_mut().zip(&*addresses.all()).enumerate()
            {
                *number = plane[usize::from(address) * copies + place * own_copy];
            }
            numbers.take_bits(read.iter_mut());
        }
        let enabled = slots[ports.read];
        for (read, &held) in self.read.iter_mut().zip(&ports.data) {
            *read = from_fn(|at| read[at] & enabled[at] | slots[held][at] & !enabled[at]);
        }
        let Some((enable, address, data)) = ports.write.as_ref().filter(|it| slots[it.0] != [0; G])
        else {
            return;
        };
        addresses.set_bits(address.iter().map(|&slot| &slots[slot]));
        for (plane, bits) in self.planes.iter_mut().zip(data.chunks(16)) {
            numbers.set_bits(bits.iter().map(|&slot| &slots[slot]));
            for (group, mut lanes) in slots[*enable].into_iter().enumerate() {
                while lanes != 0 {
                    let place =
                        Numbers::<G>::place_of(64 * group + lanes.trailing_zeros() as usize);
                    plane[usize::from(addresses.all()[place]) * copies + place] =
                        numbers.all()[place];
                    lanes &= lanes - 1;
                }
            }
        }
    }
}
