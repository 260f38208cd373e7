//! The datasheets' test points and stated behaviour, seen at the cores' pins.
//!
//! Expected values come from the datasheets and the video standards, never from the model. Every
//! scene also runs on the circuit, so what holds for the model's pins holds for the circuit's. The
//! MAX7456's tests drive the circuit alone, and random scenes tie its model to that.

mod conformance;
mod cxa3503r;
mod dac_frontend;
mod ht7123a;
mod max7456;
mod ms6464;
mod pages;
mod protocols;
mod rig;
mod tda4886a;
mod tda9203a;
mod timing;
mod titler;
