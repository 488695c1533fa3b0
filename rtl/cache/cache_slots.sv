// Each request has a slot from the port until it is answered. So has each lookup of a flush.
module cache_slots
  import cache_pkg::*;
#(
    parameter  int SLOTS    = 32,
    parameter  int SETS     = 2048,
    parameter  int WAYS     = 8,
    localparam int SlotBits = $clog2(SLOTS)
) (
    input logic clk_i,
    input logic rst_i,

    // The lookup takes one, which is slot_o from the next cycle. They go in the order of their release.
    output logic                has_room_o,
    input  logic                takes_i,
    input  logic [   64+511:0]  written_i,
    output logic [SlotBits-1:0] slot_o,

    // Two clocks later: the ways of this line's set that have a job, and whether the line has.
    input  logic [    31:0] address_i,
    output logic [WAYS-1:0] busy_o,
    output logic            is_guarded_o,

    // The lookup's job can be noted before it is certain when it will be handed on.
    input logic       notes_i,
    input logic       assigns_i,
    input cache_job_t job_i,
    input logic       has_block_i,

    // The next job that waits for no line.
    output logic                has_ready_o,
    output logic [SlotBits-1:0] ready_o,
    input  logic                pops_ready_i,

    // The sequencer's slot: its job at once, and its strobes and data in the next cycle.
    input  logic       [SlotBits-1:0] chosen_i,
    output cache_job_t                job_o,
    output logic       [   64+511:0]  written_o,

    input  logic                releases_i,
    input  logic [SlotBits-1:0] released_i,
    output logic                is_empty_o   // but for the lookup's
);
  localparam int SetBits = $clog2(SETS);
  localparam int WayBits = $clog2(WAYS);

  // The slot that is written is free, so nothing reads it.
  (* ram_style = "block", no_rw_check *) logic [64+511:0] written_q[SLOTS];
  cache_job_t jobs_q[SLOTS];
  logic [SLOTS-1:0] used_q, in_set_q, has_line_q;
  logic [SlotBits-1:0] fresh_q, freed, next;
  logic are_all_known_q, has_none_freed, has_none_ready;

  // After reset a counter stands in for the list of free slots.
  assign has_room_o = !are_all_known_q || !has_none_freed;
  assign next = are_all_known_q ? freed : fresh_q;
  assign has_ready_o = !has_none_ready;
  assign job_o = jobs_q[chosen_i];
  assign is_empty_o = used_q == '0;

  fifo #(
      .WIDTH(SlotBits),
      .DEPTH(SLOTS)
  ) u_free (
      .clk_i,
      .rst_i,
      .push_i (releases_i),
      .data_i (released_i),
      .pop_i  (takes_i && are_all_known_q),
      .empty_o(has_none_freed),
      .data_o (freed)
  );

  fifo #(
      .WIDTH(SlotBits),
      .DEPTH(SLOTS)
  ) u_ready (
      .clk_i,
      .rst_i,
      .push_i (assigns_i && !job_i.is_fetched),
      .data_i (slot_o),
      .pop_i  (pops_ready_i),
      .empty_o(has_none_ready),
      .data_o (ready_o)
  );

  always_ff @(posedge clk_i) begin
    // Writing whether it is taken or not keeps the handshake out of a wide path.
    if (has_room_o) written_q[next] <= written_i;
    written_o <= written_q[chosen_i];
    if (notes_i) jobs_q[slot_o] <= job_i;
    if (takes_i) slot_o <= next;

    if (rst_i) begin
      {are_all_known_q, fresh_q, used_q} <= '0;
    end else begin
      if (takes_i && !are_all_known_q) {are_all_known_q, fresh_q} <= {1'b0, fresh_q} + 1'b1;
      used_q <= used_q & ~(releases_i ? SLOTS'(1) << released_i : '0) |
          (assigns_i ? SLOTS'(1) << slot_o : '0);
    end
  end

  // ---- What stands in a lookup's way ----

  logic [31:0] lines_q[SLOTS];
  logic [WayBits-1:0] ways_q[SLOTS];
  logic [SLOTS-1:0] has_block_q, guards_q;

  for (genvar s = 0; s < SLOTS; s++) begin : g_slot
    always_ff @(posedge clk_i) begin
      if (notes_i && slot_o == SlotBits'(s)) begin
        {lines_q[s], ways_q[s], has_block_q[s]} <= {job_i.line, WayBits'(job_i.block), has_block_i};
        guards_q[s] <= job_i.evicts || job_i.is_bypass;
      end
      in_set_q[s] <= has_block_q[s] && lines_q[s][SetBits-1:0] == address_i[SetBits-1:0];
      has_line_q[s] <= guards_q[s] && lines_q[s] == address_i;
    end
  end

  always_ff @(posedge clk_i) begin
    logic [WAYS-1:0] busy;
    busy = '0;
    for (int s = 0; s < SLOTS; s++) busy |= used_q[s] && in_set_q[s] ? WAYS'(1) << ways_q[s] : '0;
    busy_o <= busy;
    is_guarded_o <= (used_q & has_line_q) != '0;
  end
endmodule
