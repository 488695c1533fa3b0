// The types that the DDR2 controller's modules share.
package dram_pkg;
  localparam int Banks = 8;
  localparam int LineBits = 512;
  // A line takes four clocks on the data bus.
  localparam int Beats = 4;
  localparam int BeatBits = LineBits / Beats;

  // ---- Requests ----

  typedef struct packed {
    logic [3:0]  rank;
    logic [2:0]  bank;
    logic [14:0] row;
    logic [6:0]  line;  // the column address is eight times this
  } location_t;

  typedef struct packed {
    location_t   at;
    logic [15:0] id;
    logic        is_write;
  } entry_t;

  typedef struct packed {
    logic [LineBits/8-1:0] strobe;
    logic [LineBits-1:0]   data;
  } line_t;

  typedef enum logic [1:0] {
    RowHit,
    RowMiss,
    RowConflict
  } row_outcome_e;

  typedef struct packed {
    logic [15:0]  id;
    logic         is_write;
    row_outcome_e row;
  } tag_t;

  // ---- States ----

  typedef enum logic [1:0] {
    Idle,
    Activating,
    Active,
    Precharging
  } bank_state_e;

  typedef enum logic [1:0] {
    Awake,
    ActivePowerDown,
    PrechargePowerDown,
    SelfRefresh
  } power_state_e;

  // What a rank can take from the queue in this cycle.
  typedef struct packed {
    logic             is_serving;
    logic             may_activate;
    logic             may_read;
    logic [Banks-1:0] can_activate;
    logic [Banks-1:0] can_access;
    logic [Banks-1:0] can_precharge;
  } rank_ready_t;

  // ---- Commands ----

  // The kinds of command that could go in this cycle.
  typedef struct packed {
    logic access;
    logic upkeep;
    logic activate;
    logic precharge;
  } bids_t;

  // What was picked in the last cycle and is applied in this one. No two are for one rank.
  typedef struct packed {
    logic access;
    logic second_burst;
    logic upkeep;
    logic activate;
    logic precharge;
  } issue_t;

  // Whether one kind of command is applied to a rank in this cycle, and to which of its banks.
  typedef struct packed {
    logic             rank;
    logic [Banks-1:0] banks;
  } target_t;

  // What a rank asks for on its own account.
  typedef enum logic [2:0] {
    ClosePage,
    PrechargeAll,
    Refresh,
    PowerDownEntry,
    PowerDownExit,
    SelfRefreshEntry,
    SelfRefreshExit
  } upkeep_e;

  typedef struct packed {
    upkeep_e    kind;
    logic [2:0] bank;  // for ClosePage
  } upkeep_t;

  // A RD or WR on its way to the data bus.
  typedef struct packed {
    logic       is_read;
    logic       is_write;
    logic [3:0] rank;
  } burst_t;

  // What a link that can lose commands does to the requests that it has been given.
  typedef struct packed {
    logic       releases;  // the request in `slot` has been carried out
    logic [5:0] slot;
    logic       is_down;   // no request competes, and all ranks count as in self-refresh
    logic       restores;  // every request that has not been released competes again
  } retention_t;

  // RAS#, CAS# and WE#.
  typedef enum logic [2:0] {
    PinsModeRegisterSet = 3'b000,
    PinsRefresh         = 3'b001,
    PinsPrecharge       = 3'b010,
    PinsActivate        = 3'b011,
    PinsWrite           = 3'b100,
    PinsRead            = 3'b101,
    PinsNothing         = 3'b111
  } strobes_e;

  typedef struct packed {
    strobes_e    strobes;
    logic [2:0]  bank;
    logic [14:0] address;
  } pins_t;

  localparam pins_t NoCommand = '{PinsNothing, '0, '0};
  // All banks for a precharge, auto-precharge for a read or write.
  localparam logic [14:0] A10 = 15'h400;

  // ---- Registers, grouped by the module that reads them ----

  typedef struct packed {
    logic [1:0] bank_bits;
    logic [3:0] row_bits;
    logic [4:0] column_shift;
    logic [4:0] channel_shift;
    logic [4:0] bank_shift;
    logic [4:0] rank_shift;
    logic [4:0] row_shift;
    logic       bank_xor;
  } map_settings_t;

  typedef struct packed {
    logic [12:0] mr;
    logic [12:0] emr1;
    logic [12:0] emr2;
    logic [19:0] t_power_up;
    logic [9:0]  t_cke_to_command;
    logic [3:0]  t_mrd;
  } init_settings_t;

  typedef enum logic [1:0] {
    PageOpen,
    PageClosed,
    PageTimeout
  } page_policy_e;

  typedef struct packed {
    logic [5:0]   t_rcd;
    logic [5:0]   t_rp;
    logic [5:0]   t_ras;
    logic [5:0]   t_rc;
    logic [5:0]   read_to_precharge;
    logic [5:0]   write_to_precharge;
    page_policy_e page_policy;
    logic [9:0]   page_timeout;
  } bank_settings_t;

  typedef struct packed {
    logic [5:0] t_rpa;
    logic [5:0] t_rrd;
    logic [5:0] t_faw;
    logic [5:0] write_to_read;
    logic [5:0] read_to_sleep;
    logic [5:0] write_to_sleep;
    logic [9:0] t_rfc;
    logic [9:0] t_cke;
    logic [9:0] t_xsrd;
    logic [3:0] max_owed;
  } rank_settings_t;

  typedef struct packed {
    logic [9:0] power_down_entry;
    logic [9:0] active_power_down_exit;
    logic [9:0] precharge_power_down_exit;
    logic [9:0] self_refresh_entry;
    logic [9:0] self_refresh_exit;
  } sleep_delays_t;

  // All ones turns a timeout off.
  typedef struct packed {
    logic [23:0] self_refresh;
    logic [23:0] precharge_power_down;
    logic [23:0] power_down;
  } timeouts_t;

  typedef struct packed {
    logic [3:0] read_to_write;
    logic [3:0] rank_switch;
    logic [3:0] write_to_other_read;
  } bus_settings_t;

  typedef struct packed {
    logic [15:0] starvation_limit;
    logic [6:0]  write_high;
    logic [6:0]  write_low;
  } scheduler_settings_t;

  typedef struct packed {
    logic [3:0] write_latency;
    logic       has_termination;
  } dfi_settings_t;

  typedef struct packed {
    logic                is_in_order;
    logic                is_burst_of_four;
    bank_settings_t      bank;
    rank_settings_t      rank;
    sleep_delays_t       delays;
    bus_settings_t       bus;
    scheduler_settings_t scheduler;
    dfi_settings_t       dfi;
  } channel_settings_t;

  // What the Ranks register means to a build: at least one, and no more than were built.
  function automatic logic [4:0] populated_ranks(logic [4:0] written, int built);
    return built == 1 || written == '0 ? 5'd1 : written > 5'(built) ? 5'(built) : written;
  endfunction
endpackage
