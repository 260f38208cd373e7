//! The MAX7456's registers.

use crate::{Access, Field, Register, RegisterMap};

/// In [`VM0`].
pub const SPARE: Field = Field::new("spare", 7, 1, "kept only by the AT7456E");
/// In [`VM0`].
pub const PAL: Field = Field::new("standard", 6, 1, "the standard that the chip makes and expects")
    .choosing(&[("ntsc", 0), ("pal", 1)]);
/// In [`VM0`].
pub const SYNC: Field = Field::new("sync", 4, 2, "where sync comes from; 1 is automatic too")
    .choosing(&[("automatic", 0), ("external", 2), ("internal", 3)]);
/// In [`VM0`].
pub const DISPLAY: Field = Field::new("display", 3, 1, "shows the characters");
/// In [`VM0`].
pub const AT_VSYNC: Field =
    Field::new("display_at_vsync", 2, 1, "makes a change of display wait for vertical sync");
/// In [`VM0`].
pub const RESET: Field =
    Field::new("soft_reset", 1, 1, "resets all but osdbl and the font, and clears itself");
/// In [`VM0`].
pub const FLOAT: Field = Field::new("video_off", 0, 1, "turns video_out off");
/// Video mode 0.
pub const VM0: Register = Register::new(0x00, "vm0", 8, 0x00, "video mode 0")
    .with_access(Access::ReadWrite)
    .with_fields(&[SPARE, PAL, SYNC, DISPLAY, AT_VSYNC, RESET, FLOAT]);

/// In [`VM1`].
pub const ALL_GREY: Field =
    Field::new("grey_behind_all", 7, 1, "gives every character a grey background");
/// In [`VM1`].
pub const GREY: Field = Field::new("grey", 4, 3, "the grey, in steps of 7 % of white");
/// In [`VM1`].
pub const BLINK_TIME: Field =
    Field::new("blink_time", 2, 2, "the unit of blinking is 2 fields, and 2 more for each step");
/// In [`VM1`].
pub const BLINK_DUTY: Field = Field::new("blink_duty", 0, 2, "the units on and off").choosing(&[
    ("1:1", 0),
    ("1:2", 1),
    ("1:3", 2),
    ("3:1", 3),
]);
/// Video mode 1.
pub const VM1: Register = Register::new(0x01, "vm1", 8, 0x47, "video mode 1")
    .with_access(Access::ReadWrite)
    .with_fields(&[ALL_GREY, GREY, BLINK_TIME, BLINK_DUTY]);

/// The horizontal offset.
pub const HOS: Register =
    Register::new(0x02, "hos", 6, 0x20, "moves the characters right by its value less 32, in dots")
        .with_access(Access::ReadWrite);

/// The vertical offset.
pub const VOS: Register =
    Register::new(0x03, "vos", 5, 0x10, "moves them down by its value less 16, in lines")
        .with_access(Access::ReadWrite);

/// In [`DMM`].
pub const GLYPH_STEPS: Field =
    Field::new("cmal_steps", 7, 1, "in an AT7456E, makes cmal advance, and lone bytes go to cmdi");
/// In [`DMM`].
pub const BYTE_MODE: Field = Field::new(
    "byte_mode",
    6,
    1,
    "dmah picks the character or its attributes; otherwise a write stores both",
);
/// In [`DMM`].
pub const LBC: Field =
    Field::new("grey_behind", 5, 1, "gives characters that are written now a grey background");
/// In [`DMM`].
pub const BLK: Field = Field::new("blink", 4, 1, "makes them blink");
/// In [`DMM`].
pub const INV: Field = Field::new("invert", 3, 1, "swaps their black and white");
/// In [`DMM`].
pub const CLEAR: Field =
    Field::new("clear", 2, 1, "fills the display memory with zeros, and clears itself");
/// In [`DMM`].
pub const CLEAR_AT_VSYNC: Field =
    Field::new("clear_at_vsync", 1, 1, "makes that wait for vertical sync");
/// In [`DMM`].
pub const AUTO_INCREMENT: Field =
    Field::new("auto_increment", 0, 1, "advances the address after each character, until FFh");
/// Display memory mode.
pub const DMM: Register = Register::new(0x04, "dmm", 8, 0x00, "display memory mode")
    .with_access(Access::ReadWrite)
    .with_fields(&[GLYPH_STEPS, BYTE_MODE, LBC, BLK, INV, CLEAR, CLEAR_AT_VSYNC, AUTO_INCREMENT]);

/// In [`DMAH`].
pub const ATTRIBUTES: Field = Field::new("attributes", 1, 1, "in byte mode, picks the attributes");
/// In [`DMAH`].
pub const ADDRESS_TOP: Field = Field::new("address_top", 0, 1, "the address's bit 8");
/// Display memory address, high.
pub const DMAH: Register = Register::new(0x05, "dmah", 2, 0x00, "display memory address, high")
    .with_access(Access::ReadWrite)
    .with_fields(&[ATTRIBUTES, ADDRESS_TOP]);

/// Display memory address, low.
pub const DMAL: Register =
    Register::new(0x06, "dmal", 8, 0x00, "the address's low byte").with_access(Access::ReadWrite);

/// Display memory data in.
pub const DMDI: Register = Register::new(
    0x07,
    "dmdi",
    8,
    0x00,
    "a character; or its attributes, with grey, blink and invert in bits 7 to 5",
)
.with_access(Access::ReadWrite);

