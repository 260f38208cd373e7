//! From TOML to a [`Scene`].

use super::step::Entry;
use super::*;
use crate::choose;
use crate::error::whole;
use crate::picture::{self, VideoReader};
use crate::settings::{names_in, path_of};
use crate::toml_file::Reader;
use rastergate_spec::{Mode, USUAL};
use serde::Deserialize;
use toml::Spanned;
use toml::de::DeValue;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    design: Option<Spanned<String>>,
    source: Option<Spanned<String>>,
    matrix: Option<Spanned<String>>,
    frames: Option<Spanned<i64>>,
    start: Option<Spanned<String>>,
    host_khz: Option<Spanned<i64>>,
    host_hold_ns: Option<Spanned<i64>>,
    wired: Option<Spanned<bool>>,
}

/// A setting's value as a flag would give it.
fn plain(value: &DeValue) -> Option<String> {
    match value {
        DeValue::String(text) => Some(text.to_string()),
        DeValue::Integer(number) => Some(
            i128::from_str_radix(number.as_str(), number.radix())
                .map_or(number.to_string(), |number| number.to_string()),
        ),
        DeValue::Boolean(on) => Some(on.to_string()),
        DeValue::Float(number) => Some(number.as_str().into()),
        DeValue::Array(items) => Some(
            items.iter().map(|item| plain(item.get_ref())).collect::<Option<Vec<_>>>()?.join(","),
        ),
        _ => None,
    }
}

fn source(
    name: &str,
    place: &Place,
    (mode, pixel_shape): (&Mode, f64),
    files: &mut Vec<PathBuf>,
) -> Result<Source, String> {
    if let Some(pattern) = name.to_lowercase().strip_prefix("pattern:") {
        let (name, number) =
            pattern.split_once(':').map_or((pattern, None), |(name, number)| (name, Some(number)));
        return Ok(Source::Pattern(
            match (choose("pattern", &name.replace("gray", "grey"), Pattern::NAMED)?, number) {
                (pattern, None) => pattern,
                (Pattern::Flat(_), Some(code)) => Pattern::Flat(whole(code, 0..=1023)?),
                (Pattern::Noise(_), Some(seed)) => Pattern::Noise(whole(seed, 0..=u64::MAX)?),
                _ => return Err(format!("the pattern {name} takes no number")),
            },
        ));
    } else if name.trim().is_empty() {
        return Err("it is empty; give a picture or pattern:NAME, or leave it out".into());
    } else if name == "-" {
        return Ok(Source::Video(name.into()));
    }
    let path = path_of(name, place);
    files.push(path.clone());
    if path.extension().is_some_and(|kind| kind.eq_ignore_ascii_case("y4m")) {
        // A pipe can be opened only once.
        if path.metadata().ok().is_none_or(|found| found.is_file()) {
            VideoReader::open(&path).map_err(|cause| cause.0)?;
        }
        return Ok(Source::Video(path));
    }
    let image = picture::read(&path).map_err(|cause| cause.0)?;
    Ok(Source::Picture(Arc::new(Picture::fitted(&image, mode, pixel_shape))))
}

