use super::memory::Glyphs;
use super::mode::{Blink, Mode, next_grid_line};
use super::port::{Port, Request};
use super::registers::Look;
use crate::{Clock, Timeline};
use rastergate_spec::{Shape, Typeface};

/// The requests that some bytes make under one select, followed `stride` clocks at a time.
fn requests(bytes: &[u8], stride: usize) -> Vec<Request> {
    let [mut sclk, mut cs_n, mut sdin] = [0, 0, 0].map(Timeline::new);
    let bits = bytes.iter().flat_map(|byte| (0..8).rev().map(move |at| byte >> at & 1));
    for (clock, bit) in (10..).step_by(2).zip(bits) {
        sdin.set(clock, bit.into());
        sclk.set(clock, 0);
        sclk.set(clock + 1, 1);
    }
    cs_n.set(10 + 16 * bytes.len() as Clock, 1);
    let (spi, mut port, mut requests) = ([sclk, cs_n, sdin], Port::new(0), Vec::new());
    for until in (0..=200).step_by(stride) {
        requests.extend(std::iter::from_fn(|| port.next_request(&spi, until)).map(|it| it.1));
    }
    requests
}

#[test]
fn a_byte_is_lone_only_if_it_has_the_select_to_itself() {
    for stride in [1, 200] {
        assert_eq!(requests(&[0x41], stride), [Request::Lone(0x41)]);
        assert_eq!(requests(&[7, 0x41, 7], stride), [Request::Write(7, 0x41), Request::CutShort]);
    }
}

#[test]
fn a_reset_keeps_only_the_bytes_of_a_store_that_have_landed() {
    let mut glyphs = Glyphs::new(&Typeface::new("empty"));
    glyphs.store(100, 5);
    for (reset, landed) in [(102, 0), (103, 1), (110, 8), (1000, 54)] {
        let mut expected = Shape::BLANK;
        expected.0[..landed].fill(0);
        assert_eq!(glyphs.kept_at(reset).at(5, 2000), expected);
    }
}

#[test]
fn blinking_after_reset_is_12_fields_on_and_4_off() {
    let (look, mut blink) = (Look { vm1: 0x47, ..Look::default() }, Blink::default());
    for field in 0..40 {
        assert_eq!(Mode::new(&look, false, &blink, 0).is_blinked_off, field % 16 >= 12);
        blink.count_field(&look);
    }
}

#[test]
fn the_grid_has_234_lines_in_ntsc_and_288_in_pal() {
    for (vm0, field, expected) in [(0x00, 262, 234), (0x40, 312, 288)] {
        let look = Look { vm0, vos: 0x10, ..Look::default() };
        let lines = (0..field).scan(None, |last, line| {
            *last = next_grid_line(*last, 2 * line, &look);
            Some(*last)
        });
        assert_eq!(lines.flatten().count(), expected);
    }
}
