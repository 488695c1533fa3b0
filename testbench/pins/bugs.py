"""Bugs that the bench must catch, each with a part of the error that it must give."""

import re
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class WrongRegister:
    """The exported values of these registers are off by `change`."""

    names: str
    change: int
    error: str

    def plant(self, folder: Path) -> None:
        image = folder / "twindimm_setup.hex"
        text, count = re.subn(
            rf"_(\w+)(?= // ({self.names})$)",
            lambda value: f"_{int(value[1], 16) + self.change:08x}",
            image.read_text(),
            flags=re.MULTILINE,
        )
        assert count == len(self.names.split("|")), f"the export has {count} of {self.names}"
        image.write_text(text)


@dataclass(frozen=True)
class Edit:
    """A change to a file of the controller or of the PHY."""

    file: str
    old: str
    new: str
    error: str

    def plant(self, folder: Path) -> None:
        text = (folder / self.file).read_text()
        assert text.count(self.old) == 1, f"{self.file} no longer has `{self.old}` once"
        (folder / self.file).write_text(text.replace(self.old, self.new))


IN_REGISTERS = [
    WrongRegister("TPowerUp", -80, "CKE rises too soon after power-up"),
    WrongRegister("TCkeToCommand", -1, "within 400 ns of power-up"),
    WrongRegister("TRcd", -1, "tRCD is 3000 ps short"),
    WrongRegister("TRp", -1, "tRP is 3000 ps short"),
    WrongRegister("TRpa", -1, "tRP is 3000 ps short"),
    WrongRegister("TRas", -1, "tRAS is 3000 ps short"),
    WrongRegister("TRc", -1, "tRC is 3000 ps short"),
    WrongRegister("TRrd", -1, "tRRD is 1500 ps short"),
    WrongRegister("TFaw", -1, "tFAW is 3000 ps short"),
    WrongRegister("TRfc", -1, "tRFC is 1500 ps short"),
    WrongRegister("TMrd", -1, "tMRD is 3000 ps short"),
    WrongRegister("ReadToPrecharge", -1, "tRTP is 1500 ps short"),
    WrongRegister("WriteToPrecharge", -1, "tWR is 3000 ps short"),
    WrongRegister("WriteToRead", -1, "tWTR is 1500 ps short"),
    WrongRegister("ReadToWrite", -1, "RD to WR is 3000 ps short"),
    WrongRegister("PowerDownEntry", -1, "tCKE is 3000 ps short"),
    WrongRegister("SelfRefreshExit", -150, "tXSNR is 2500 ps short"),
    WrongRegister("TXsrd|SelfRefreshExit", -1, "tXSRD is 3000 ps short"),
    WrongRegister("ReadToSleep", -1, "a burst to CKE low is 3000 ps short"),
    WrongRegister("TRefi", 10_000, "refresh is late"),
    WrongRegister("WriteLatency", 1, "DQS is early or is not driven"),
    WrongRegister("Mr", -0x10, "DQS is early or is not driven"),
    WrongRegister("RowShift", -1, "wrong data"),
]

IN_THE_PHY = [
    Edit("ddr2_phy.sv", "writes || has_strobed;", "has_strobed;", "DQS is early or is not driven"),
    Edit("ddr2_phy.sv", "{2{writes}};", "{1'b0, writes};", "DQS is late"),
    Edit("ddr2_phy.sv", "#(Quarter) {mask, data}", "#1 {mask, data}", "DQ or DM breaks its hold"),
    Edit("ddr2_phy.sv", "{8{!strobe}}", "{8{strobe}}", "DQS# is not the inverse of DQS"),
    Edit("ddr2_phy.sv", "drives_data ? mask : '0", "'0", "wrong data"),
    Edit("ddr2_phy.sv", "_o <= was_open_q;", "_o <= gate_q;", "wrong data"),
]

IN_THE_CONTROLLER = [
    Edit("dram/init.sv", "3'd3, '0}", "3'd2, '0}", "initialisation needs EMR3 next"),
    Edit("dram/init.sv", "DllLockClocks = 200", "DllLockClocks = 20", "the DLL has had less"),
    Edit("dram/bursts.sv", "stages_q  <= '0;", "", "X on dfi_"),
    Edit("dram/bursts.sv", "<= settings_i.has_termination", "<= 0", "a write has no termination"),
    Edit("dram/dfi.sv", "<= ~write_line_i.strobe", "<= write_line_i.strobe", "X on rsp_data_o"),
]

IN_THE_CACHE = Edit("cache/cache_slots.sv", "fresh_q, used_q} <= '0", "fresh_q} <= '0", "is x")
