//! Calls into a design's shared library. This is the crate's only unsafe code; the other side of
//! each call is in `cpp/shim.cpp`.

use std::error::Error as _;
use std::ffi::{CStr, c_char, c_void};
use std::path::Path;

use libloading::os::unix::{self, RTLD_LOCAL, RTLD_NOW};

use crate::Error;

type Handle = *mut c_void;

/// The entry points of a library that stays loaded until the process ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Library {
    create: unsafe extern "C" fn() -> Handle,
    clock: unsafe extern "C" fn(Handle, *const u32, *mut u32) -> *const c_char,
    destroy: unsafe extern "C" fn(Handle),
    input_words: usize,
    output_words: usize,
}

impl Library {
    /// Loads a library that was built around the shim, for frames of these lengths.
    pub(crate) fn load(
        path: &Path,
        input_words: usize,
        output_words: usize,
    ) -> Result<Self, Error> {
        let load = || {
            // SAFETY: the cache has checked that this is the file that was built from the shim,
            // which defines these names with these types.
            unsafe {
                // Binding now turns a DPI import that nothing defines into an error, not an abort.
                let library = unix::Library::open(Some(path), RTLD_NOW | RTLD_LOCAL)?;
                let entry_points = Self {
                    create: *library.get(c"twindimm_create")?,
                    clock: *library.get(c"twindimm_clock")?,
                    destroy: *library.get(c"twindimm_destroy")?,
                    input_words,
                    output_words,
                };
                // Never unload: threads run the library's thread-local destructors as they end.
                library.into_raw();
                Ok(entry_points)
            }
        };
        load().map_err(|error: libloading::Error| {
            Error::Build(error.source().unwrap_or(&error).to_string())
        })
    }

    pub(crate) fn simulate(self) -> Simulation {
        Simulation {
            // SAFETY: the function takes no arguments, and may be called from any thread.
            handle: unsafe { (self.create)() },
            library: self,
        }
    }
}

/// Owns one Verilated model and its context.
#[derive(Debug)]
pub(crate) struct Simulation {
    handle: Handle,
    library: Library,
}

// SAFETY: the handle has one owner, and the shim binds its context to the calling thread each time.
unsafe impl Send for Simulation {}

impl Simulation {
    /// Runs one clock cycle, or says why the design has halted.
    #[inline]
    pub(crate) fn clock(&mut self, inputs: &[u32], outputs: &mut [u32]) -> Result<(), String> {
        assert_eq!(inputs.len(), self.library.input_words, "input words");
        assert_eq!(outputs.len(), self.library.output_words, "output words");
        // SAFETY: the handle is live, and the slices have the lengths that the shim was built for.
        let reason =
            unsafe { (self.library.clock)(self.handle, inputs.as_ptr(), outputs.as_mut_ptr()) };
        if reason.is_null() {
            return Ok(());
        }
        // SAFETY: a reason is a C string that lives as long as the handle.
        Err(unsafe { CStr::from_ptr(reason) }.to_string_lossy().into())
    }
}

impl Drop for Simulation {
    fn drop(&mut self) {
        // SAFETY: the handle is live, and is not used again.
        unsafe { (self.library.destroy)(self.handle) }
    }
}
