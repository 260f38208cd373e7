//! Random SPI traffic.

use crate::random::Draft;
use rastergate_formats::scene::{Action, Token};
use rastergate_spec::max7456::*;
use rastergate_spec::television::Standard;
use rastergate_spec::{Access, Register};

/// So many transfers go into a field of the quick raster.
const TRANSFERS: u64 = 40;
const CELLS: u16 = (ROWS * COLUMNS) as u16;

fn transfer(bytes: &[u8]) -> Action {
    Action::send(DEVICE.bus.name, bytes.iter().copied().map(Token::Byte).collect(), true)
}

/// A value that mostly leaves the characters showing.
fn value(draft: &mut Draft, register: &Register) -> u8 {
    let mut value = draft.value(0xFF);
    for (holder, field, usual, chances) in [
        (VM0, RESET, 0, 12),
        (VM0, FLOAT, 0, 6),
        (VM0, DISPLAY, 1, 4),
        (VM0, SYNC, 0, 2),
        (VM0, PAL, (draft.scene.settings.standard == Standard::Pal).into(), 3),
        (VM1, BLINK_TIME, 0, 2),
        (DMM, CLEAR, 0, 12),
        (VOS, VOS.whole, draft.rng.u16(..6), 2),
    ] {
        if *register == holder && !draft.one_in(chances) {
            value = field.with(value, usual);
        }
    }
    value as u8
}

fn write(draft: &mut Draft, register: &Register) -> [u8; 2] {
    [register.address, value(draft, register)]
}

fn read(draft: &mut Draft, register: &Register) -> [u8; 2] {
    let any_of_sixteen = if register.access == Access::Read { draft.rng.u8(..16) } else { 0 };
    [READ | register.address | any_of_sixteen, draft.rng.u8(..)]
}

fn any_register(draft: &mut Draft) -> &'static Register {
    // The rows' brightnesses would otherwise be half of them.
    let wants_row = draft.one_in(4);
    let registers = REGISTERS.registers.iter().filter(|it| RB.contains(it) == wants_row);
    draft.rng.choice(Vec::from_iter(registers)).unwrap_or(&VM0)
}

/// Characters from a cell on, in auto-increment, without the byte that ends it.
fn run(draft: &mut Draft, cell: u16, count: usize) -> Vec<u8> {
    let ([high, low], mode) = (cell.to_be_bytes(), draft.rng.u8(..) & 0x3A | 1);
    let codes = (0..count).flat_map(|_| [DMDI.address, draft.rng.u8(..ESCAPE)]);
    [DMAH.address, high, DMAL.address, low, DMM.address, mode].into_iter().chain(codes).collect()
}

/// Fills every cell, and sets all that shapes the picture.
fn screen(draft: &mut Draft, cells: u16) -> Vec<u8> {
    let (mut bytes, mut cell) =
        (write(draft, &VM0).map(|it| it & !(RESET.mask() as u8)).to_vec(), 0);
    for register in [VM1, HOS, VOS, OSDBL].iter().chain(&RB) {
        bytes.extend(write(draft, register));
    }
    while cell < cells {
        let count = draft.rng.u16(1..24);
        bytes.extend(run(draft, cell, count.into()));
        cell += count;
    }
    [bytes, vec![DMDI.address, ESCAPE]].concat()
}

/// A cell that is on the screen in a short field, near the end, or any.
fn any_cell(draft: &mut Draft) -> u16 {
    let cells = [0..60, 0..60, 250..258, CELLS - 4..CELLS + 2, 0..512];
    let cells = draft.rng.choice(cells).unwrap_or(0..1);
    draft.rng.u16(cells)
}

/// Writes to some cells in one of the drivers' ways, and reads them back.
fn cells(draft: &mut Draft) -> Vec<Vec<u8>> {
    let (cell, count) = (any_cell(draft), draft.rng.usize(..5));
    let mut transfers = vec![run(draft, cell, count)];
    if draft.rng.bool() {
        transfers.push(
            [
                write(draft, &DMM),
                [DMAH.address, draft.rng.u8(..) & 0xFE | (cell >> 8) as u8],
                write(draft, &DMDI),
            ]
            .concat(),
        );
    }
    transfers.extend((0..draft.rng.u8(..4)).map(|_| vec![draft.value(0xFF) as u8]));
    let mut reads = [&DMAH, &DMAL, &DMM].map(|it| read(draft, it)).concat();
    for _ in 0..2 {
        reads.extend([DMAL.address, (cell as u8).wrapping_add(draft.rng.u8(..3))]);
        reads.extend(read(draft, &DMDO));
        reads.extend(draft.rng.bool().then_some(0));
    }
    transfers.push(reads);
    transfers
}

