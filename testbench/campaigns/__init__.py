"""Long runs that test the testbench: mutation, line coverage and the soak."""
