//! Bytes as text.

use base64::prelude::{BASE64_STANDARD, Engine};
use sha2::{Digest, Sha256};

pub(crate) fn base64(bytes: impl AsRef<[u8]>) -> String {
    BASE64_STANDARD.encode(bytes)
}

/// A PNG file as an address that holds it.
pub(crate) fn png_address(png: &[u8]) -> String {
    format!("data:image/png;base64,{}", base64(png))
}

/// A short text that changes whenever the bytes do.
pub(crate) fn digest(bytes: impl AsRef<[u8]>) -> String {
    base64(Sha256::digest(bytes))
}
