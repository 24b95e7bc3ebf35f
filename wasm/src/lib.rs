//! The functions that the WebAssembly module exports. `docs/webassembly.md` says how a host uses them.
#![cfg(target_family = "wasm")]
#![allow(unsafe_code)]

use std::cell::RefCell;
use std::ptr;

use prop_server::Embedded;

#[link(wasm_import_module = "prop")]
unsafe extern "C" {
    /// The host copies the message, and calls no export meanwhile.
    fn send(message: *const u8, length: usize);
}

thread_local! {
    static SERVER: RefCell<Embedded> = RefCell::new(Embedded::new(send_to_host));
}

fn send_to_host(message: &[u8]) {
    // SAFETY: the host only reads these bytes, and only during the call.
    unsafe { send(message.as_ptr(), message.len()) }
}

/// Room for one message, to be filled and given to [`prop_receive`].
#[unsafe(no_mangle)]
pub extern "C" fn prop_alloc(length: usize) -> *mut u8 {
    Box::into_raw(vec![0_u8; length].into_boxed_slice()).cast()
}

/// Queues one JSON-RPC message, and frees its room.
///
/// # Safety
/// `message` must come from [`prop_alloc`] with this `length`, and must not be used again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prop_receive(message: *mut u8, length: usize) {
    // SAFETY: this is the box that `prop_alloc` made.
    let message = unsafe { Box::from_raw(ptr::slice_from_raw_parts_mut(message, length)) };
    SERVER.with_borrow_mut(|server| server.receive(&message));
}

/// Works for one slice. Returns the milliseconds until the next call, or -1 if none is needed before the next message.
#[unsafe(no_mangle)]
pub extern "C" fn prop_step() -> i32 {
    SERVER.with_borrow_mut(Embedded::step).map_or(-1, |wait| wait.as_millis() as i32)
}
