//! The cache's ports.

use twindimm_controller::Payload;
use twindimm_controller::cache::{Mode, SramAccess};
use twindimm_memory::cache::CacheClock;

use super::{Port, Probe};

impl Probe {
    /// For a probe of the cache's build, in a run with data.
    pub(crate) fn sample_cache<P: Payload>(&mut self, clock: &CacheClock<'_, P>) -> &[u32] {
        let (cache, inputs) = (clock.twin, &clock.inputs);
        self.frame.fill(0);
        self.sample_offers(
            inputs.request.as_ref(),
            inputs.register,
            clock.response_ready,
        );
        let is_ready = cache.mode() == Mode::Running;
        self.sample_host(
            is_ready,
            clock.now >= cache.request_ready_at(),
            cache.register_data(),
            cache.response(clock.now),
        );
        self.map
            .set(&mut self.frame, Port::Mode, 0, cache.mode() as u8);
        let (lookup, step) = cache.steps();
        (self.map).set(&mut self.frame, Port::LookupStep, 0, lookup as u8);
        self.map.set(&mut self.frame, Port::Step, 0, step as u8);
        self.sample_memory_port(clock);
        self.sample_sram(clock);
        &self.frame
    }

    fn sample_memory_port<P: Payload>(&mut self, clock: &CacheClock<'_, P>) {
        let (cache, now) = (clock.twin, clock.now);
        let Self { map, frame, .. } = self;
        map.set(frame, Port::MemReqReady, 0, clock.is_memory_ready);
        map.set(frame, Port::MemRspReady, 0, true);
        if let Some(request) = cache.memory_request(now) {
            let line = request.payload.to_line();
            map.set(frame, Port::MemReqValid, 0, true);
            map.set(frame, Port::MemReqId, 0, request.id);
            map.set(frame, Port::MemReqLineAddress, 0, request.line_address);
            map.set(frame, Port::MemReqWrite, 0, request.is_write);
            map.set_bytes(frame, Port::MemReqData, 0, &line.bytes);
            map.set_bytes(frame, Port::MemReqStrobe, 0, &line.strobe.to_le_bytes());
        }
        if let Some(response) = &clock.memory_response {
            map.set(frame, Port::MemRspValid, 0, true);
            map.set(frame, Port::MemRspId, 0, response.id);
            map.set(frame, Port::MemRspRow, 0, response.row as u8);
            map.set_bytes(
                frame,
                Port::MemRspData,
                0,
                &response.payload.to_line().bytes,
            );
        }
    }

    fn sample_sram<P: Payload>(&mut self, clock: &CacheClock<'_, P>) {
        let (cache, inputs) = (clock.twin, &clock.inputs);
        let Self { map, frame, .. } = self;
        let SramAccess { tags, data } = cache.sram_access(clock.now);
        map.set_sram_data(frame, inputs.sram);
        map.set(frame, Port::SramSet, 0, tags.set);
        map.set(frame, Port::SramReadTags, 0, tags.reads);
        map.set(frame, Port::SramWriteWays, 0, tags.written_ways);
        map.set(frame, Port::SramWrtag, 0, tags.tag);
        map.set(frame, Port::SramBlock, 0, data.block);
        map.set(frame, Port::SramReadData, 0, data.reads);
        map.set_bytes(frame, Port::SramStrobe, 0, &data.line.strobe.to_le_bytes());
        map.set_bytes(frame, Port::SramWrdata, 0, &data.line.bytes);
        if let Some(syndrome) = cache.syndrome() {
            map.set(frame, Port::TestFails, 0, true);
            map.set(frame, Port::TestBlock, 0, syndrome.block);
            map.set(frame, Port::TestTag, 0, syndrome.tag);
            map.set_bytes(frame, Port::TestData, 0, &syndrome.bytes);
        }
    }
}
