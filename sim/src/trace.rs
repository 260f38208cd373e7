//! One signal over some clocks.

use rastergate_spec::{Pin, Role, Signal};

/// One signal over some clocks.
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Trace {
    /// `input`, `output`, or the part of a design that makes it.
    pub stage: &'static str,
    /// Its name.
    pub name: &'static str,
    /// What it means.
    pub meaning: &'static str,
    /// Its bits.
    pub width: u32,
    /// The colour that it carries, if any: 0, 1 or 2. Composite video has 3.
    pub channel: Option<usize>,
    /// The millivolts of one step, if it is a voltage.
    pub step_mv: Option<f32>,
    /// Its value on each clock, or `None` if a bit was X or Z.
    pub values: Vec<Option<u16>>,
    /// The model's values, where [`Self::values`] are a circuit's and not the same.
    pub expected: Option<Vec<u16>>,
}

impl Trace {
    /// The stage of a core's inputs.
    pub const INPUT: &str = "input";
    /// That of its outputs.
    pub const OUTPUT: &str = "output";

    /// A pin's values.
    pub fn new(stage: &'static str, pin: &Pin, values: impl IntoIterator<Item = u16>) -> Self {
        let (channel, step_mv) = match pin.role {
            Role::Picture(_, Signal::Composite) => (Some(3), Some(2.5)),
            Role::Picture(channel, Signal::Level(step_mv)) => (Some(channel), Some(step_mv.into())),
            Role::Picture(channel, _) => (Some(channel), None),
            _ => (None, None),
        };
        let Pin { name, meaning, width, .. } = *pin;
        Self {
            stage,
            name,
            meaning,
            width,
            channel,
            step_mv,
            values: values.into_iter().map(Some).collect(),
            expected: None,
        }
    }
}
