//! Asks whether memory is to be had, before something needs it that cannot fail gently.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

use crate::Stopped;

/// Smaller amounts are not worth a system call.
const WORTH_ASKING: usize = 1 << 20;

/// Tries an allocation whose pages are never touched. It goes past the program's allocator, which may exit on failure.
pub(crate) fn ensure_room(bytes: usize) -> Result<(), Stopped> {
    if bytes < WORTH_ASKING {
        return Ok(());
    }
    let layout = Layout::array::<u8>(bytes).map_err(|_| Stopped::OutOfMemory)?;
    // SAFETY: the size is not zero, and the block is freed with the layout that it was made with.
    unsafe {
        let block = std::hint::black_box(System.alloc(layout));
        (!block.is_null()).then(|| System.dealloc(block, layout)).ok_or(Stopped::OutOfMemory)
    }
}

/// Whether `list` can take `more` items, given that it doubles when it is full.
pub(crate) fn ensure_growth<T>(list: &Vec<T>, more: usize) -> Result<(), Stopped> {
    if list.len() + more <= list.capacity() { Ok(()) } else { ensure_room((list.capacity() + more) * size_of::<T>()) }
}
