//! Pictures and video.

mod animation;
mod difference;
mod video;

pub use animation::{GifFrame, GifWriter};
pub use difference::Difference;
pub use video::{Matrix, VideoReader, VideoWriter};

use crate::text::read_bytes;
use crate::{Error, Mark};
use image::{DynamicImage, ImageBuffer, ImageDecoder, ImageFormat, ImageReader, Rgb, imageops};
use std::io::Cursor;
use std::path::Path;

/// The largest side of a picture or video that is read.
const LARGEST_SIDE: u32 = 16384;
/// The most pixels.
const MOST_PIXELS: u64 = 1 << 26;
const LIMIT_MIB: u64 = 256;

/// A picture as its file has it, at 16 bits.
pub type Rgb16 = ImageBuffer<Rgb<u16>, Vec<u16>>;

/// The bits for each colour in a PNG.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Depth {
    /// 8 bits.
    #[default]
    Eight,
    /// 16 bits, which keep all ten.
    Sixteen,
}

/// A picture of 10-bit codes.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Picture {
    /// Pixels across.
    pub width: u32,
    /// Pixels down.
    pub height: u32,
    /// Red, green and blue, each row after row.
    pub planes: [Vec<u16>; 3],
}

fn rescaled(level: u16, from: u32, to: u32) -> u16 {
    ((u32::from(level).min(from) * to + from / 2) / from) as u16
}

impl Picture {
    /// A picture with the colour that `pixel` gives for each column and row.
    pub fn from_fn(width: u32, height: u32, pixel: impl Fn(u32, u32) -> [u16; 3]) -> Self {
        let mut planes = [(); 3].map(|()| Vec::with_capacity(width as usize * height as usize));
        for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
            planes.iter_mut().zip(pixel(x, y)).for_each(|(plane, level)| plane.push(level));
        }
        Self { width, height, planes }
    }

    /// A black picture.
    pub fn black(width: u32, height: u32) -> Self {
        Self { width, height, planes: [(); 3].map(|()| vec![0; width as usize * height as usize]) }
    }

    /// `image` scaled to fit a mode whose pixels are `pixel_shape` times as wide as high, and centred
    /// on black. One of the mode's size is untouched.
    pub fn fitted(image: &Rgb16, mode: &rastergate_spec::Mode, pixel_shape: f64) -> Self {
        let (width, height) = (mode.h.active, mode.v.active);
        let pixel_shape = if image.dimensions() == (width, height) { 1.0 } else { pixel_shape };
        let natural = [f64::from(image.width()) / pixel_shape, f64::from(image.height())];
        let scale = f64::min(f64::from(width) / natural[0], f64::from(height) / natural[1]);
        let [across, down] = natural.map(|side| ((side * scale).round() as u32).max(1));
        let scaled = (image.dimensions() != (across, down))
            .then(|| imageops::resize(image, across, down, imageops::FilterType::CatmullRom));
        let image = scaled.as_ref().unwrap_or(image);
        Self::from_fn(width, height, |x, y| {
            let pixel = image.get_pixel_checked(
                x.wrapping_sub((width - across) / 2),
                y.wrapping_sub((height - down) / 2),
            );
            pixel.map_or([0; 3], |pixel| pixel.0.map(|level| rescaled(level, 0xFFFF, 1023)))
        })
    }

    /// One colour of one row.
    pub fn row(&self, channel: usize, y: u32) -> &[u16] {
        &self.planes[channel][y as usize * self.width as usize..][..self.width as usize]
    }

    /// The picture as a PNG of that depth would read back.
    pub fn to_rgb16(&self, depth: Depth) -> Rgb16 {
        let level = |code| {
            if depth == Depth::Eight {
                rescaled(code, 1023, 255) * 0x101
            } else {
                rescaled(code, 1023, 0xFFFF)
            }
        };
        Rgb16::from_fn(self.width, self.height, |x, y| {
            Rgb([0, 1, 2].map(|channel| level(self.row(channel, y)[x as usize])))
        })
    }

    /// The bytes of a PNG file.
    pub fn to_png(&self, depth: Depth) -> Vec<u8> {
        let image = DynamicImage::from(self.to_rgb16(depth));
        encode(if depth == Depth::Eight { image.into_rgb8().into() } else { image })
    }
}

/// The bytes of a PNG file with 8 bits for each colour.
pub fn png_of(image: &Rgb16) -> Vec<u8> {
    encode(DynamicImage::from(image.clone()).into_rgb8().into())
}

/// A picture's file as one of our PNGs, with 8 bits if those keep all that it has.
pub fn to_png(path: &Path) -> Result<Vec<u8>, Error> {
    let image = decode_any(path, &read_bytes(path, LIMIT_MIB)?)?;
    let deep = image.to_rgba16();
    let is_shallow = deep.iter().all(|level| level % 0x101 == 0);
    Ok(encode(match (deep.pixels().all(|pixel| pixel[3] == u16::MAX), is_shallow) {
        (true, true) => image.into_rgb8().into(),
        (true, false) => image.into_rgb16().into(),
        (false, true) => image.into_rgba8().into(),
        (false, false) => deep.into(),
    }))
}

