// An address channel, AW or AR: registers each burst and decides its response.
module axi_address
  import axi_slave_pkg::*;
#(
    parameter int DATA_WIDTH = 128,
    parameter int ADDR_WIDTH = 32,
    parameter int ID_WIDTH   = 4
) (
    input logic clk_i,
    input logic rst_i,

    input logic [PageBits:0] capacity_pages_i,

    input  logic                  valid_i,
    output logic                  ready_o,
    input  logic [  ID_WIDTH-1:0] id_i,
    input  logic [ADDR_WIDTH-1:0] address_i,
    input  logic [           7:0] len_i,
    input  logic [           2:0] size_i,
    input  logic [           1:0] kind_i,

    output logic                  valid_o,
    input  logic                  ready_i,
    output logic   [ID_WIDTH-1:0] id_o,
    output logic   [PageBits-1:0] page_o,
    output burst_t                burst_o
);
  // ---- The ports' register ----

  logic is_held_q;
  logic [ID_WIDTH-1:0] id_q;
  logic [51:0] page_q;
  logic [11:0] offset_q;
  logic [7:0] len_q;
  logic [2:0] size_q;
  burst_kind_e kind_q;

  always_ff @(posedge clk_i) begin
    if (ready_o) begin
      {page_q, offset_q} <= 64'(address_i);
      {id_q, len_q, size_q} <= {id_i, len_i, size_i};
      kind_q <= burst_kind_e'(kind_i);
    end
  end

  // ---- Every check but that of the page's end ----

  // From the first beat to the last, in bytes.
  logic [15:0] span;
  logic [11:0] step_mask;
  logic [5:0] size_mask;
  logic is_legal;

  assign span = 16'(len_q) << size_q;
  assign size_mask = ~(6'h3f << size_q);

  always_comb begin
    case (kind_q)
      BurstFixed: {step_mask, is_legal} = {12'h000, len_q < 8'd16};
      BurstIncr: {step_mask, is_legal} = {12'hfff, 1'b1};
      BurstWrap: begin
        step_mask = span[11:0];
        is_legal = (len_q == 8'd1 || len_q == 8'd3 || len_q == 8'd7 || len_q == 8'd15)
            && (offset_q[5:0] & size_mask) == '0;
      end
      default: {step_mask, is_legal} = '0;
    endcase
  end

  logic is_checked_q, is_beyond_q, is_legal_q;
  logic [ID_WIDTH+PageBits-1:0] tag_q;
  logic [7:0] more_beats_q;
  logic [5:0] size_mask_q;
  logic [11:0] step_mask_q, first_q;
  logic [15:0] reach_q;

  always_ff @(posedge clk_i) begin
    if (rst_i) {is_held_q, is_checked_q} <= '0;
    else if (ready_o) {is_held_q, is_checked_q} <= {valid_i, is_held_q};

    if (ready_o) begin
      tag_q <= {id_q, page_q[PageBits-1:0]};
      {more_beats_q, size_mask_q, step_mask_q, first_q} <= {len_q, size_mask, step_mask, offset_q};
      is_beyond_q <= page_q >= 52'(capacity_pages_i);
      is_legal_q <= is_legal && size_q <= 3'($clog2(DATA_WIDTH / 8));
      reach_q <= kind_q == BurstIncr ? span : '0;
    end
  end

  // ---- The response ----

  resp_e resp;
  always_comb begin
    if (is_beyond_q) resp = RespDecodeError;
    else if (!is_legal_q || (16'(first_q) + reach_q) >> 12 != '0) resp = RespSlaveError;
    else resp = RespOkay;
  end

  response_buffer #(
      .WIDTH(ID_WIDTH + PageBits + $bits(burst_t))
  ) u_bursts (
      .clk_i,
      .rst_i,
      .has_room_o(ready_o),
      .push_i    (is_checked_q && ready_o),
      .data_i    ({tag_q, resp, more_beats_q, size_mask_q, step_mask_q, first_q}),
      .valid_o,
      .ready_i,
      .data_o    ({id_o, page_o, burst_o})
  );
endmodule
