//! Having the heap backed by huge pages, on Linux with glibc.
//!
//! The compiler frees little, so nearly every page that it fills is new, and a fault for each 4 KiB
//! is a fifth of its time. Most systems give pages of 2 MiB only to a process that asks, and no safe
//! interface asks for the heap. docs/performance.md has the gain.

/// Only the speed depends on it, so a refusal goes unnoticed. It must come before any other thread.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "see the module's header")]
pub fn request() {
    /// So much of the heap is covered. Until it is touched, it takes only address space.
    const COVERED: i32 = 256 << 20;
    /// Larger blocks are still mapped apart, where they can grow without being copied. glibc allows
    /// no more.
    const LARGEST: i32 = 32 << 20;
    const PAGE: usize = 2 << 20;

    // SAFETY: `mallopt` takes any numbers while there is one thread, and `sbrk(0)` only reads.
    let start = unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1);
        libc::mallopt(libc::M_MMAP_THRESHOLD, LARGEST);
        libc::mallopt(libc::M_TOP_PAD, COVERED);
        libc::sbrk(0)
    };
    // A block that the heap has no room for makes it grow.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(PAGE)));
    let start = start.map_addr(|address| address.next_multiple_of(PAGE));
    // SAFETY: this advice changes no byte, wherever the range lies.
    unsafe {
        libc::madvise(start, libc::sbrk(0).addr().saturating_sub(start.addr()), libc::MADV_HUGEPAGE)
    };
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn request() {}
