"""cocotb tests of `axi_dram_controller`, through the bus models of cocotbext-axi."""
