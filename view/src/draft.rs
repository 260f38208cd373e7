//! The changes that the page has made and not saved.

use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Draft {
    /// Which example they are made to.
    pub example: Option<String>,
    /// Keys of the whole scene. An empty value takes the key out.
    pub settings: BTreeMap<String, String>,
    pub fields: Vec<FieldChange>,
    pub cells: Vec<TypedCell>,
    /// Lines of text art, by their glyph's code.
    pub glyphs: BTreeMap<usize, Vec<String>>,
    /// Whether the picture also has the whole font on it.
    pub specimen: bool,
    /// The picture has only so many of the scene's steps.
    pub steps: Option<usize>,
}

/// A new value for a field of a register or command.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FieldChange {
    pub name: String,
    pub value: u16,
    /// It replaces the value that is in force in this frame.
    pub frame: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct TypedCell {
    pub row: u8,
    pub column: u8,
    pub character: char,
    /// The frame that was shown.
    #[serde(default)]
    pub frame: u64,
}
