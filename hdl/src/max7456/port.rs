//! From the SPI pins to bytes, and back.

use crate::prelude::*;

/// What the host said, three clocks after the pins were sampled.
#[derive(Debug, Clone, Copy, Default, PartialEq, LogicStruct, Documented)]
pub(super) struct Said {
    /// High for one clock for a command's first byte.
    pub is_address: Bit,
    /// High for one clock for its second.
    pub is_data: Bit,
    /// High for one clock when a select has ended after just one byte.
    pub is_lone: Bit,
    /// That byte.
    pub octet: Bits<8>,
}

#[derive(Debug, Clone, Copy, PartialEq, LogicState)]
enum Expecting {
    Address,
    Data,
    /// The attributes of a long read.
    Third,
}

/// Shifts bits in as SCLK rises, groups them into commands, and shifts the answer to a read out.
#[derive(DocumentedBlock, Default)]
pub(super) struct SpiPort {
    pub clock: Signal<In, Domain>,
    /// The serial clock, asynchronous.
    pub sclk: Signal<In, Bit>,
    /// Chip select, active low, asynchronous.
    pub cs_n: Signal<In, Bit>,
    /// Serial data, asynchronous.
    pub sdin: Signal<In, Bit>,
    /// The command has a third byte.
    pub is_long: Signal<In, Bit>,
    /// Two clocks after an address: the bytes that answer it, or zeros.
    pub answer: Signal<In, Bits<16>>,
    pub said: Signal<Out, Said>,
    /// The answer's next bit.
    pub sdout: Signal<Out, Bit>,
    /// High while the chip is selected.
    pub sdout_en: Signal<Out, Bit>,
    /// It resets high, so that a level found on the pin is not taken for a rise.
    synced_sclk: Synchroniser,
    synced_cs_n: Synchroniser,
    synced_data: Synchroniser,
    /// SCLK a clock ago.
    was_high: Reg<Bit>,
    /// Chip select a clock ago. It may end as SCLK rises.
    was_selected: Reg<Bit>,
    /// The data a clock ago. It may change as SCLK rises.
    was_one: Reg<Bit>,
    /// Bit 0 is high for a clock for each bit that is taken. The others delay that.
    takes: Reg<Bits<4>>,
    /// The same for each clock with no select. The others are low while a byte is owed.
    rests: Reg<Bits<4>>,
    /// The bit that is taken.
    taken: Reg<Bit>,
    /// The bits so far of this byte.
    bit_count: Reg<Bits<3>>,
    expecting: Reg<Expecting>,
    /// The select has had a whole command.
    is_later: Reg<Bit>,
    /// The last select ended just before a third byte, which the next one gets.
    owes: Reg<Bit>,
    /// That is so, or would be if this select ended.
    is_owed: Signal<Local, Bit>,
    heard: Reg<Said>,
    /// An address ended one and two clocks ago.
    answers: Reg<Bits<2>>,
    /// What is left of the answer.
    reply: Reg<Bits<16>>,
}

const _: () = assert!(spec::max7456::figures::REPLY_DELAY == 6);

impl SpiPort {
    pub(super) fn new() -> Self {
        Self {
            synced_sclk: Synchroniser::new(true),
            synced_cs_n: Synchroniser::new(true),
            was_high: Reg::new(true),
            ..Self::default()
        }
    }
}

impl Logic for SpiPort {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_high, was_selected, was_one, takes, rests, taken);
        dff_setup!(self, clock, bit_count, expecting, is_later, owes, heard, answers, reply);
        clock!(self, clock, synced_sclk, synced_cs_n, synced_data);
        self.synced_sclk.pin.next = self.sclk.val();
        self.synced_cs_n.pin.next = self.cs_n.val();
        self.synced_data.pin.next = self.sdin.val();
        self.was_high.d.next = self.synced_sclk.level.val();
        self.was_selected.d.next = !self.synced_cs_n.level.val();
        self.was_one.d.next = self.synced_data.level.val();
        self.takes.d.next = (self.takes.q.val() << 1).replace_bit(
            0,
            self.synced_sclk.level.val() && !self.was_high.q.val() && self.was_selected.q.val(),
        );
        self.is_owed.next = self.owes.q.val()
            || (self.expecting.q.val() == Expecting::Third && !self.bit_count.q.val().any());
        self.rests.d.next = (self.rests.q.val() << 1)
            .replace_bit(0, !self.was_selected.q.val())
            .replace_bit(1, self.rests.q.val().get_bit(0) && !self.is_owed.val());
        self.taken.d.next = self.was_one.q.val();

        self.heard.d.next.is_address = false;
        self.heard.d.next.is_data = false;
        self.heard.d.next.is_lone = false;
        if self.takes.q.val().get_bit(0) {
            self.owes.d.next = false;
            self.bit_count.d.next = self.bit_count.q.val() + 1;
            self.heard.d.next.octet =
                (self.heard.q.val().octet << 1).replace_bit(0, self.taken.q.val());
            if self.bit_count.q.val().all() {
                match self.expecting.q.val() {
                    Expecting::Address => {
                        self.heard.d.next.is_address = true;
                        self.expecting.d.next = Expecting::Data;
                    }
                    Expecting::Data => {
                        self.heard.d.next.is_data = true;
                        self.is_later.d.next = true;
                        self.expecting.d.next = Expecting::Address;
                        if self.is_long.val() {
                            self.expecting.d.next = Expecting::Third;
                        }
                    }
                    _ => {
                        self.expecting.d.next = Expecting::Address;
                    }
                }
            }
        }
        if self.rests.q.val().get_bit(0) {
            self.owes.d.next = self.is_owed.val();
            self.heard.d.next.is_lone = self.expecting.q.val() == Expecting::Data
                && !self.bit_count.q.val().any()
                && !self.is_later.q.val();
            self.bit_count.d.next = 0.into();
            self.expecting.d.next = Expecting::Address;
            self.is_later.d.next = false;
        }

        self.answers.d.next =
            (self.answers.q.val() << 1).replace_bit(0, self.heard.q.val().is_address);
        if self.rests.q.val().get_bit(3) {
            self.reply.d.next = 0.into();
        } else if self.answers.q.val().get_bit(1) {
            self.reply.d.next = self.answer.val();
        } else if self.takes.q.val().get_bit(3) {
            self.reply.d.next = self.reply.q.val() << 1;
        }
        self.said.next = self.heard.q.val();
        self.sdout.next = self.reply.q.val().get_bit(15);
        self.sdout_en.next = self.was_selected.q.val();
    }
}
