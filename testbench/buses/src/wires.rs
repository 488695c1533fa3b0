//! The twins' inputs and outputs as the Verilog's ports.

use twindimm_controller::bus::{
    ApbInputs, ApbOutputs, ApbSlave, AxiInputs, AxiOutputs, Burst, MemoryInputs, MemoryOutputs,
    Parameters,
};
use twindimm_controller::dram::Pins;

use crate::frame::Frame;

macro_rules! address_channel {
    ($prefix:literal: $($port:literal)*) => { [$(concat!("axi_", $prefix, $port, "_i")),*] };
    ($prefix:literal) => { address_channel!($prefix: "valid" "id" "addr" "len" "size" "burst") };
}

impl Frame {
    fn address(&mut self, names: [&'static str; 6], bus: Parameters, burst: Option<Burst>) {
        let [valid, id, address, len, size, kind] = names;
        self.offer(valid, burst, |frame, burst| {
            frame.number(id, bus.id_width, burst.id);
            frame.number(address, bus.addr_width, burst.address);
            frame.number(len, 8, burst.len);
            frame.number(size, 3, burst.size);
            frame.number(kind, 2, burst.kind as u8);
        });
    }

    pub(crate) fn axi_inputs(&mut self, bus: Parameters, axi: &AxiInputs) {
        self.address(address_channel!("aw"), bus, axi.aw);
        self.offer("axi_wvalid_i", axi.w, |frame, beat| {
            frame.bytes("axi_wdata_i", &beat.data.bytes[..bus.lanes()]);
            frame.number("axi_wstrb_i", bus.data_width / 8, beat.data.strobe);
            frame.bit("axi_wlast_i", beat.is_last);
        });
        self.bit("axi_bready_i", axi.b_ready);
        self.address(address_channel!("ar"), bus, axi.ar);
        self.bit("axi_rready_i", axi.r_ready);
    }

    pub(crate) fn axi_outputs(&mut self, bus: Parameters, axi: &AxiOutputs) {
        let (b, r) = (axi.b.unwrap_or_default(), axi.r.unwrap_or_default());
        self.bit("axi_awready_o", axi.aw_ready);
        self.bit("axi_wready_o", axi.w_ready);
        self.bit("axi_bvalid_o", axi.b.is_some());
        self.number("axi_bid_o", bus.id_width, b.id);
        self.number("axi_bresp_o", 2, b.resp as u8);
        self.bit("axi_arready_o", axi.ar_ready);
        self.bit("axi_rvalid_o", axi.r.is_some());
        self.number("axi_rid_o", bus.id_width, r.id);
        self.bytes("axi_rdata_o", &r.data.bytes[..bus.lanes()]);
        self.number("axi_rresp_o", 2, r.resp as u8);
        self.bit("axi_rlast_o", r.is_last);
    }

    pub(crate) fn memory_inputs(&mut self, memory: &MemoryInputs) {
        self.number("capacity_pages_i", 27, memory.capacity_pages);
        self.bit("req_ready_i", memory.request_ready);
        self.offer("rsp_valid_i", memory.response, |frame, response| {
            frame.number("rsp_id_i", 16, response.id);
            frame.bit("rsp_write_i", response.is_write);
            frame.bytes("rsp_data_i", &response.payload.bytes);
        });
    }

    pub(crate) fn memory_outputs(&mut self, memory: &MemoryOutputs) {
        let request = &memory.request;
        self.bit("req_valid_o", memory.request_valid);
        self.number("req_id_o", 16, request.id);
        self.number("req_line_address_o", 32, request.line_address);
        self.bit("req_write_o", request.is_write);
        self.bytes("req_data_o", &request.payload.bytes);
        self.number("req_strobe_o", 64, request.payload.strobe);
        self.bit("rsp_ready_o", memory.response_ready);
    }

    pub(crate) fn apb_inputs(&mut self, apb: &ApbInputs) {
        self.bit("apb_psel_i", apb.select);
        self.bit("apb_penable_i", apb.enable);
        self.bit("apb_pwrite_i", apb.is_write);
        self.number("apb_paddr_i", 12, apb.address);
        self.number("apb_pwdata_i", 32, apb.data);
        self.number("apb_pstrb_i", 4, apb.strobe);
    }

    pub(crate) fn apb_outputs(&mut self, apb: &ApbOutputs) {
        self.bit("apb_pready_o", apb.is_ready);
        self.number("apb_prdata_o", 32, apb.data);
        self.bit("apb_pslverr_o", apb.is_error);
    }

    pub(crate) fn register_outputs(&mut self, slave: &ApbSlave) {
        let latest = slave.latest();
        self.bit("reg_valid_o", slave.access().is_some());
        self.bit("reg_write_o", latest.write.is_some());
        self.number("reg_address_o", 10, latest.address);
        self.number("reg_wdata_o", 32, latest.write.unwrap_or(0));
    }

    pub(crate) fn dfi_inputs(&mut self, read_data: &[Option<u128>]) {
        let each = || read_data.iter();
        self.array("dfi_rddata_valid_i", 1, each().map(Option::is_some));
        self.array("dfi_rddata_i", 128, each().map(|data| data.unwrap_or(0)));
    }

    pub(crate) fn dfi_outputs(&mut self, ranks: usize, channels: &[Pins]) {
        let mut add = |name, width, pin: fn(&Pins) -> u128| {
            self.array(name, width, channels.iter().map(pin));
        };
        add("dfi_cke_o", ranks as u32, |it| it.cke.into());
        add("dfi_cs_n_o", ranks as u32, |it| (!it.cs).into());
        add("dfi_odt_o", ranks as u32, |it| it.odt.into());
        add("dfi_ras_n_o", 1, |it| (!it.ras).into());
        add("dfi_cas_n_o", 1, |it| (!it.cas).into());
        add("dfi_we_n_o", 1, |it| (!it.we).into());
        add("dfi_bank_o", 3, |it| it.bank.into());
        add("dfi_address_o", 15, |it| it.address.into());
        add("dfi_wrdata_en_o", 1, |it| it.wrdata_en.into());
        add("dfi_wrdata_o", 128, |it| it.wrdata);
        add("dfi_wrdata_mask_o", 16, |it| it.wrdata_mask.into());
        add("dfi_rddata_en_o", 1, |it| it.rddata_en.into());
    }
}