/// Character memory mode.
pub const CMM: Register = Register::new(
    0x08,
    "cmm",
    8,
    0x00,
    "Axh stores the shadow RAM as a glyph, and 5xh loads it from one",
)
.with_access(Access::ReadWrite);

/// Character memory address, high.
pub const CMAH: Register =
    Register::new(0x09, "cmah", 8, 0x00, "that glyph").with_access(Access::ReadWrite);

/// In [`CMAL`].
pub const GLYPH_TOP: Field = Field::new("glyph_top", 6, 1, "in an AT7456E, the glyph's bit 8");
/// In [`CMAL`].
pub const GLYPH_BYTE: Field = Field::new("glyph_byte", 0, 6, "the byte of the shadow RAM");
/// Character memory address, low.
pub const CMAL: Register = Register::new(0x0A, "cmal", 7, 0x00, "character memory address, low")
    .with_access(Access::ReadWrite)
    .with_fields(&[GLYPH_TOP, GLYPH_BYTE]);

/// Character memory data in.
pub const CMDI: Register = Register::new(
    0x0B,
    "cmdi",
    8,
    0x00,
    "four dots for that byte, from the left: 00 black, 10 white, x1 clear",
)
.with_access(Access::ReadWrite);

/// In [`OSDM`].
pub const EDGE_TIME: Field = Field::new("edge_time", 3, 3, "between dots");
/// In [`OSDM`].
pub const SWITCH_TIME: Field = Field::new("switch_time", 0, 3, "between the video and a dot");
/// The insertion multiplexer.
pub const OSDM: Register =
    Register::new(0x0C, "osdm", 6, 0x1B, "edge times, which the core only keeps")
        .with_access(Access::ReadWrite)
        .with_fields(&[EDGE_TIME, SWITCH_TIME]);

/// In [`OSDBL`].
pub const FIXED_BLACK: Field =
    Field::new("fixed_black", 4, 1, "0 takes black from the input's back porch");
/// In [`OSDBL`].
pub const TRIM: Field = Field::new("trim", 0, 4, "set at the factory; the core only keeps it");
/// Black level.
pub const OSDBL: Register = Register::new(0x6C, "osdbl", 5, 0x18, "black level")
    .with_access(Access::ReadWrite)
    .with_fields(&[FIXED_BLACK, TRIM]);

/// In [`STAT`].
pub const RESETTING: Field =
    Field::new("resetting", 6, 1, "power-up or a software reset is not over");
/// In [`STAT`].
pub const NVM_BUSY: Field = Field::new("nvm_busy", 5, 1, "a glyph is being stored or loaded");
/// In [`STAT`].
pub const VSYNC_LEVEL: Field = Field::new("vsync_n", 4, 1, "that pin");
/// In [`STAT`].
pub const HSYNC_LEVEL: Field = Field::new("hsync_n", 3, 1, "that pin");
/// In [`STAT`].
pub const LOS: Field = Field::new("los", 2, 1, "that pin");
/// In [`STAT`].
pub const NTSC_FOUND: Field = Field::new("ntsc_found", 1, 1, "the input is NTSC");
/// In [`STAT`].
pub const PAL_FOUND: Field = Field::new("pal_found", 0, 1, "the input is PAL");
/// Status. It is read at any address from A0h to AFh.
pub const STAT: Register = Register::new(0x20, "stat", 7, 0x00, "status")
    .with_access(Access::Read)
    .with_fields(&[RESETTING, NVM_BUSY, VSYNC_LEVEL, HSYNC_LEVEL, LOS, NTSC_FOUND, PAL_FOUND]);

/// Display memory data out. It is read at any address from B0h to BFh.
pub const DMDO: Register =
    Register::new(0x30, "dmdo", 8, 0x00, "the character at the address, or its attributes")
        .with_access(Access::Read);

/// Character memory data out. It is read at any address from C0h to CFh.
pub const CMDO: Register =
    Register::new(0x40, "cmdo", 8, 0x00, "the shadow RAM's byte").with_access(Access::Read);

/// The high half of [`CMM`] that stores a glyph.
pub const STORE: u8 = 0xA;
/// And that which loads one.
pub const LOAD: u8 = 0x5;

macro_rules! brightness {
    ($($row:literal)*) => {
        [$(Register::new(0x10 + $row, concat!("rb", $row), 4, 0x01, concat!("row ", $row, ": black of 0 to 30 % in bits 3:2, and white of 120, 100, 90 or 80 % in 1:0"))
            .with_access(Access::ReadWrite)),*]
    };
}

/// Each row's brightness.
pub const RB: [Register; 16] = brightness!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);

/// All of them. A MAX7456 does not keep the bits that are marked as the AT7456E's.
pub const REGISTERS: RegisterMap = RegisterMap::new(
    "max7456",
    0,
    10_000,
    &[
        VM0, VM1, HOS, VOS, DMM, DMAH, DMAL, DMDI, CMM, CMAH, CMAL, CMDI, OSDM, RB[0], RB[1],
        RB[2], RB[3], RB[4], RB[5], RB[6], RB[7], RB[8], RB[9], RB[10], RB[11], RB[12], RB[13],
        RB[14], RB[15], STAT, DMDO, CMDO, OSDBL,
    ],
);
