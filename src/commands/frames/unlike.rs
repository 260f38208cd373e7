//! Frames that differ.

use rastergate_formats::picture::{Difference, Rgb16};
use rastergate_view::report::Exhibit;
use serde_json::{Value, json};

/// Why two frames are not the same.
pub struct Unlike {
    pub name: String,
    pub reason: String,
    pub difference: Option<Difference>,
}

impl Unlike {
    pub fn because(name: &str, reason: String) -> Self {
        Self { name: name.into(), reason, difference: None }
    }

    pub fn between(
        name: &str,
        [a, b]: [&Rgb16; 2],
        alphas: [&[u16]; 2],
        tolerance: f64,
    ) -> Option<Self> {
        if a.dimensions() != b.dimensions() {
            return Some(Self::because(
                name,
                format!(
                    "the sizes differ: {}x{} and {}x{}",
                    a.width(),
                    a.height(),
                    b.width(),
                    b.height()
                ),
            ));
        }
        Difference::with_alpha([a, b], alphas, tolerance).map(|difference| Self {
            name: name.into(),
            reason: difference.to_string(),
            difference: Some(difference),
        })
    }

    pub fn exhibit(&self, pictures: [&Rgb16; 2], labels: [&str; 2]) -> Exhibit {
        Exhibit::comparison(&self.name, &self.reason, pictures, labels, self.difference.as_ref())
    }

    pub fn to_json(&self) -> Value {
        let mut json = json!({ "name": self.name, "reason": self.reason });
        if let Some(difference) = &self.difference {
            json["pixels"] = difference.pixels.into();
            json["largest"] = difference.largest.into();
            json["in_alpha"] = difference.in_alpha.into();
            json["first"] = json!(difference.first);
            json["bounds"] = json!(difference.bounds);
        }
        json
    }
}

/// A line for each of the first few, and the picture of the first that has one.
pub fn summary(unlike: &[Unlike]) -> (String, Option<&[u8]>) {
    const MOST: usize = 20;
    let mut text: String = unlike
        .iter()
        .take(MOST)
        .map(|frame| format!("{}: {}\n", frame.name, frame.reason))
        .collect();
    if unlike.len() > MOST {
        text += &format!("and {} more\n", unlike.len() - MOST);
    }
    (text, unlike.iter().find_map(|frame| Some(frame.difference.as_ref()?.png.as_slice())))
}
