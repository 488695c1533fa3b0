// Builds the southbound frames: commands, write data, sync, and the frames of a recovery.
module southbound
  import dram_pkg::*;
  import fbdimm_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input link_state_e state_i,
    input logic        is_sync_due_i,

    // B and C go into this cycle's frame, and A into the next.
    input command_t [2:0] slots_i,
    // The data of the WR that is in slot A.
    input logic           line_valid_i,
    input line_t          line_i,

    output south_frame_t frame_o,
    output logic         is_sync_o
);
  command_t a_q;
  line_t line_q;
  logic [2:0] dimm_q;  // the bits of the line's DIMM that are still to be sent
  logic [3:0] words_left_q;

  logic is_up, sends_word;
  logic [71:0] word;
  south_body_t body;

  assign word = {line_q.strobe[7:0], line_q.data[63:0]};
  assign is_up = state_i == LinkUp && !rst_i;
  assign sends_word = words_left_q != '0 && !is_sync_due_i;

  always_comb begin
    if (state_i == LinkResuming) body = '{ControlFrame, '0, ResumePayload};
    else if (state_i != LinkUp) body = '{ControlFrame, '0, ResetPayload};
    else if (is_sync_due_i) body = '{ControlFrame, a_q, SyncPayload};
    else if (!sends_word) body = '{CommandFrame, a_q, {slots_i[1], slots_i[2], 24'b0}};
    else body = '{dimm_q[0] ? DataFrame1 : DataFrame0, a_q, word};
  end

  always_ff @(posedge clk_i) begin
    frame_o <= rst_i ? SouthIdle : {body, south_crc(body)};
    is_sync_o <= is_up && is_sync_due_i;
    a_q <= is_up ? slots_i[0] : '0;

    if (line_valid_i) begin
      line_q <= line_i;
      dimm_q <= slots_i[0].dimm;
      words_left_q <= 4'(WordsPerLine);
    end else if (sends_word) begin
      line_q <= '{strobe: line_q.strobe >> 8, data: line_q.data >> 64};
      dimm_q <= dimm_q >> 1;
      words_left_q <= words_left_q - 1'b1;
    end
    if (!is_up) words_left_q <= '0;
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (is_up) begin
      assert (slots_i[1] == '0 || body.kind == CommandFrame)
      else $error("slot B was granted in a frame that has none");
      assert (!line_valid_i || words_left_q == 4'(sends_word))
      else $error("a line of write data overtook another");
    end
  end
`endif
endmodule