pub(super) fn scene(text: &Arc<Text>, context: &Context) -> Result<Scene, Error> {
    let reader = Reader(text);
    let mut table = reader.parse()?;
    if let Some(format) = table
        .get_mut()
        .remove("format")
        .filter(|format| plain(format.get_ref()) != Some(FORMAT.to_string()))
    {
        return Err(reader.error(&format, format!("this rastergate reads scenes of format {FORMAT}; a later format needs a later rastergate")));
    }
    let (mut own, names) = (Options::default(), names_in(&context.cores));
    for &name in &names {
        if let Some(value) = table.get_mut().remove(name) {
            let written = plain(value.get_ref())
                .ok_or_else(|| reader.error(&value, format!("{name} must be text or a number")))?;
            own.set_named(name, written, reader.place(&value));
        }
    }
    let entries = table.get_mut().remove("at");
    let file: File = reader.deserialize(table, &[&names[..], &["format", "at"]].concat(), &[])?;
    let outer = [&names[..], &["frames", "source", "matrix", "design", "start"]].concat();
    let entries =
        entries.map_or(Ok(Vec::new()), |it| Entry::all_in(reader, it, context, &outer))?;

    let core = match &file.design {
        Some(name) => {
            let cores = context.cores.iter().chain(&context.core).map(|core| (core.name, *core));
            choose("design", name.get_ref(), cores).map_err(|cause| reader.error(name, cause))?
        }
        None => context.core.unwrap_or(USUAL),
    };
    own.clone().under(&context.overrides).check_for_scene(core)?;
    let options = context.defaults.clone().under(&own).under(&context.overrides);
    let mut warnings = Vec::new();
    let settings = options.resolve(core, &mut warnings)?;
    let core = core.with_settings(&settings);
    let mut files: Vec<_> = [text.path.clone()].into_iter().chain(options.files()).collect();

    let own_source = file.source.as_ref().map(|name| (name.get_ref().clone(), reader.place(name)));
    let source = match context.source.as_ref().or(own_source.as_ref()) {
        Some((name, place)) => source(
            name,
            place,
            (&settings.picture_mode(core), settings.pixel_shape(core)),
            &mut files,
        )
        .map_err(|cause| place.error(cause))?,
        None => Source::Pattern(Pattern::Card),
    };
    let is_card = matches!(source, Source::Pattern(Pattern::Card)) && core.is_design;
    let spans = [
        ("source", file.source.as_ref().filter(|_| !is_card).map(Spanned::span)),
        ("matrix", file.matrix.as_ref().map(Spanned::span)),
        ("frames", file.frames.as_ref().map(Spanned::span)),
        ("host_khz", file.host_khz.as_ref().map(Spanned::span)),
        ("host_hold_ns", file.host_hold_ns.as_ref().map(Spanned::span)),
        ("wired", file.wired.as_ref().map(Spanned::span)),
    ];
    let simulated_keys = spans
        .into_iter()
        .filter_map(|(key, span)| Some((key, Place::In(text.clone(), span?))))
        .collect();
    let matrix = file
        .matrix
        .map(|name| Matrix::named(name.get_ref()).map_err(|cause| reader.error(&name, cause)));
    let frames =
        reader.optional("frames", &file.frames, 1..=MOST_FRAMES as i64)?.unwrap_or(1) as u64;
    let frames = context.frames.map_or(frames, |given| given.clamp(1, MOST_FRAMES));
    let neutral = match &file.start {
        Some(start) => choose("start", start.get_ref(), [("neutral", true), ("reset", false)])
            .map_err(|cause| reader.error(start, cause))?,
        None => true,
    };
    let ratings = core.devices_with(&settings).into_iter().filter(|device| device.bus.is_i2c());
    let rated_khz =
        ratings.filter_map(|device| device.bus.rated_khz).fold(settings.bus_khz, u32::min);
    let host = Host {
        khz: reader
            .optional("host_khz", &file.host_khz, 1..=10_000)?
            .map_or(rated_khz, |it| it as u32),
        hold_ns: reader.optional("host_hold_ns", &file.host_hold_ns, -1_000_000..=1_000_000)?,
        wired: file.wired.is_none_or(Spanned::into_inner),
    };

    let mut scene = Scene {
        text: text.clone(),
        core,
        options,
        settings,
        source,
        matrix: matrix.transpose()?,
        frames,
        neutral,
        host,
        steps: Vec::new(),
        simulated_keys,
        files,
        warnings,
    };
    let items =
        entries.iter().map(|entry| entry.get_ref().items(reader)).collect::<Result<Vec<_>, _>>()?;
    display::make_room(&items.concat(), &mut scene)?;
    for (entry, items) in entries.iter().zip(&items) {
        let steps = step::read(reader, entry, items, &mut scene, context)?;
        scene.steps.extend(steps);
    }
    display::record_contents(&mut scene);
    Ok(scene)
}
