//! The CXA3503R's neutral set-up and random traffic.

use crate::Parts;
use crate::random::{Draft, Habit};
use fastrand::Rng;
use rastergate_formats::scene::{Action, Token};
use rastergate_spec::cxa3503r::*;
use rastergate_spec::television::Standard;
use rastergate_spec::{Kind, Register, Settings};

pub(crate) const PARTS: Parts = Parts {
    neutral: Some(|settings, _, _| neutral(settings)),
    traffic: Some(traffic),
    habits: &[
        Habit::new("tick", 14, Some(200)).drawing(|_, _| 0),
        Habit::new("sync", 6, Some(9000)),
        Habit::new("vd", 6, Some(9000)),
        Habit::new(FIL_IN.name, 4, Some(2000)),
    ],
    setting: Some(|rng, setting| (setting.kind == Kind::PanelTable).then(|| panel_table(rng))),
    after_reset: Some(|| Action::Lcd([POWER.address, 0].map(Token::Byte).into())),
    ..Parts::NONE
};

/// Black is 4.5 V from the centre and white 1 V, which is the range of the panel that `render` draws.
fn neutral(settings: &Settings) -> Vec<Action> {
    let scan = SLSH.with(
        SLSYS
            .with(SLPL.with(0, (settings.standard == Standard::Pal).into()), settings.panel as u16),
        4,
    );
    let values = [
        (TIMING_0, scan),
        (USER_BRIGHT, 0x6E),
        (SUB_BRIGHT[0], 0x8A),
        (SUB_BRIGHT[1], 0x8A),
        (CONTRAST, if settings.ydiff { 0x3A } else { 0x27 }),
        (SUB_CONTRAST[0], 0x9F),
        (SUB_CONTRAST[1], 0x9F),
        (RESERVED, 0),
        (COLOR, 0x80),
        (LIMITS, 0x3F),
        (FILTERS, 0),
        (INPUT, MODE.with(0, settings.ydiff.into())),
        (POWER, 0),
    ];
    let set = |(register, value): (Register, u16)| {
        REGISTERS.at(register.address).map(|register| Action::SetRegister {
            register,
            values: vec![(&register.whole, value)],
            buffered: false,
        })
    };
    values.into_iter().filter_map(set).collect()
}

/// Each figure that is tried stays if the panel is still sound.
fn panel_table(rng: &mut Rng) -> String {
    let mut table = TimingTable::default();
    let mut lines = vec![
        format!("lsb_first = {}", rng.bool()),
        format!("timing_base = {}", rng.u8(0x11..=0xFB)),
    ];
    for (name, panel) in TimingTable::PANELS.into_iter().zip(&mut table.panels) {
        for _ in 0..rng.usize(..120) {
            let mut changed = *panel;
            let at = rng.usize(..changed.figures().count());
            changed
                .figures()
                .skip(at)
                .take(1)
                .for_each(|(_, it)| *it = rng.u16(*it / 4..=(2 * *it + 2).min(4000)));
            *panel = if changed.check().is_ok() { changed } else { *panel };
        }
        lines.extend(panel.figures().map(|(figure, value)| format!("{name}.{figure} = {value}")));
    }
    lines.join("; ")
}

/// Most values leave the picture showing, between the limits and in step with the sync.
fn value_for(draft: &mut Draft, register: &Register, panel: u16) -> u16 {
    // Only the lowest cut-offs use every stage of the low-pass.
    let is_busy = draft.rng.bool();
    let (any, settings) = (draft.value(0xFF), &draft.scene.settings);
    match *register {
        _ if draft.one_in(6) => any,
        POWER => any & 1 << draft.rng.u8(1..12),
        CONTRAST => any / 3,
        USER_BRIGHT => 0x40 + any / 4,
        TIMING_0 => SLSYS.with(SLPL.with(any, (settings.standard == Standard::Pal).into()), panel),
        FILTERS if is_busy => TRAP.with(LPF.with(any, draft.rng.u16(1..4)), draft.rng.u16(1..3)),
        TIMING_2 => SLSYP.with(any, 0),
        _ => any,
    }
}

fn traffic(draft: &mut Draft) {
    let (table, registers) = (draft.scene.settings.lcd_timing, REGISTERS.registers);
    // The other panel's lines do not fit the sync, but it has filters of its own.
    let panel = draft.scene.settings.panel as u16 ^ u16::from(draft.one_in(3));
    let anywhere =
        (0..40).map(|_| (draft.clock_within(95), &registers[draft.rng.usize(..registers.len())]));
    let anywhere = Vec::from_iter(anywhere);
    for (clock, register) in registers.iter().map(|register| (0, register)).chain(anywhere) {
        let address = table.address_of(register);
        let mut word =
            vec![Token::Byte(address), Token::Byte(value_for(draft, register, panel) as u8)];
        match draft.rng.u8(..if clock == 0 { 1 } else { 16 }) {
            1 => word.insert(0, draft.broken_byte()),
            2 => word[1] = draft.broken_byte(),
            3 => word.insert(0, Token::Byte(draft.rng.u8(..))),
            4 => word[0] = Token::Byte(address ^ 1 << draft.rng.u8(..8)),
            _ => {}
        }
        // The chip takes its timing at a vertical sync, so its first words go in the set-up.
        if clock == 0 {
            draft.add_to_set_up(Action::Lcd(word))
        } else {
            draft.add(clock, Action::Lcd(word))
        }
    }
}