/// Changes or loads a glyph, puts it on the screen, and reads some of it back.
fn glyph(draft: &mut Draft) -> Vec<Vec<u8>> {
    let (code, top) = (draft.rng.u8(..), draft.rng.u8(..) & 0x40);
    let mut bytes = vec![
        VM0.address,
        value(draft, &VM0) & 0xF0,
        DMM.address,
        draft.rng.u8(..) & 0xB8,
        CMAH.address,
        code,
    ];
    let place = |draft: &mut Draft| [CMAL.address, top | draft.value(63) as u8];
    for _ in 0..draft.rng.u8(..20) {
        bytes.extend([place(draft), write(draft, &CMDI)].concat());
    }
    let mut transfers = vec![bytes];
    transfers.extend((0..draft.rng.u8(..3)).map(|_| vec![draft.rng.u8(..)]));
    // At the fastest rate, this many polls outlast the copy.
    let times = Times::of(&draft.scene.settings);
    for (command, clocks) in [(STORE, times.store), (LOAD, times.load)] {
        let mut bytes = vec![CMM.address, command << 4 | draft.rng.u8(..16)];
        for _ in 0..(clocks / 32).min(60) + draft.rng.u64(..2) {
            let register = [&STAT, &STAT, &CMM, &CMDO, &CMAL][draft.rng.usize(..5)];
            bytes.extend(if draft.one_in(12) {
                write(draft, register)
            } else {
                read(draft, register)
            });
        }
        transfers.extend((!draft.one_in(4)).then_some(bytes));
    }
    let mut bytes =
        Vec::from_iter((0..12).flat_map(|_| [place(draft), read(draft, &CMDO)].concat()));
    let cell = draft.rng.u8(..60);
    bytes.extend([
        DMM.address,
        0x40,
        DMAL.address,
        cell,
        DMAH.address,
        2,
        DMDI.address,
        top >> 2,
        DMAH.address,
        0,
        DMDI.address,
        code,
    ]);
    bytes.extend(write(draft, &VM0));
    transfers.push(bytes);
    transfers
}

/// Clears or resets, tries the chip while it is busy, and draws again.
fn wipe(draft: &mut Draft) -> Vec<Vec<u8>> {
    let mut bytes = if draft.rng.bool() {
        vec![VM0.address, draft.rng.u8(..) | 2]
    } else {
        vec![DMM.address, draft.rng.u8(..) | 4]
    };
    let polls = Times::of(&draft.scene.settings).reset / 32 + 2;
    for _ in 0..polls.min(200) {
        let register = match draft.rng.usize(..8) {
            at @ ..4 => [&STAT, &VM0, &DMM, &DMDO][at],
            _ => any_register(draft),
        };
        bytes.extend(if draft.one_in(8) { write(draft, register) } else { read(draft, register) });
        bytes.extend((*register == DMDO).then_some(0));
    }
    vec![bytes, screen(draft, CELLS)]
}

/// Writes and reads of any register, and now and then of no register.
fn commands(draft: &mut Draft) -> Vec<Vec<u8>> {
    let mut bytes = Vec::new();
    for _ in 0..draft.rng.u8(1..8) {
        let register = if draft.one_in(3) {
            [&VM0, &VM1, &HOS, &OSDBL][draft.rng.usize(..4)]
        } else {
            any_register(draft)
        };
        let commands = [write(draft, register), read(draft, register), read(draft, &STAT)];
        for [address, value] in commands {
            let wrong = if draft.one_in(8) { 1 << draft.rng.u8(..8) } else { 0 };
            bytes.extend([address ^ wrong, value]);
        }
    }
    vec![bytes]
}

/// Reads what a reset has left in each register, watches the power-up end, and shows some characters.
pub(super) fn after_reset() -> Action {
    /// At the fastest rate, these outlast the power-up of a random scene.
    const POLLS: usize = 600;
    let registers = [&STAT].into_iter().chain(REGISTERS.registers).filter(|it| **it != DMDO);
    let reads = registers.chain([&STAT; POLLS]).flat_map(|it| [READ | it.address, 0]);
    let characters = (b'A'..=b'Z').flat_map(|code| [DMDI.address, code]);
    let opening = [VM0.address, DISPLAY.mask() as u8, DMM.address, AUTO_INCREMENT.mask() as u8];
    transfer(&Vec::from_iter(reads.chain(opening).chain(characters)))
}

pub(super) fn add(draft: &mut Draft) {
    let first = screen(draft, CELLS);
    draft.add_to_set_up(transfer(&first));
    for _ in 0..TRANSFERS.max(draft.length / 8000) {
        let clock = draft.clock_within(98);
        let transfers = match draft.rng.u8(..60) {
            0 => wipe(draft),
            1..=4 => glyph(draft),
            5..=24 => cells(draft),
            _ => commands(draft),
        };
        for bytes in transfers {
            let mut tokens = Vec::from_iter(bytes.into_iter().map(Token::Byte));
            if draft.one_in(16) {
                let spare = draft.broken_byte();
                tokens.push(spare);
            }
            let hurry = tokens.len() > 8 || !draft.one_in(4);
            draft.add(clock, Action::send(DEVICE.bus.name, tokens, hurry));
        }
    }
}
