//! A plain list of bytes in hexadecimal, with one select on each line, as a driver's trace prints them.

use super::warnings::{Warnings, printable};
use super::{Byte, Ending, Transfer, lines};
use crate::Error;
use std::ops::ControlFlow;
use std::path::Path;

/// A line's bytes, unless it has anything else. A comment starts with `#` or `//`.
fn bytes_of(line: &str) -> Option<Vec<u8>> {
    let text = line.split('#').next()?.split("//").next()?;
    let byte = |word: &str| {
        let digits = word
            .strip_prefix("0x")
            .or(word.strip_prefix("0X"))
            .or(word.strip_suffix(['h', 'H']))
            .unwrap_or(word);
        // A bare digit is more likely a level in a table of samples.
        let least = if digits == word { 2 } else { 1 };
        u8::from_str_radix(digits, 16)
            .ok()
            .filter(|_| (least..=2).contains(&digits.len()) && !digits.starts_with('+'))
    };
    text.split([' ', '\t', ',', ';', '"']).filter(|word| !word.is_empty()).map(byte).collect()
}

/// Whether nearly all of the first lines are bytes, and those are more than a logic analyser's zeros and ones.
pub(super) fn is_listing(head: &[(u64, String)]) -> bool {
    // A title may come first.
    let lines =
        Vec::from_iter(head.iter().map(|(_, line)| bytes_of(line)).skip_while(Option::is_none));
    let good = lines.iter().flatten().filter(|bytes| !bytes.is_empty()).count();
    let others = head.len() - lines.iter().flatten().count();
    others <= 1 + good / 10 && lines.iter().flatten().flatten().any(|byte| *byte > 1)
}

/// Gives `sink` each line as a transfer, whose time is the line's number.
pub(super) fn scan(
    path: &Path,
    warnings: &mut Warnings,
    mut sink: impl FnMut(Transfer) -> ControlFlow<()>,
) -> Result<(), Error> {
    let mut has_started = false;
    lines::each(path, warnings, |number, line, warnings| {
        let (time, bytes) = (number as f64, bytes_of(line));
        if bytes.is_none() && has_started {
            warnings.skipped(number, || format!("{:?} is not a list of bytes", printable(line)));
        }
        let Some(bytes) = bytes.filter(|it| !it.is_empty()) else {
            return ControlFlow::Continue(());
        };
        has_started = true;
        let mut transfer = Transfer::starting(time);
        bytes
            .into_iter()
            .filter_map(|value| transfer.push(Byte { value, acked: None, time, end: time }))
            .try_for_each(&mut sink)?;
        sink(Transfer { ending: Ending::Stop, ..transfer })
    })
}
