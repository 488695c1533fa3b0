// The types that the cache's modules share. Each is as wide as the largest build needs.
package cache_pkg;
  // A block's number: its set times the ways, plus its way.
  typedef logic [17:0] block_t;
  // The bits of a line address above its set.
  typedef logic [31:0] tag_t;

  // The id of a request to the memory is its slot, with this added if it is for selectors.
  localparam logic [15:0] SelectorId = 16'h20;
  localparam logic [15:0] WritebackId = 16'h40;

  typedef enum logic [1:0] {
    CacheStopped,
    CacheTesting,
    CacheRunning,
    CacheFlushing
  } cache_mode_e;

  typedef enum logic [2:0] {
    LookupIdle,
    LookupRead,
    LookupMerge,
    LookupGather,
    LookupCompare,
    LookupDecide,
    LookupPartner
  } lookup_step_e;

  typedef enum logic [2:0] {
    StepIdle,
    StepLoad,
    StepInstall,
    StepStart,
    StepFirst,
    StepSecond,
    StepFinish,
    StepPartner
  } cache_step_e;

  // One block's part of the fault map and of the grouping table.
  typedef struct packed {
    logic        is_usable;
    logic        is_paired;
    block_t      partner;
    logic [16:0] pair;           // its place among the selectors in memory
    logic [31:0] tag_selectors;  // 1 takes those bits from the partner
  } cache_entry_t;

  typedef struct packed {
    logic [15:0]  id;
    logic [31:0]  address;
    logic         is_write;
    logic [63:0]  strobe;
    logic [511:0] data;
  } cache_request_t;

  // What a lookup leaves for the sequencer to do.
  typedef struct packed {
    logic [15:0] id;
    logic        is_write;
    logic        is_flush;
    logic        is_bypass;   // its set has no usable block
    logic        is_fetched;  // it begins once its line has come from the memory
    logic        reads;       // the block: for a hit, or for the eviction
    logic        evicts;
    logic        stores;
    logic        is_paired;
    block_t      block;
    block_t      partner;
    logic [16:0] pair;
    logic [31:0] line;        // that it evicts, or with which it bypasses the cache
  } cache_job_t;

  // One clock's use of the SRAM's tags. What it does not use is zero.
  typedef struct packed {
    logic [16:0] index;  // of the set
    logic        reads;
    logic [15:0] written_ways;
    tag_t        tag;
  } tag_access_t;

  // The same for its data.
  typedef struct packed {
    block_t       block;
    logic         reads;
    logic [63:0]  strobe;
    logic [511:0] data;
  } data_access_t;

  typedef struct packed {
    logic hit;
    logic miss;
    logic bypass;
    logic writeback;
    logic selector_fetch;
  } cache_events_t;
endpackage
