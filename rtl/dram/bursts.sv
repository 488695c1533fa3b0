// Times a DDR2 bus's data enables and termination, from the RD and WR commands sent to it.
module bursts
  import dram_pkg::*;
#(
    parameter int RANKS = 2
) (
    input logic clk_i,
    input logic rst_i,

    input dfi_settings_t settings_i,
    input burst_t        burst_i,     // its command is at the pins two clocks later

    output logic [Beats-1:0] write_beat_o,  // the beat that is at the pins in the next cycle
    output logic [RANKS-1:0] odt_o,
    output logic             wrdata_en_o,
    output logic             rddata_en_o
);
  // Each access waits out the write latency's part above 2, then walks through these stages. What
  // a stage decides is at the pins one clock later.
  localparam int MaxWait = 8;
  localparam int OdtStages = Beats + 1;
  localparam int FirstWriteStage = 3;
  localparam int FirstReadStage = FirstWriteStage + 1;
  localparam int Stages = FirstReadStage + Beats;

  burst_t [MaxWait:0] waiting;
  burst_t [MaxWait-1:0] waiting_q;
  burst_t [Stages-1:0] stages;
  burst_t [Stages-2:0] stages_q;
  logic [3:0] wait_q;

  assign waiting = {waiting_q, burst_i};
  assign stages  = {stages_q, waiting[wait_q]};

  for (genvar beat = 0; beat < Beats; beat++) begin : g_beat
    assign write_beat_o[beat] = stages[FirstWriteStage+beat].is_write;
  end

  always_ff @(posedge clk_i) begin
    wait_q <= settings_i.write_latency inside {[2 : 10]} ? settings_i.write_latency - 4'd2 : '0;
    {odt_o, wrdata_en_o, rddata_en_o} <= '0;
    if (rst_i) begin
      waiting_q <= '0;
      stages_q  <= '0;
    end else begin
      waiting_q <= waiting[MaxWait-1:0];
      stages_q <= stages[Stages-2:0];
      wrdata_en_o <= |write_beat_o;

      for (int stage = 0; stage < OdtStages; stage++) begin
        for (int r = 0; r < RANKS; r++) begin
          if (stages[stage].is_write && stages[stage].rank == 4'(r)) begin
            odt_o[r] <= settings_i.has_termination;
          end
        end
      end
      for (int beat = 0; beat < Beats; beat++) begin
        if (stages[FirstReadStage+beat].is_read) rddata_en_o <= 1'b1;
      end
    end
  end
endmodule
