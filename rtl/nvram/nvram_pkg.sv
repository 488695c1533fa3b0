// The types that the NVRAM controller's modules share.
package nvram_pkg;
  localparam int RegionIndexBits = 12;
  // Requests between the port and the queue. It covers the clocks that mapping an address takes.
  localparam int PortDepth = 16;

  typedef enum logic [2:0] {
    NvNop,
    NvActivate,
    NvRead,
    NvWrite,
    NvPause,
    NvResume
  } nv_command_e;

  // The same, one-hot.
  typedef struct packed {
    logic activate;
    logic read;
    logic write;
    logic pause;
    logic resume;
  } nv_kinds_t;

  typedef enum logic [1:0] {
    NvIdle,
    NvBusy,
    NvProgramming,
    NvPaused
  } nv_bank_e;

  typedef enum logic [1:0] {
    GapResting,
    GapReading,
    GapWriting,
    GapSaving
  } gap_state_e;

  typedef struct packed {
    logic [5:0]  bank;
    logic [31:0] row;
    logic [9:0]  column;
  } nv_location_t;

  // A word to read or write, for a request or for a gap move.
  typedef struct packed {
    logic is_write;
    logic is_move;
  } purpose_t;

  // One region's registers, as the non-volatile store keeps them.
  typedef struct packed {
    logic [RegionIndexBits-1:0] region;
    logic [31:0]                start;
    logic [31:0]                gap;
  } record_t;

  typedef struct packed {
    logic [15:0] t_read;
    logic [4:0]  t_burst;
    logic [5:0]  t_data;
    logic [19:0] t_program;
    logic [15:0] t_pause;
    logic [3:0]  max_pauses;
  } nv_bank_settings_t;

  typedef struct packed {
    logic [6:0]        banks;
    logic [3:0]        column_bits;
    nv_bank_settings_t bank;
    logic [5:0]        t_switch;
    logic [15:0]       t_save;
    logic [6:0]        write_high;
    logic [6:0]        write_low;
    logic [9:0]        pass_limit;
    logic              compares_writes;
    logic [31:0]       words;
    logic [15:0]       gap_interval;
    logic [4:0]        region_bits;
    logic [4:0]        address_bits;
    logic [2:0][15:0]  keys;
  } nv_settings_t;

  // The number of a one-hot slot.
  function automatic logic [5:0] index_of(logic [63:0] slot);
    return {
      |(slot & 64'hffff_ffff_0000_0000),
      |(slot & {2{32'hffff_0000}}),
      |(slot & {4{16'hff00}}),
      |(slot & {8{8'hf0}}),
      |(slot & {16{4'hc}}),
      |(slot & {32{2'b10}})
    };
  endfunction
endpackage
