//! The process's allocator. When the system refuses memory it ends with a message and status 3, and does not abort.
#![allow(unsafe_code)]

pub mod limit;

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;

use crate::output::Status;

const MESSAGE: &str = "error: The memory ran out.\n\
    Allow `prop` more, split the file, or write repeated sentences with `forall`.\n";

#[global_allocator]
static ALLOCATOR: Watched = Watched;

struct Watched;

// SAFETY: each call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

/// The solver allocates through C++. Only Linux enforces the limits under which that fails.
pub fn watch_the_solver() {
    #[cfg(target_os = "linux")]
    {
        unsafe extern "C" {
            #[link_name = "_ZSt15set_new_handlerPFvvE"]
            safe fn set_new_handler(handler: extern "C" fn() -> !) -> Option<extern "C" fn()>;
        }
        set_new_handler(give_up);
    }
}

/// Otherwise glibc keeps a heap for each thread, and the server, whose work moves among threads, takes twice the memory.
pub fn share_one_heap() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        const M_ARENA_MAX: i32 = -8;
        mallopt(M_ARENA_MAX, 1);
    }
}

/// Otherwise glibc hands large blocks back at once, and the next phase of a command waits for new pages.
pub fn reuse_free_pages() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        const M_TRIM_THRESHOLD: i32 = -1;
        const M_MMAP_THRESHOLD: i32 = -3;
        mallopt(M_TRIM_THRESHOLD, 64 << 20);
        mallopt(M_MMAP_THRESHOLD, 32 << 20);
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
unsafe extern "C" {
    safe fn mallopt(parameter: i32, value: i32) -> i32;
    safe fn malloc_trim(keep: usize) -> i32;
}

/// glibc keeps freed pages for later, and they would count as in use.
fn return_free_pages() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    malloc_trim(0);
}

fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() { give_up() } else { block }
}

extern "C" fn give_up() -> ! {
    // Standard error has no buffer, so this allocates nothing.
    _ = std::io::stderr().write_all(MESSAGE.as_bytes());
    std::process::exit(Status::RanOut.code().into())
}
