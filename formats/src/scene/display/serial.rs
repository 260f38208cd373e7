//! An item as a transfer to an OSD on a bus.

use super::{Content, Given, Item, Line, refuse};
use crate::Error;
use crate::action::{Action, Token};
use crate::scene::Scene;
use rastergate_spec::Run;
use rastergate_spec::cells::{CLEAR, SHADE, WHITE};

/// These fonts have a bar's cell only whole and halved.
fn piece(dots: u8) -> char {
    ['░', '▌', '█'][usize::from(dots / 6)]
}

/// The code of the ink black.
const BLACK: u8 = 0;

/// Whether a colour is the second of the only two that there are.
fn is_second(given: &Given<u8>, two: [u8; 2], lack: &str) -> Result<bool, Error> {
    match given {
        Some((code, place)) if !two.contains(code) => Err(place.error(lack)),
        _ => Ok(given.as_ref().is_some_and(|it| it.0 == two[1])),
    }
}

pub(super) fn action(item: &Item, scene: &Scene) -> Result<Action, Error> {
    let (name, font) = (scene.core.name, scene.settings.typeface_of(scene.core));
    let found = scene.devices().into_iter().find_map(|device| Some((device, device.grid?)));
    let (device, grid) = found.ok_or_else(|| item.place.error(format!("{name} has no OSD")))?;
    if !grid.has_attributes {
        [&item.ink, &item.paper]
            .into_iter()
            .try_for_each(|colour| refuse(colour, scene, "inks and papers"))?;
    }
    let inverted = is_second(
        &item.ink,
        [WHITE, BLACK],
        &format!("the inks of {name} are white, and black for inverted characters"),
    )?;
    let shaded = is_second(
        &item.paper,
        [CLEAR, SHADE],
        &format!("the papers of {name} are clear, and shade for its grey"),
    )?;
    refuse(
        &item.double.clone().filter(|(is_double, _)| *is_double && !grid.has_double),
        scene,
        "rows of double size",
    )?;
    match item.content {
        Content::Readout { .. } => {
            return Err(item
                .place
                .error(format!("{name} cannot follow a pin; give value = N in place of it")));
        }
        Content::Words(_) => {
            return Err(item.place.error(format!("{name} has no port for cells; use text")));
        }
        _ => {}
    }
    let mut bytes = Vec::from_iter(device.bus.address.map(|address| address << 1));
    for Line { row, column, characters } in item.lines(piece, [grid.rows, grid.columns])? {
        let is_double = item.double.as_ref().map(|(is_double, _)| *is_double);
        let code = |character: &char| {
            match font.codes.get(character) {
            Some(code) => u8::try_from(*code).map_err(|_| item.place.error(format!("{character:?} is glyph {code}, and text reaches only the first 256; send it with {}", device.bus.name))),
            None if *character == piece(0) && matches!(item.content, Content::Bar { .. }) => {
                Ok(grid.empty)
            }
            None => Err(item.lacks(&font.origin, *character)),
        }
        };
        let codes = characters.iter().map(code).collect::<Result<Vec<_>, _>>()?;
        // A row of double size shows only half of its cells across the usual width.
        let column = match (item.align, is_double) {
            (Some(_), Some(true)) => {
                item.start(0, codes.len(), [grid.rows, (grid.columns / 2).max(codes.len())])?[1]
            }
            _ => column,
        };
        let mut run = Run::new(row, column, &codes);
        (run.blinks, run.double) = (item.blink.is_some(), is_double);
        (run.inverted, run.shaded) = (inverted, shaded);
        bytes.extend(device.print(run));
    }
    Ok(Action::send(
        device.bus.name,
        bytes.into_iter().map(Token::Byte).collect(),
        item.timing.hurry,
    ))
}
