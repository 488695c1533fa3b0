// Asks for the lines of each read burst, as far ahead of the R channel as there are slots.
module axi_reads
  import axi_slave_pkg::*;
#(
    parameter int ID_WIDTH = 4
) (
    input logic clk_i,
    input logic rst_i,

    input  logic                  burst_valid_i,
    output logic                  burst_ready_o,
    input  logic   [ID_WIDTH-1:0] id_i,
    input  logic   [PageBits-1:0] page_i,
    input  burst_t                burst_i,

    input  logic has_free_i,
    output logic claim_o,
    output logic is_refused_o,

    output logic        request_valid_o,
    input  logic        request_ready_i,
    output logic [31:0] line_address_o,

    // Each burst, as it claims its first slot.
    output logic                  begins_o,
    output logic   [ID_WIDTH-1:0] id_o,
    output burst_t                burst_o
);
  logic has_beat, takes, is_first, ends_run, unused_last, starts_run_q;
  logic [PageBits-1:0] page;

  axi_beats #(
      .TAG_WIDTH(ID_WIDTH + PageBits)
  ) u_beats (
      .clk_i,
      .rst_i,
      .valid_i   (burst_valid_i),
      .ready_o   (burst_ready_o),
      .tag_i     ({id_i, page_i}),
      .burst_i,
      .valid_o   (has_beat),
      .take_i    (takes),
      .tag_o     ({id_o, page}),
      .beat_o    (burst_o),
      .is_first_o(is_first),
      .is_last_o (unused_last),
      .ends_run_o(ends_run)
  );

  logic may_claim;
  assign may_claim = has_beat && starts_run_q && has_free_i;
  assign is_refused_o = burst_o.resp[RefusedBit];
  assign request_valid_o = may_claim && !is_refused_o;
  assign claim_o = may_claim && (is_refused_o || request_ready_i);
  assign takes = claim_o || has_beat && !starts_run_q;
  assign begins_o = claim_o && is_first;
  assign line_address_o = {page, burst_o.offset[11:6]};

  always_ff @(posedge clk_i) begin
    if (rst_i) starts_run_q <= 1'b1;
    else if (takes) starts_run_q <= ends_run;
  end
endmodule
