//! Pins side by side in 16-bit words, so that narrow ones share the cost of being turned into bits.

#[derive(Clone)]
pub(super) struct Packing<Bit> {
    /// For each 16 bits of each pin: its word, its lowest bit there, and its mask.
    pub places: Vec<(usize, u32, u16)>,
    /// The bits of each word.
    pub words: Vec<Vec<Bit>>,
}

impl<Bit: Copy> Packing<Bit> {
    pub(super) fn new(pins: &[Vec<Bit>]) -> Self {
        let (mut words, mut places): (Vec<Vec<Bit>>, _) = (Vec::new(), Vec::new());
        for bits in pins.iter().flat_map(|pin| pin.chunks(16)) {
            let word =
                words.iter().position(|word| word.len() + bits.len() <= 16).unwrap_or(words.len());
            words.resize(words.len().max(word + 1), Vec::new());
            places.push((word, words[word].len() as u32, u16::MAX >> (16 - bits.len())));
            words[word].extend(bits);
        }
        Self { places, words }
    }

    /// Fills `numbers` with one word of the pins, from a clock on.
    #[inline(always)]
    pub(super) fn join(&self, word: usize, pins: &[Vec<u16>], from: usize, numbers: &mut [u16]) {
        numbers.fill(0);
        for (pin, &(_, low, mask)) in pins.iter().zip(&self.places).filter(|it| it.1.0 == word) {
            numbers
                .iter_mut()
                .zip(&pin[from..])
                .for_each(|(number, value)| *number |= (value & mask) << low);
        }
    }

    /// The reverse.
    #[inline(always)]
    pub(super) fn split(&self, word: usize, pins: &mut [Vec<u16>], from: usize, numbers: &[u16]) {
        for (pin, &(_, low, mask)) in pins.iter_mut().zip(&self.places).filter(|it| it.1.0 == word)
        {
            pin[from..]
                .iter_mut()
                .zip(numbers)
                .for_each(|(value, number)| *value = number >> low & mask);
        }
    }
}
