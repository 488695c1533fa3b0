// Writes lines, changes some of their bytes, rests, and reads them back.
//
// Whatever is not valid is X, so that a controller which looks at it gives itself away.
`timescale 1ps / 1ps

module pins_client #(
    parameter longint CAPACITY = 1 << 25,  // in lines
    parameter int     SEED     = 1,
    parameter int     REQUESTS = 200,      // random ones, after each line's first write
    parameter int     NAP      = 32,       // idle clocks at which a rank powers down
    parameter int     REST     = 1000      // clocks of the longest pause
) (
    input logic clk_i,
    input logic ready_i,

    output logic         req_valid_o,
    input  logic         req_ready_i,
    output logic [ 15:0] req_id_o,
    output logic [ 31:0] req_line_address_o,
    output logic         req_write_o,
    output logic [511:0] req_data_o,
    output logic [ 63:0] req_strobe_o,

    input  logic         rsp_valid_i,
    output logic         rsp_ready_o,
    input  logic [ 15:0] rsp_id_i,
    input  logic         rsp_write_i,
    input  logic [511:0] rsp_data_i,

    output logic is_done_o
);
  localparam int Lines = 64;
  localparam int Naps = 32;
  localparam int Ids = 2 * Lines + REQUESTS + Naps;
  localparam int Patience = 20_000;

  bit [31:0] addresses[Lines];
  bit [511:0] contents[Lines];
  // By id.
  bit [511:0] expected[Ids];
  bit [31:0] address_of[Ids];
  bit [Ids-1:0] is_waiting, is_write;
  int sent, answered, reads, silence;

  // Xorshift, so that a seed means the same in every simulator.
  bit [63:0] state = {32'(SEED), 32'h9e37_79b9};
  function automatic bit [31:0] below(longint limit);
    state ^= state << 13;
    state ^= state >> 7;
    state ^= state << 17;
    return 32'((state >> 32) % limit);
  endfunction

  // Line 0 and each address bit by itself find aliases. The rest come in pairs, for row hits.
  task automatic choose_addresses;
    bit is_new;
    for (int line = 1; line < Lines; line++) begin
      addresses[line] = 1 << (line - 1);
      is_new = 64'd1 << (line - 1) < CAPACITY;
      while (!is_new) begin
        addresses[line] = line % 2 == 0 ? below(CAPACITY) : addresses[line-1] ^ below(128);
        is_new = 1'b1;
        for (int other = 0; other < line; other++) is_new &= addresses[other] != addresses[line];
      end
    end
  endtask

  task automatic rest(int clocks);
    {req_valid_o, req_id_o, req_line_address_o, req_write_o} = {1'b0, 49'bx};
    {req_data_o, req_strobe_o} = 'x;
    for (int clock = 0; clock < clocks; clock++) @(negedge clk_i);
  endtask

  task automatic send(bit [$clog2(Lines)-1:0] line, bit writes, bit [63:0] strobe);
    bit [511:0] data, merged;
    merged = contents[line];
    for (int index = 0; index < 64; index++) begin
      data[8*index+:8] = 8'(below(256));
      if (writes && strobe[index]) merged[8*index+:8] = data[8*index+:8];
    end
    contents[line] = merged;
    expected[sent] = writes ? '0 : merged;
    address_of[sent] = addresses[line];
    {is_waiting[sent], is_write[sent]} = {1'b1, writes};

    {req_valid_o, req_id_o, req_line_address_o} = {1'b1, 16'(sent), addresses[line]};
    {req_write_o, req_data_o, req_strobe_o} = writes ? {1'b1, data, strobe} : {1'b0, 576'bx};
    sent++;
    while (!req_ready_i) @(negedge clk_i);
    @(negedge clk_i);
  endtask

  // Everything here changes as the clock falls, clear of the controller's edge.
  initial begin
    is_done_o = 1'b0;
    rest(0);
    choose_addresses;
    wait (ready_i) @(negedge clk_i);
    for (int line = 0; line < Lines; line++) send(6'(line), 1'b1, '1);
    for (int request = 0; request < REQUESTS; request++) begin
      send(6'(below(64'(Lines))), below(3) == 0, {below(1 << 32), below(1 << 32)});
      if (request % 64 == 63) rest(int'(below(400)));
    end
    // Each pause is a clock longer, so that a request comes at every stage of falling asleep.
    for (int nap = 0; nap < Naps; nap++) begin
      send(0, 1'b0, '0);
      rest(NAP + nap);
    end
    rest(REST);
    for (int line = 0; line < Lines; line++) send(6'(line), 1'b0, '0);
    rest(0);
    wait (answered == sent) rest(50);
    $display("%0d writes, and %0d reads that gave what was written", sent - reads, reads);
    is_done_o = 1'b1;
  end

  task automatic take_response(int id);
    if (id >= Ids || !is_waiting[id] || rsp_write_i != is_write[id]) begin
      $fatal(1, "ERROR at %0d ps: no request waits for response %0d", $time, id);
    end
    // An X is left to the bench's check of every output.
    if (rsp_data_i != expected[id]) begin
      $fatal(1, "ERROR at %0d ps: wrong data from line 0x%0h\n  expected %h\n  received %h", $time,
             address_of[id], expected[id], rsp_data_i);
    end
    is_waiting[id] = 1'b0;
    reads += int'(!rsp_write_i);
    answered++;
  endtask

  initial begin
    rsp_ready_o = 1'b0;
    wait (ready_i);
    forever begin
      @(negedge clk_i) rsp_ready_o = 7'($time / 1024) % 5 != 0;
      if (rsp_valid_i && rsp_ready_o) take_response(int'(rsp_id_i));
      silence = rsp_valid_i || answered == sent ? 0 : silence + 1;
      if (silence == Patience) $fatal(1, "ERROR at %0d ps: hang: no response comes", $time);
    end
  end
endmodule