pub(crate) fn encode(image: DynamicImage) -> Vec<u8> {
    use image::codecs::png::{CompressionType, FilterType, PngEncoder};
    let mut bytes = Vec::new();
    let encoder =
        PngEncoder::new_with_quality(&mut bytes, CompressionType::Default, FilterType::Adaptive);
    image.write_with_encoder(encoder).expect("a picture of a mode's size encodes into memory");
    bytes
}

pub(crate) fn check_size(path: &Path, width: u64, height: u64) -> Result<(), Error> {
    if width.min(height) == 0
        || width.max(height) > LARGEST_SIDE.into()
        || width * height > MOST_PIXELS
    {
        let cause = format!(
            "a size of {width}x{height} is out of range; the limits are {LARGEST_SIDE} a side and {MOST_PIXELS} pixels"
        );
        return Err(Error::in_file(path, cause));
    }
    Ok(())
}

/// Reads a PNG, a JPEG or a PPM, whatever its name. It is turned upright, and what is transparent is black.
pub fn read(path: &Path) -> Result<Rgb16, Error> {
    decode(path, &read_bytes(path, LIMIT_MIB)?)
}

/// [`read`], and the bits that the file has for each colour.
pub fn read_with_depth(path: &Path) -> Result<(Rgb16, Depth), Error> {
    const PNG_DEPTH_AT: usize = 24;
    let bytes = read_bytes(path, LIMIT_MIB)?;
    let is_deep = bytes.starts_with(b"\x89PNG") && bytes.get(PNG_DEPTH_AT) == Some(&16);
    Ok((decode(path, &bytes)?, if is_deep { Depth::Sixteen } else { Depth::Eight }))
}

/// [`read`], and how opaque each pixel is, row after row. That is empty for a picture with no alpha.
pub fn read_with_alpha(path: &Path) -> Result<(Rgb16, Vec<u16>), Error> {
    decode_with_alpha(path, &read_bytes(path, LIMIT_MIB)?)
}

/// How to know a PNG that we made: it is just as this crate would write it, which another program's is not.
pub const MARK: Mark = Mark::Test(is_our_png);

fn is_our_png(path: &Path) -> bool {
    let is_same = |bytes: Vec<u8>| {
        decode_any(path, &bytes)
            .is_ok_and(|image| image.color().channel_count() == 3 && encode(image) == bytes)
    };
    read_bytes(path, LIMIT_MIB).is_ok_and(is_same)
}

fn decode(path: &Path, bytes: &[u8]) -> Result<Rgb16, Error> {
    Ok(decode_with_alpha(path, bytes)?.0)
}

pub(crate) fn decode_with_alpha(path: &Path, bytes: &[u8]) -> Result<(Rgb16, Vec<u16>), Error> {
    Ok(flattened(decode_any(path, bytes)?))
}

fn decode_any(path: &Path, bytes: &[u8]) -> Result<DynamicImage, Error> {
    let damaged = |cause: &dyn std::fmt::Display| {
        Error::in_file(path, format!("is cut off or damaged: {}", cause.to_string().trim()))
    };
    // A testbench's PPM may have passed through an editor.
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).trim_ascii_start();
    let format = image::guess_format(bytes)
        .ok()
        .filter(|format| matches!(format, ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::Pnm));
    let format = format.ok_or_else(|| Error::in_file(path, "is not a PNG or a JPEG, nor a PPM"))?;
    if let (ImageFormat::Png, Some(header)) = (format, bytes.get(16..24)) {
        let [width, height] = [0, 1].map(|side| u32::from_be_bytes(header.as_chunks().0[side]));
        check_size(path, width.into(), height.into())?;
    }
    let mut decoder = ImageReader::with_format(Cursor::new(bytes), format)
        .into_decoder()
        .map_err(|cause| damaged(&cause))?;
    let (width, height) = decoder.dimensions();
    check_size(path, width.into(), height.into())?;
    if format == ImageFormat::Jpeg && !jpeg_is_whole(bytes) {
        return Err(damaged(&"it ends before its last marker"));
    }
    let orientation = decoder.orientation();
    let mut image = DynamicImage::from_decoder(decoder).map_err(|cause| damaged(&cause))?;
    image.apply_orientation(orientation.unwrap_or(image::metadata::Orientation::NoTransforms));
    Ok(image)
}

fn flattened(image: DynamicImage) -> (Rgb16, Vec<u16>) {
    if !image.color().has_alpha() {
        return (image.into_rgb16(), Vec::new());
    }
    let image = image.into_rgba16();
    let colours = Rgb16::from_fn(image.width(), image.height(), |x, y| {
        let [colour @ .., alpha] = image.get_pixel(x, y).0;
        Rgb(colour.map(|level| rescaled(level, 0xFFFF, alpha.into())))
    });
    (colours, image.pixels().map(|pixel| pixel[3]).collect())
}

/// The decoder paints the rest of a cut-off JPEG grey, so its segments are walked to the end marker.
fn jpeg_is_whole(mut bytes: &[u8]) -> bool {
    loop {
        bytes = match bytes {
            [0xFF, 0xD9, ..] => return true,
            [0xFF, 0xC0..=0xCF | 0xDA..=0xFE, high, low, ..] => {
                bytes.get(2 + usize::from(u16::from_be_bytes([*high, *low]))..).unwrap_or_default()
            }
            [_, rest @ ..] => rest,
            [] => return false,
        };
    }
}
