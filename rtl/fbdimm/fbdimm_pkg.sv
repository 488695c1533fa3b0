// The frames of the FB-DIMM link, and the types that its two ends share. docs/fbdimm.md has the
// layout and the timing.
package fbdimm_pkg;
  // A design with only the DDR2 controller may compile this file too.
  // verilator lint_off UNUSEDPARAM

  localparam int RanksPerDimm = 2;
  // A line takes eight southbound frames, of which the first three name its DIMM.
  localparam int WordsPerLine = 8;

  // ---- Commands ----

  typedef enum logic [2:0] {
    OpNone,
    OpRead,
    OpWrite,
    OpPrecharge,
    OpRefresh,
    OpModeRegister,
    OpPower
  } op_e;

  // The address field of OpPower.
  localparam logic [12:0] ToAwake = 0;
  localparam logic [12:0] ToPowerDown = 1;
  localparam logic [12:0] ToSelfRefresh = 2;

  typedef struct packed {
    op_e         op;
    logic [2:0]  bank;
    logic [12:0] address;
  } order_t;

  // An ACT needs more address bits than `order` has: it keeps bank and row in its low 18 bits.
  // All zero is no command.
  typedef struct packed {
    logic [2:0] dimm;
    logic       rank;
    logic       is_activate;
    order_t     order;
  } command_t;

  function automatic command_t command_for(logic [3:0] rank, op_e op, logic [2:0] bank,
                                           logic [12:0] address);
    return {rank, 1'b0, op, bank, address};
  endfunction

  // ---- Southbound frames ----

  typedef enum logic [1:0] {
    CommandFrame,
    ControlFrame,
    DataFrame0,  // the low bit is one of the target DIMM's
    DataFrame1
  } frame_kind_e;

  // The payloads of control frames.
  localparam logic [71:0] SyncPayload = 1;
  localparam logic [71:0] ResetPayload = 2;
  localparam logic [71:0] ResumePayload = 3;

  typedef struct packed {
    frame_kind_e kind;
    command_t    a;
    logic [71:0] payload;  // B, C and 24 zeros; or 8 strobes and 8 bytes; or a control code
  } south_body_t;

  typedef struct packed {
    south_body_t body;
    logic [21:0] crc;
  } south_frame_t;

  // ---- Northbound frames ----

  typedef struct packed {
    logic [15:0]  ecc;   // zero: the DIMMs are 64 bits wide
    logic [127:0] data;
    logic [23:0]  crc;
  } north_frame_t;

  // ---- CRCs ----

  // Both are BCH codes, with distances 8 and 7. They are sent inverted, so a dead link fails them.
  localparam logic [21:0] SouthPolynomial = 22'h2b6a25;
  localparam logic [23:0] NorthPolynomial = 24'hbba1b5;
  localparam south_frame_t SouthIdle = {98'b0, {22{1'b1}}};
  localparam north_frame_t NorthIdle = {144'b0, {24{1'b1}}};
  localparam north_frame_t NorthAlert = '0;

  // For each bit of a remainder, the bits of the message that it is the parity of.
  function automatic logic [23:0][143:0] parity_masks(int width, logic [23:0] polynomial);
    logic [23:0][143:0] masks;
    logic [23:0] power;
    masks = '0;
    power = polynomial;
    for (int position = 0; position < 144; position++) begin
      for (int i = 0; i < width; i++) masks[i][position] = power[i];
      power = power << 1 ^ (power[width-1] ? polynomial : '0);
    end
    return masks;
  endfunction

  localparam logic [23:0][143:0] SouthMasks = parity_masks(22, 24'(SouthPolynomial));
  localparam logic [23:0][143:0] NorthMasks = parity_masks(24, NorthPolynomial);

  function automatic logic [21:0] south_crc(south_body_t body);
    logic [21:0] remainder;
    for (int i = 0; i < 22; i++) remainder[i] = ^(body & SouthMasks[i][97:0]);
    return ~remainder;
  endfunction

  function automatic logic [23:0] north_crc(logic [143:0] message);
    logic [23:0] remainder;
    for (int i = 0; i < 24; i++) remainder[i] = ^(message & NorthMasks[i]);
    return ~remainder;
  endfunction

  // ---- States ----

  typedef enum logic [1:0] {
    LinkUp,
    LinkResetting,
    LinkResuming,
    LinkFailed
  } link_state_e;

  typedef enum logic [1:0] {
    AmbRunning,
    AmbParking,
    AmbParked
  } amb_state_e;

  // ---- Settings ----

  // What both ends must agree on. A board would give it to the AMBs over SMBus.
  typedef struct packed {
    logic [4:0]  ranks;
    logic [2:0]  last_dimm;
    logic        is_slow;          // a frame takes two clocks through an AMB, not one
    logic        is_variable;
    logic [3:0]  write_latency;
    logic        has_termination;
    logic [10:0] park_gap;
  } chain_settings_t;

  // The clocks that a frame takes out through this many AMBs and back.
  function automatic logic [4:0] round_trip(logic is_slow, logic [2:0] hops);
    return is_slow ? {hops, 2'b00} : {1'b0, hops, 1'b0};
  endfunction

  // From a frame at an AMB's input to its answer at the AMB's output, not counting WL.
  localparam int AmbTurnaround = 8;
  // The count of the sync counter in the cycle whose slot A goes out in a sync frame, and in the
  // cycle that builds that frame.
  localparam logic [5:0] SyncPicked = 3;
  localparam logic [5:0] SyncBuilt = 6;
  // verilator lint_on UNUSEDPARAM
endpackage
