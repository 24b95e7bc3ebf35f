//! Reads the client's messages and mends those that would end tower-lsp's loop.

use std::io::{self, BufRead, Read};

use serde::Deserialize;
use serde_json::{Value, json};
use tokio::io::{AsyncRead, AsyncWriteExt};
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Id, Request, Response};

/// Stand-ins for messages that cannot be read. The guard answers them with the matching error.
pub const PARSE_ERROR: &str = "prop/parseError";
pub const INVALID_REQUEST: &str = "prop/invalidRequest";

/// Room for a file of the largest size, even if much of it needs escaping.
const MAX_MESSAGE: u64 = 4 * prop_syntax::MAX_FILE_SIZE as u64;
const MAX_HEADER_LINE: u64 = 1 << 16;

/// The mended stream, and a signal at its end that says whether `shutdown` came first.
///
/// `exit` ends the stream. Passing it on would cancel the answers that are still to be written.
pub fn read_standard_input() -> (impl AsyncRead + Unpin, oneshot::Receiver<bool>) {
    let (mut writer, reader) = tokio::io::duplex(1 << 16);
    let (ended, input_ended) = oneshot::channel();
    let runtime = tokio::runtime::Handle::current();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        let mut is_shut_down = false;
        while let Ok(Some(body)) = next_body(&mut input) {
            let Some(message) = mend(&body) else { continue };
            is_shut_down |= message["method"] == "shutdown";
            let text = message.to_string();
            let frame = format!("Content-Length: {}\r\n\r\n{text}", text.len());
            if message["method"] == "exit" || runtime.block_on(writer.write_all(frame.as_bytes())).is_err() {
                break;
            }
        }
        _ = ended.send(is_shut_down);
    });
    (reader, input_ended)
}

/// Skips whatever comes before the next length header. A body that is too long comes back empty.
fn next_body(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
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

/// `None` for a malformed response, which must not be answered.
fn mend(body: &[u8]) -> Option<Value> {
    let stand_in = |method: &str, id: Id| Some(json!({ "jsonrpc": "2.0", "id": id, "method": method }));
    let parsed = serde_json::from_slice(body).or_else(|_| serde_json::from_str(&without_lone_surrogates(body)));
    let mut message: Value = match parsed {
        Ok(message @ Value::Object(_)) => message,
        Ok(_) => return stand_in(INVALID_REQUEST, Id::Null),
        Err(_) => return stand_in(PARSE_ERROR, Id::Null),
    };
    let id = Id::deserialize(&message["id"]);
    if message.get("method").is_none() && ["result", "error"].iter().any(|field| message.get(field).is_some()) {
        return Response::deserialize(&message).is_ok().then_some(message);
    }
    let envelope = json!({ "jsonrpc": message["jsonrpc"], "method": message["method"], "id": message["id"] });
    if Request::deserialize(&envelope).is_err() {
        return stand_in(INVALID_REQUEST, id.unwrap_or(Id::Null));
    }
    if message["params"].is_null() || message["method"] == "shutdown" {
        message.as_object_mut()?.remove("params");
    }
    if let Some(changes) = message.pointer_mut("/params/contentChanges").and_then(Value::as_array_mut) {
        changes.iter_mut().for_each(clamp_range);
    }
    Some(message)
}

/// An edit that failed to decode would be dropped in silence, and the two texts would drift apart.
fn clamp_range(change: &mut Value) {
    for pointer in ["/range/start/line", "/range/start/character", "/range/end/line", "/range/end/character"] {
        if let Some(number) = change.pointer_mut(pointer) {
            *number = (number.as_f64().unwrap_or(0.0) as u32).into();
        }
    }
}

/// U+FFFD is one UTF-16 unit too, so later positions still hold.
fn without_lone_surrogates(body: &[u8]) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let text = String::from_utf8_lossy(body);
    let mut mended = String::new();
    let mut rest = &*text;
    while let Some(backslash) = rest.find('\\') {
        mended += &rest[..backslash];
        rest = &rest[backslash..];
        let (kept, length) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => (&rest[..12], 12),
            (Some(0xD800..=0xDFFF), _) => ("\u{FFFD}", 6),
            _ if rest.starts_with("\\\\") => (&rest[..2], 2),
            _ => (&rest[..1], 1),
        };
        mended += kept;
        rest = &rest[length..];
    }
    mended + rest
}
