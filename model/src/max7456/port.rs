//! The SPI port: requests out of bits, and bits out of replies.

use crate::timeline::{clocks_of, part};
use crate::{Clock, Timeline};
use rastergate_spec::max7456::READ;
use rastergate_spec::max7456::figures::REPLY_DELAY;

/// The clocks from sampling `cs_n` to `sdout_en` following it.
const ENABLE_DELAY: Clock = 2;

/// These are `sclk`, `cs_n` and `sdin`.
type Spi = [Timeline<u16>; 3];

/// Something that the host asks of the chip.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Request {
    /// The address of a read has come, and [`Port::answer`] must follow.
    Read(u8),
    /// An address and its data have come.
    Write(u8, u8),
    /// A select has ended after exactly one byte.
    Lone(u8),
    /// The same, where that byte fetched the rest of a read.
    Third(u8),
    /// A select has ended in the data of a write.
    CutShort,
}

/// The answer to a read.
#[derive(Clone, Copy)]
pub(super) struct Reply {
    pub byte: u8,
    /// A command with a third byte sends this in it.
    pub third: Option<u8>,
}

/// What has crossed the bus under one select.
#[derive(Default)]
struct Transfer {
    /// The count of all bits, which stops at its largest value.
    bits: u8,
    /// The count of the present command's bits.
    command_bits: u8,
    has_third_byte: bool,
    /// It has had no bit yet, and starts with the third byte that the last select did not wait for.
    is_owed: bool,
    /// It started so.
    was_owed: bool,
    address: u8,
    /// The last eight bits.
    byte: u8,
    /// The top bit of this is `sdout`.
    reply: u16,
}

impl Transfer {
    fn is_write(&self) -> bool {
        self.address & READ == 0
    }

    fn take(&mut self, bit: bool) -> Option<Request> {
        self.bits = self.bits.saturating_add(1);
        self.is_owed = false;
        self.command_bits += 1;
        self.byte = self.byte << 1 | u8::from(bit);
        self.reply <<= 1;
        if self.command_bits == 8 {
            (self.address, self.reply, self.has_third_byte) = (self.byte, 0, false);
            return (!self.is_write()).then_some(Request::Read(self.address));
        }
        if self.command_bits == if self.has_third_byte { 24 } else { 16 } {
            self.command_bits = 0;
            return self.is_write().then_some(Request::Write(self.address, self.byte));
        }
        None
    }

    /// The transfer of the next select.
    fn following(&self) -> Self {
        let is_owed = self.is_owed || (self.has_third_byte && self.command_bits == 16);
        Self {
            is_owed,
            was_owed: is_owed,
            reply: if is_owed { self.reply } else { 0 },
            ..Self::default()
        }
    }

    fn end(self) -> Option<Request> {
        match self.bits {
            8 if self.was_owed => Some(Request::Third(self.byte)),
            8 => Some(Request::Lone(self.byte)),
            _ => (self.command_bits >= 8 && self.is_write()).then_some(Request::CutShort),
        }
    }
}

pub(super) struct Port {
    origin: Clock,
    now: Clock,
    transfer: Transfer,
    sdout: Timeline<bool>,
    /// The clock that took the last bit.
    pub last_bit: Clock,
}

impl Port {
    pub(super) fn new(origin: Clock) -> Self {
        // The chip counts as deselected during reset, so the first clock can take no bit.
        let (transfer, sdout) = Default::default();
        Self { origin, now: origin + 1, transfer, sdout, last_bit: origin }
    }

    /// The next request that is complete before `until`, with that clock.
    pub(super) fn next_request(&mut self, spi: &Spi, until: Clock) -> Option<(Clock, Request)> {
        let [mut sclk, mut cs_n, mut sdin] = spi.each_ref().map(|pin| pin.cursor(self.now - 1));
        while self.now < until {
            let clock = self.now;
            let is_selected = cs_n.at(clock - 1) == 0;
            let rose = [sclk.at(clock - 1), sclk.at(clock)] == [0, 1];
            self.now = until.min(sclk.next_change()).min(cs_n.next_change().saturating_add(1));
            let request = match (is_selected, rose) {
                (false, _) => {
                    let next = self.transfer.following();
                    std::mem::replace(&mut self.transfer, next).end()
                }
                (true, false) => continue,
                (true, true) => {
                    self.last_bit = clock;
                    self.transfer.take(sdin.at(clock - 1) == 1)
                }
            };
            self.send(clock);
            if let Some(request) = request {
                return Some((clock, request));
            }
        }
        None
    }

    /// Answers the read whose address was complete at `clock`.
    pub(super) fn answer(&mut self, clock: Clock, reply: Reply) {
        self.transfer.reply = u16::from_be_bytes([reply.byte, reply.third.unwrap_or(0)]);
        self.transfer.has_third_byte = reply.third.is_some();
        self.send(clock);
    }

    fn send(&mut self, clock: Clock) {
        self.sdout.set(clock + Clock::from(REPLY_DELAY), self.transfer.reply >> 15 == 1);
    }

    /// Writes `sdout` and `sdout_en` from the clock `from` on.
    pub(super) fn paint(&self, spi: &Spi, from: Clock, sdout: &mut [u16], enable: &mut [u16]) {
        let [_, cs_n, _] = spi;
        self.sdout.paint(from, sdout, u16::from);
        enable.fill(0);
        let sampled = clocks_of(from - ENABLE_DELAY, enable);
        for (span, level) in cs_n.spans(sampled.start.max(self.origin)..sampled.end) {
            part(enable, sampled.start, &span).fill((level == 0).into());
        }
    }

    pub(super) fn forget_before(&mut self, clock: Clock) {
        self.sdout.forget_before(clock);
    }
}
