//! Someone else's driver, the `max7456` crate, on a virtual board.

use crate::warnings;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::{SpiBus, SpiDevice};
use embedded_hal_02 as old;
use max7456::incremental_writer::IncrementalWriter;
use max7456::registers::{Standard, SyncMode};
use max7456::{Attributes, MAX7456};
use rastergate_sim::firmware::VirtualBoard;

/// The crate is written for `embedded-hal` 0.2.
struct Old<T>(T);

impl<T: SpiBus> old::blocking::spi::Write<u8> for Old<T> {
    type Error = T::Error;

    fn write(&mut self, words: &[u8]) -> Result<(), T::Error> {
        self.0.write(words)
    }
}

impl<T: SpiBus> old::blocking::spi::Transfer<u8> for Old<T> {
    type Error = T::Error;

    fn transfer<'w>(&mut self, words: &'w mut [u8]) -> Result<&'w [u8], T::Error> {
        self.0.transfer_in_place(words).map(|()| &*words)
    }
}

impl<T: OutputPin> old::digital::v2::OutputPin for Old<T> {
    type Error = T::Error;

    fn set_low(&mut self) -> Result<(), T::Error> {
        self.0.set_low()
    }

    fn set_high(&mut self) -> Result<(), T::Error> {
        self.0.set_high()
    }
}

impl<T: DelayNs> old::blocking::delay::DelayMs<u8> for Old<T> {
    fn delay_ms(&mut self, ms: u8) {
        self.0.delay_ms(ms.into());
    }
}

impl<T: DelayNs> old::blocking::delay::DelayUs<u8> for Old<T> {
    fn delay_us(&mut self, us: u8) {
        self.0.delay_us(us.into());
    }
}

#[test]
fn the_max7456_crate_sets_the_chip_up_uploads_a_font_and_draws() {
    let board =
        VirtualBoard::new("design = 'max7456'\nstandard = 'pal'\nsource = 'pattern:grey'").unwrap();
    let ((bus, mut select), mut delay) = (board.spi().unwrap().split(), Old(board.delay()));
    let mut chip = MAX7456::new(Old(bus), Old(select.clone()));
    delay.0.delay_ms(1);
    chip.reset(&mut delay).unwrap();
    chip.set_standard(Standard::PAL).unwrap();
    chip.set_sync_mode(SyncMode::AutoSyncDetect).unwrap();
    chip.set_horizental_offset(12).unwrap();
    chip.wait_clear_display(&mut delay).unwrap();
    // One glyph is all white, and one all black.
    for (code, dots) in [(1, 0xAA), (2, 0x00)] {
        // The crate leaves it to its caller to select the chip for this.
        select.set_low().unwrap();
        chip.store_char(code, &[dots; 64], &mut delay).unwrap();
    }
    let mut glyph = [0; 64];
    chip.load_char(1, &mut glyph).unwrap();
    assert_eq!(glyph[..54], [0xAA; 54]);
    let mut buffer = [0; 32];
    let mut writer = IncrementalWriter::new(&[1, 1, 2, 2], 5, 9, Attributes::default());
    chip.write_display(&writer.write(&mut buffer).unwrap()).unwrap();
    chip.enable_display(true).unwrap();

    // A cell is 26.3 pixels wide and 36 high, and the offset moves the first to 15.6.
    let screen = board.screen().unwrap();
    let shade = |column: f32, row: u32| {
        screen.row(1, 36 * row + 18)[(15.6 + 26.3 * (column + 0.5)) as usize] / 342
    };
    assert_eq!(
        [8.0, 9.0, 10.0, 11.0, 12.0, 13.0].map(|column| shade(column, 5)),
        [1, 2, 2, 0, 0, 1]
    );
    assert_eq!([4, 6].map(|row| shade(9.0, row)), [1, 1]);
    assert_eq!(warnings(&board), "");
}

#[test]
fn firmware_reads_the_standard_and_hears_of_a_lost_write() {
    for (standard, found) in [("ntsc", 0b010), ("pal", 0b001)] {
        let board =
            VirtualBoard::new(&format!("design = 'max7456'\nstandard = '{standard}'")).unwrap();
        let (mut spi, mut status) = (board.spi().unwrap(), [0xA0, 0]);
        board.delay().delay_ms(3);
        spi.transfer_in_place(&mut status).unwrap();
        assert_eq!(status[1] & 0b111, found);
        spi.write(&[0x00, 0x08, 0x09, 0x41]).unwrap();
        assert!(warnings(&board).contains("display was on"), "{}", warnings(&board));
    }
}
