//! The least host that a policy which weighs energy needs.

use twindimm_host::cache::{
    BlockKey, BufferCache, DeviceIo, DeviceProfile, Lookup, PolicyKind, PolicySettings,
};

pub(crate) const MS: u64 = 1_000_000;

/// Device 0, with round figures.
pub(crate) const DISK: DeviceProfile = DeviceProfile {
    unit: 0,
    active_w: 3.0,
    idle_w: 2.0,
    low_w: 0.5,
    transition_j: 8.0,
    timeout_ns: 20_000 * MS,
    base_w: 10.0,
};

/// Device 1, which never sleeps. Other devices are not described.
pub(crate) const FLASH: DeviceProfile = DeviceProfile {
    unit: 1,
    active_w: 2.0,
    idle_w: 1.0,
    low_w: 1.0,
    transition_j: 0.0,
    timeout_ns: 0,
    base_w: 10.0,
};

#[derive(Clone, Debug)]
pub(crate) enum Step {
    Access(BlockKey, bool),
    ReadAhead(BlockKey),
    /// A fetch, issued some time after the last one was.
    Io {
        first: BlockKey,
        blocks: u64,
        after_ms: u64,
        takes_ms: u64,
    },
}

pub(crate) struct Host {
    pub(crate) cache: BufferCache,
    pub(crate) now_ns: u64,
}

impl Host {
    pub(crate) fn new(ranks: Vec<u8>, policy: PolicyKind, settings: &PolicySettings) -> Self {
        let mut cache = BufferCache::new(ranks, policy, settings);
        cache.describe_device(0, DISK);
        cache.describe_device(1, FLASH);
        Self { cache, now_ns: 0 }
    }

    pub(crate) fn take(&mut self, step: &Step) -> Option<Lookup> {
        match *step {
            Step::Access(key, is_write) => Some(self.cache.access(key, is_write, self.now_ns)),
            Step::ReadAhead(key) => Some(self.cache.read_ahead(key, self.now_ns)),
            Step::Io {
                first,
                blocks,
                after_ms,
                takes_ms,
            } => {
                self.now_ns += after_ms * MS;
                self.fetch(first, blocks, takes_ms);
                None
            }
        }
    }

    /// Reads a block at a time in milliseconds. A miss is a fetch of one second.
    pub(crate) fn read(&mut self, at_ms: u64, device: u32, block: u64) -> Lookup {
        self.now_ns = at_ms * MS;
        let key = BlockKey { device, block };
        let lookup = self.cache.access(key, false, self.now_ns);
        if let Lookup::Miss { .. } = lookup {
            self.fetch(key, 1, 1000);
        }
        lookup
    }

    fn fetch(&mut self, first: BlockKey, blocks: u64, takes_ms: u64) {
        self.cache.io_issued(first.device, self.now_ns);
        self.cache.io_ended(&DeviceIo {
            first,
            blocks,
            is_write: false,
            waited_ns: takes_ms * MS,
            issued_ns: self.now_ns,
            started_ns: self.now_ns,
            ended_ns: self.now_ns + takes_ms * MS,
        });
    }
}
