//! A result as one HTML page that needs no other file.

mod html;
mod waveform;

use crate::media::png_address;
use html::escape;
use rastergate_formats::picture::{Depth, Difference, Picture, Rgb16, png_of};
use rastergate_formats::scene::Scene;
use rastergate_sim::{Error, Trace, Verdict};
use rastergate_spec::Pin;
use waveform::Waveform;

/// A report shows only so many frames or scenes, since it holds all their pictures.
pub const MOST_EXHIBITS: usize = 10;
/// A waveform of a row has so many pixels on each side of the first that differs.
const REACH: u32 = 60;

/// Pictures and waveforms that belong together.
#[derive(Debug, Clone)]
pub struct Exhibit(String);

fn image(png: &[u8], label: &str) -> String {
    format!(r#"<img src="{}" alt="{}">"#, png_address(png), escape(label))
}

fn figure(png: &[u8], caption: &str) -> String {
    format!("<figure>{}<figcaption>{}</figcaption></figure>", image(png, caption), escape(caption))
}

/// Two pictures under a slider that shows more of one or the other.
fn wipe([before, after]: [&[u8]; 2], labels: [&str; 2]) -> String {
    let ([left, right], images) =
        (labels.map(escape), image(after, labels[1]) + &image(before, labels[0]));
    format!(
        r#"<figure class="wipe"><div class="stack">{images}</div><figcaption><span>{left}</span><input type="range" min="0" max="100" value="50" aria-label="The share of {left}"><span>{right}</span></figcaption></figure>"#
    )
}

/// The three colours of a row, round a pixel.
fn row_round(pictures: [&Rgb16; 2], [x, y]: [u32; 2], labels: [&str; 2]) -> String {
    let columns = x.saturating_sub(REACH)..(x + REACH).min(pictures[0].width());
    let levels = |channel: usize| {
        pictures.map(|picture| {
            Vec::from_iter(columns.clone().map(|x| picture.get_pixel(x, y)[channel]))
        })
    };
    let is_shallow = (0..3).flat_map(levels).flatten().all(|level| level % 0x101 == 0);
    let trace = |(channel, name)| {
        let [before, after] = levels(channel).map(|it| {
            Vec::from_iter(it.iter().map(|level| if is_shallow { level >> 8 } else { *level }))
        });
        let mut trace = Trace::new(Trace::OUTPUT, &Pin::new(name, 16, name), after.iter().copied());
        trace.expected = Some(before).filter(|before| *before != after);
        trace
    };
    let traces = [(0, "red"), (1, "green"), (2, "blue")].map(trace);
    Waveform {
        traces: &traces,
        first: columns.start.into(),
        marked: x.into(),
        unit: &format!("row {y}, pixel"),
        labels,
    }
    .html()
}

impl Exhibit {
    fn new(title: &str, text: &str, pictures: &str, waveform: &str) -> Self {
        Self(format!(
            r#"<section class="exhibit"><h2>{}</h2><p>{}</p><div class="pictures">{pictures}</div>{waveform}</section>"#,
            escape(title),
            escape(text)
        ))
    }

    /// One picture.
    pub fn picture(title: &str, text: &str, picture: &Picture) -> Self {
        Self::new(title, text, &figure(&picture.to_png(Depth::Eight), title), "")
    }

    /// Two pictures that should be the same. With no difference, they stand side by side.
    pub fn comparison(
        title: &str,
        text: &str,
        pictures: [&Rgb16; 2],
        labels: [&str; 2],
        difference: Option<&Difference>,
    ) -> Self {
        let [before, after] = pictures.map(png_of);
        match difference.filter(|_| pictures[0].dimensions() == pictures[1].dimensions()) {
            Some(Difference { png, first, .. }) => {
                let figures = wipe([&before, &after], labels)
                    + &figure(png, "The difference: red is small, and yellow large");
                Self::new(title, text, &figures, &row_round(pictures, *first, labels))
            }
            None => Self::new(
                title,
                text,
                &(figure(&before, labels[0]) + &figure(&after, labels[1])),
                "",
            ),
        }
    }

    /// The frame and the pins of a verdict's first mismatch.
    pub fn mismatch(scene: &Scene, verdict: &Verdict) -> Result<Self, Error> {
        let first = verdict
            .mismatches
            .first()
            .ok_or_else(|| Error::input("the verdict has no mismatch"))?;
        let ([expected, actual, difference], labels) = (
            verdict.pictures(scene)?.map(|it| it.to_png(Depth::Eight)),
            ["the model", "the circuit"],
        );
        let figures = wipe([&expected, &actual], labels)
            + &figure(&difference, "Wrong pixels are red, and the first has a ring");
        let (clock, traces) = verdict.traces(scene)?;
        let waveform =
            Waveform { traces: &traces, first: clock, marked: first.clock, unit: "clock", labels }
                .html();
        Ok(Self::new(
            &scene.text.path.display().to_string(),
            &first.to_string(),
            &figures,
            &waveform,
        ))
    }

    pub(crate) fn html(&self) -> &str {
        &self.0
    }
}

/// A whole page.
#[derive(Debug, Clone)]
pub struct Report(String);

impl Report {
    /// `findings` is plain text, as the command prints it.
    pub fn new(title: &str, is_ok: bool, findings: &str, exhibits: &[Exhibit]) -> Self {
        let (title, findings, exhibits) = (
            escape(title),
            escape(findings.trim_end()),
            String::from_iter(exhibits.iter().map(Exhibit::html)),
        );
        let (class, verdict) = if is_ok { ("good", "Passed") } else { ("bad", "Failed") };
        let style =
            concat!(include_str!("../../page/theme.css"), include_str!("../../page/exhibit.css"));
        let script = include_str!("../../page/wipe.js");
        Self(format!(
            r#"<!doctype html>
<html lang="en-GB">
<meta charset="utf-8">
<meta name="generator" content="rastergate">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{verdict}: {title}</title>
<style>{style}</style>
<main class="report">
<header><span class="verdict {class}">{verdict}</span><h1>rastergate {title}</h1></header>
<pre class="findings">{findings}</pre>
{exhibits}
</main>
<script>{script}</script>
</html>
"#
        ))
    }

    /// Its text.
    pub fn html(&self) -> &str {
        &self.0
    }
}
