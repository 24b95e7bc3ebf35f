//! Messages with their `Content-Length` headers.

use std::io::{self, BufRead, Read};

use serde_json::Value;

/// Room for a file of the largest size, even if much of it needs escaping.
const MAX_MESSAGE: u64 = 4 * prop_syntax::MAX_FILE_SIZE as u64;
const MAX_HEADER_LINE: u64 = 1 << 16;

pub fn frame(message: &Value) -> String {
    let text = message.to_string();
    format!("Content-Length: {}\r\n\r\n{text}", text.len())
}

/// Skips whatever comes before the next length header. A body that is too long comes back empty.
pub fn next_body(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length: Option<u64> = None;
    loop {
        let mut line = Vec::new();
        if input.take(MAX_HEADER_LINE).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match (line.rsplit_once("content-length:"), length) {
            (Some((_, number)), _) => length = number.trim().parse().ok(),
            (None, Some(length)) if line.trim().is_empty() => {
                let mut body = Vec::new();
                match length {
                    0..=MAX_MESSAGE => _ = input.take(length).read_to_end(&mut body)?,
                    _ => _ = io::copy(&mut input.take(length), &mut io::sink())?,
                }
                return Ok(Some(body));
            }
            _ => {}
        }
    }
}
