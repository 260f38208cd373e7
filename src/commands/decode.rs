use crate::console::{self, Outcome, Report};
use crate::scene_flags::{CaptureFlags, findings};
use rastergate_formats::capture::{Bus, Capture, Ending, Hints, Meaning, Transfer};
use rastergate_formats::{Ledger, Output, font, register_map};
use rastergate_sim::Error;
use serde_json::{Value, json};
use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

/// List a capture's bus transfers as named register writes, with warnings
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rastergate decode bench.sr
  rastergate decode osd.csv --chip ms6464 --clk 2 --data 1 --cs 0
  rastergate decode bench.sr --registers expander.toml
  rastergate decode bench.vcd -o scene.toml")]
pub struct Decode {
    /// A sigrok .sr, a VCD, CSV from a logic analyser or a scope, or a list of bytes in hexadecimal
    capture: PathBuf,
    /// Write a scene that makes the same writes, or - for standard output
    #[arg(short, long, value_name = "SCENE")]
    output: Option<PathBuf>,
    /// Save the font that the capture uploads, as a .mcm, a .png sheet or .txt art
    #[arg(long, value_name = "OUT")]
    font: Option<PathBuf>,
    /// Name a device's writes and reads by your own register map, a TOML file
    #[arg(long, value_name = "FILE")]
    registers: Vec<PathBuf>,
    #[command(flatten)]
    flags: CaptureFlags,
}

impl Decode {
    /// A capture may hold millions of transfers, so each is printed as it is decoded.
    pub fn run(self, json: bool) -> Outcome {
        let to_stdout = self.output.as_deref() == Some(Path::new("-"));
        if to_stdout && json {
            return Err(Error::input("--json and -o - both need standard output"));
        }
        let mut hints = Hints::default();
        for path in &self.registers {
            hints.add_device(register_map::read(path)?);
        }
        let capture = Capture::open(&self.capture, &self.flags.add_to(hints)?)?;
        let mut warnings = Vec::new();
        let mut ledger = Ledger::reading(self.registers.iter().chain([&self.capture]));
        self.font.iter().chain(&self.output).try_for_each(|path| ledger.named(path))?;
        if let Some(path) = &self.font {
            let (font, glyphs) = capture.uploaded_font()?;
            font::write_typeface(&font, path)?;
            console::tell(format!(
                "wrote {glyphs} glyph{} to {}",
                if glyphs == 1 { "" } else { "s" },
                path.display()
            ));
        }
        if let Some(path) = &self.output {
            let text;
            (text, warnings) = capture.scene_text()?;
            Output::save(path, text)?;
        }
        if !to_stdout {
            let mut out = BufWriter::new(io::stdout().lock());
            let listed = if json {
                self.as_json(&capture, &mut warnings, &mut out)
            } else {
                self.as_text(&capture, &mut warnings, &mut out)
            };
            match listed?.and_then(|()| out.flush()) {
                Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
                    return Err(Error::input(format!(
                        "standard output cannot be written: {cause}"
                    )));
                }
                // A reader that has gone away saw only a part, of which the warnings say nothing sure.
                Err(_) => warnings.clear(),
                Ok(()) => {}
            }
        }
        console::warn(&warnings);
        Ok(Report::new(true, String::new(), Value::Null))
    }

    fn as_text(
        &self,
        capture: &Capture,
        warnings: &mut Vec<String>,
        out: &mut impl Write,
    ) -> Listed {
        let mut is_unnamed = false;
        let count = list(
            capture,
            warnings,
            writeln!(out, "{}", findings(capture)),
            |_, transfer, meaning| {
                is_unnamed |= transfer.bus() == Bus::ThreeWire && meaning.chip().is_none();
                write!(out, "{:>14}  ", capture.timebase.show(transfer.time))?;
                print_bytes(transfer, out)?;
                let chip = meaning.chip().unwrap_or_default();
                meaning.effects.iter().try_for_each(|it| writeln!(out, "{:18}{chip} {it}", ""))?;
                meaning.reads.iter().try_for_each(|it| writeln!(out, "{:18}{chip} read {it}", ""))
            },
        )?;
        Ok(count.and_then(|count| {
            let hint = if is_unnamed {
                format!("; {} says what 3-wire bytes mean", Hints::default().three_wire_choices())
            } else {
                String::new()
            };
            writeln!(out, "{count} transfer{}{hint}", if count == 1 { "" } else { "s" })?;
            self.output.iter().try_for_each(|path| writeln!(out, "wrote {}", path.display()))
        }))
    }

    fn as_json(
        &self,
        capture: &Capture,
        warnings: &mut Vec<String>,
        out: &mut impl Write,
    ) -> Listed {
        let count = list(
            capture,
            warnings,
            write!(out, "{{\n  \"transfers\": ["),
            |index, transfer, meaning| {
                write!(
                    out,
                    "{}\n    {}",
                    if index == 0 { "" } else { "," },
                    transfer_json(transfer, meaning)
                )
            },
        )?;
        let buses = capture.wirings.iter().map(|wiring| {
            let lines = Value::from_iter(wiring.lines.clone());
            json!({ "bus": wiring.bus.name(), "lines": lines, "found_by": wiring.found_by, "clock_mode": wiring.clock_mode() })
        });
        let rest = json!({
            "format": capture.format,
            "buses": Value::from_iter(buses),
            "time_unit": format!("{}s", capture.timebase.unit()),
            "address_bits": capture.address_bits,
            "notes": capture.notes,
            "scene": self.output.as_ref().map(|path| path.to_string_lossy()),
            "ok": true,
            "warnings": warnings,
        });
        Ok(count.and_then(|_| writeln!(out, "\n  ],{}", &format!("{rest:#}")[1..])))
    }
}

