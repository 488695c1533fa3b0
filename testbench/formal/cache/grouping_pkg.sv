// The smallest cache, in which only one pair is usable. Nothing here comes from rtl/.
package grouping_pkg;
  localparam int Sets = 2, Ways = 2, Blocks = Sets * Ways;
  localparam logic [31:0] SelectorBase = 32'h8000_0000;

  typedef struct packed {
    logic [1:0]  primary;
    logic [1:0]  partner;
    logic        number;         // of the pair, among the selectors in memory
    logic [31:0] tag_selectors;  // 1 takes those bits from the partner
    logic        data_selector;  // that of the watched bit
  } layout_t;

  // The cells that may be faulty: all but those that a selector points at.
  // Any compatible faults lie within these.
  function automatic logic may_fail(layout_t layout, logic [1:0] block, logic selector);
    if (block == layout.primary) return selector;
    if (block == layout.partner) return !selector;
    return 1'b1;
  endfunction

  // docs/registers.md's set-up, as {address, value}.
  localparam int SetUpSteps = 9;

  function automatic logic [41:0] set_up(layout_t layout, logic [3:0] step);
    logic [1:0] block;
    logic is_paired;
    block = 2'(step - 4'd3);
    is_paired = block == layout.primary;
    case (step)
      4'd0: return {10'h310, layout.tag_selectors};
      4'd1: return {10'h311, 32'(layout.number)};
      4'd2: return {10'h312, 32'(layout.partner)};
      4'd7: return {10'h303, SelectorBase};
      4'd8: return {10'h300, 32'd1};
      default: return {10'h313, 12'd0, is_paired, is_paired, 18'(block)};
    endcase
  endfunction
endpackage
