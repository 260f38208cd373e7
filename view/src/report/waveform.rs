//! Traces as an SVG picture.

use super::html::escape;
use rastergate_sim::Trace;
use std::fmt::Write;

/// The picture's columns: names, traces, and the values at the mark.
const LEFT: f64 = 110.0;
const RIGHT: f64 = 830.0;
const WIDTH: f64 = 960.0;
const GAP: f64 = 8.0;
const TICK: i64 = 20;

pub(super) struct Waveform<'a> {
    pub traces: &'a [Trace],
    /// The number of the traces' first place, and that of the one to point at.
    pub first: i64,
    pub marked: i64,
    /// What those numbers count.
    pub unit: &'a str,
    /// What the expected values are, and the others.
    pub labels: [&'a str; 2],
}

impl Waveform<'_> {
    fn length(&self) -> usize {
        self.traces.first().map_or(1, |trace| trace.values.len().max(1))
    }

    fn x(&self, place: usize) -> f64 {
        LEFT + (RIGHT - LEFT) * place as f64 / self.length() as f64
    }

    /// A line with steps, and with gaps for unknown values.
    fn path(
        &self,
        class: &str,
        values: impl Iterator<Item = Option<u16>>,
        y: impl Fn(u16) -> f64,
    ) -> String {
        let (values, mut path, mut place) = (Vec::from_iter(values), String::new(), 0);
        for run in values.chunk_by(|a, b| a == b) {
            if let Some(value) = run[0] {
                let pen = if place > 0 && values[place - 1].is_some() { 'L' } else { 'M' };
                _ = write!(
                    path,
                    "{pen}{:.1} {:.1}H{:.1}",
                    self.x(place),
                    y(value),
                    self.x(place + run.len())
                );
            }
            place += run.len();
        }
        format!(r#"<path class="{class}" d="{path}"/>"#)
    }

    /// Draws a trace from `top` down, and gives its height.
    fn lane(&self, svg: &mut String, trace: &Trace, top: f64) -> f64 {
        let known =
            || trace.values.iter().flatten().chain(trace.expected.iter().flatten()).copied();
        let [least, most] = match trace.width {
            1 => [0, 1],
            _ => [known().min().unwrap_or(0), known().max().unwrap_or(0)],
        };
        let height = match (trace.width > 1 && least < most, trace.expected.is_some()) {
            (true, true) => 56.0,
            (true, false) => 24.0,
            _ => 10.0,
        };
        let y = |value: u16| {
            top + height
                * if least == most {
                    0.5
                } else {
                    f64::from(most - value) / f64::from(most - least)
                }
        };
        let at = (self.marked - self.first) as usize;
        let mut value =
            trace.values.get(at).copied().flatten().map_or("X".into(), |it| it.to_string());
        if let Some(expected) = &trace.expected {
            let is_wrong = Vec::from_iter(
                expected
                    .iter()
                    .zip(&trace.values)
                    .map(|(expected, actual)| Some(*expected) != *actual),
            );
            is_wrong.chunk_by(|a, b| a == b).fold(0, |start, run| {
                let (x, width) = (self.x(start), self.x(run.len()) - LEFT);
                svg.extend(run[0].then(|| {
                    format!(
                        r#"<rect class="wrong" x="{x:.1}" y="{}" width="{width:.1}" height="{}"/>"#,
                        top - 2.0,
                        height + 4.0
                    )
                }));
                start + run.len()
            });
            *svg += &self.path("expected", expected.iter().copied().map(Some), y);
            value.extend(
                expected
                    .get(at)
                    .filter(|_| is_wrong[at])
                    .map(|expected| format!(", not {expected}")),
            );
        }
        let (class, middle) = (
            if trace.expected.is_some() { "actual" } else { trace.stage },
            top + height / 2.0 + 4.0,
        );
        *svg += &self.path(class, trace.values.iter().copied(), y);
        _ = write!(
            svg,
            r#"<text class="{class}" x="{}" y="{middle}" text-anchor="end">{}</text><text class="{class}" x="{}" y="{middle}">{value}</text>"#,
            LEFT - GAP,
            escape(trace.name),
            RIGHT + GAP
        );
        height
    }

    /// The traces that differ come first.
    pub(super) fn html(&self) -> String {
        let (mut svg, mut top, mut traces) = (String::new(), 24.0, Vec::from_iter(self.traces));
        traces.sort_by_key(|trace| trace.expected.is_none());
        traces.into_iter().for_each(|trace| top += self.lane(&mut svg, trace, top) + GAP);
        for (place, number) in (self.first..).take(self.length()).enumerate() {
            let x = self.x(place);
            if number % TICK == 0 {
                _ = write!(
                    svg,
                    r#"<path class="rule" d="M{x:.1} 16V{top}"/><text x="{x:.1}" y="11" text-anchor="middle">{number}</text>"#
                );
            }
            if number == self.marked {
                _ = write!(svg, r#"<path class="mark" d="M{x:.1} 16V{top}"/>"#);
            }
        }
        let ([expected, actual], place) =
            (self.labels.map(escape), format!("{} {}", escape(self.unit), self.marked));
        format!(
            r#"<figure class="waveform"><svg viewBox="0 0 {WIDTH} {top}" role="img" aria-label="The waveform round {place}">{svg}</svg><figcaption>The values on the right are those at {place}. Where they differ, the dashed line is <b class="expected">{expected}</b> and the solid one <b class="actual">{actual}</b>.</figcaption></figure>"#
        )
    }
}
