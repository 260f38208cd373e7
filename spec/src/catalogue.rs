//! The one list of cores and designs.

/// Makes a slice with `entry!(module, Block)` for each core: the name of its module in `spec`, `hdl`
/// and `model`, and of its circuit there.
#[doc(hidden)]
#[macro_export]
macro_rules! catalogue {
    ($entry:ident) => {
        &[
            $entry!(i2c, I2cTarget),
            $entry!(timing, Timing),
            $entry!(tda9203a, Tda9203a),
            $entry!(tda4886a, Tda4886a),
            $entry!(ms6464, Ms6464),
            $entry!(cxa3503r, Cxa3503r),
            $entry!(dac_frontend, DacFrontend),
            $entry!(ht7123a, Ht7123a),
            $entry!(overlay, Overlay),
            $entry!(dvi, Dvi),
            $entry!(max7456, Max7456),
            $entry!(monitor, Monitor),
            $entry!(titler, Titler),
            $entry!(viewfinder, Viewfinder),
        ]
    };
}

macro_rules! interface {
    ($module:ident, $block:ident) => {
        &crate::$module::INTERFACE
    };
}

/// Every core and design.
pub const CORES: &[&crate::Interface] = catalogue!(interface);

/// The design of a scene that names none.
pub const USUAL: &crate::Interface = &crate::monitor::INTERFACE;

#[cfg(feature = "std")]
impl Default for crate::Settings {
    fn default() -> Self {
        use crate::{Setting, cxa3503r, dac_frontend, ht7123a, monitor, tda4886a, television};
        Self {
            preamp: Default::default(),
            mode: Default::default(),
            window: None,
            standard: Default::default(),
            internal_raster: false,
            field_rows: television::FIELD_ROWS.usual() as u16,
            panel: 0,
            ydiff: false,
            lcd_timing: Default::default(),
            flip_fields: cxa3503r::FLIP_FIELDS.usual() as u16,
            font: crate::Font::builtin(),
            typeface: crate::Typeface::ascii(),
            contents: Default::default(),
            clock: crate::Hertz(50_000_000),
            bus_khz: Setting::BUS_KHZ.usual(),
            dac_bits: dac_frontend::DAC_BITS.usual(),
            sync_weight: ht7123a::SYNC_WEIGHT,
            osd_dots: monitor::OSD_DOTS.usual() as u16,
            osd_background: 0,
            switch_off_us: tda4886a::SWITCH_OFF_US,
            others: Default::default(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Key, Kind, Settings};

    #[test]
    fn keys_and_defaults_agree_with_the_declared_settings() {
        for core in CORES {
            let of_circuit = core.settings.iter().filter(|setting| setting.shapes_circuit);
            let keys: Vec<_> = of_circuit.filter_map(|setting| Key::named(setting.name)).collect();
            assert_eq!(keys, core.keys, "{}", core.name);
            assert!(core.scene_keys().iter().all(|key| core.setting(key.name()).is_some()));
            for setting in core
                .settings
                .iter()
                .filter(|it| matches!(it.kind, Kind::Number { .. } | Kind::Choice(_)))
            {
                assert_eq!(
                    Settings::default().number(setting),
                    setting.usual(),
                    "{}",
                    setting.name
                );
            }
        }
    }
}