/// The outer error is the capture's, and the inner one that of standard output.
type Listed<T = ()> = Result<io::Result<T>, Error>;

/// Prints the transfers for as long as that works, and counts them.
fn list(
    capture: &Capture,
    warnings: &mut Vec<String>,
    started: io::Result<()>,
    mut print: impl FnMut(u64, &Transfer, &Meaning) -> io::Result<()>,
) -> Listed<u64> {
    let mut count = started.map(|()| 0);
    let found = capture.decode(|transfer, meaning| {
        let Ok(index) = count else { return ControlFlow::Break(()) };
        count = print(index, transfer, meaning).map(|()| index + 1);
        ControlFlow::Continue(())
    })?;
    // Those of a scene include these.
    if warnings.is_empty() {
        *warnings = found;
    }
    Ok(count)
}

fn print_bytes(transfer: &Transfer, out: &mut impl Write) -> io::Result<()> {
    let direction = if transfer.is_read() { "read " } else { "write" };
    match transfer.address() {
        Some(address) if transfer.is_acked() => write!(out, "{direction} {address:02X}:")?,
        Some(address) => write!(out, "{direction} {address:02X} NACK:")?,
        None => write!(out, "3-wire:")?,
    }
    for byte in &transfer.bytes {
        write!(out, " {:02X}{}", byte.value, if byte.acked == Some(false) { " NACK" } else { "" })?;
    }
    if !transfer.spare_bits.is_empty() {
        write!(out, " 0b{}", spare_bits(transfer))?;
    }
    let ending = match transfer.ending {
        Ending::Restart => " Sr",
        Ending::Cut => " (cut off)",
        Ending::Continues => " (continues)",
        _ => "",
    };
    writeln!(out, "{ending}")
}

fn spare_bits(transfer: &Transfer) -> String {
    transfer.spare_bits.iter().map(|bit| if *bit { '1' } else { '0' }).collect()
}

fn transfer_json(transfer: &Transfer, meaning: &Meaning) -> Value {
    let mut json = json!({ "time": transfer.time, "bus": transfer.bus().name() });
    if let Some(address) = transfer.address() {
        json["address"] = address.into();
        json["read"] = transfer.is_read().into();
        json["acked"] = transfer.is_acked().into();
        json["acks"] = transfer.bytes.iter().map(|byte| byte.acked).collect();
    }
    json["bytes"] = transfer.values().into();
    json["end"] = transfer.ending.name().into();
    if !transfer.spare_bits.is_empty() {
        json["spare_bits"] = spare_bits(transfer).into();
    }
    if let Some(chip) = meaning.chip() {
        json["chip"] = chip.into();
        json["writes"] = json!(meaning.effects);
        if !meaning.reads.is_empty() {
            json["reads"] = json!(meaning.reads);
        }
    }
    json
}
