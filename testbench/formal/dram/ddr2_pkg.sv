// JESD79-2F's rules, as one rank and one of its banks see them at the pins.
//
// The solver chooses which, so a rule that holds for them holds for all. Nothing here comes from
// rtl/.
package ddr2_pkg;
  typedef logic [9:0] clocks_t;

  // A datasheet and a mode, in clocks.
  typedef struct packed {
    logic       is_burst_of_four;
    logic       has_eight_banks;
    logic [2:0] al, cl, t_wr, t_rtrs;
    logic [3:0] t_wtr, t_rtp;
    logic [5:0] t_rcd, t_rp, t_ras, t_rc, t_rrd, t_faw;
    clocks_t    t_rfc, t_cke, t_xp, t_xsnr, t_xsrd;
    clocks_t    t_xard;  // or tXARDS - AL, with slow exit
  } part_t;

  // ---- Pins ----

  typedef struct packed {
    logic       cke;
    logic       is_selected;        // this rank's CS# is low
    logic       is_other_selected;  // another rank's is
    logic [2:0] strobes;            // RAS#, CAS#, WE#
    logic       is_for_bank;
    logic       a10;
  } rank_pins_t;

  localparam logic [2:0] Mrs = 3'b000, Ref = 3'b001, Pre = 3'b010, Act = 3'b011;
  localparam logic [2:0] Wr = 3'b100, Rd = 3'b101, Nop = 3'b111;

  // ---- Least gaps ----

  typedef enum int {
    TRcd,
    TRas,
    TRp,
    TRc,
    TRtp,
    TWr,
    TRpa,
    TRrd,
    TRfc,
    ReadToRead,
    WriteToWrite,
    ReadToWrite,
    TWtr,
    OtherReadToRead,
    OtherReadToWrite,
    OtherWriteToRead,
    OtherWriteToWrite,
    ReadToSleep,
    WriteToSleep,
    TCkeHigh,
    TCkeLow,
    TXp,
    TXard,
    TXsnr,
    TXsrd,
    Rules
  } rule_e;

  // A rule, in one clock: is this its earlier command, is it its later one, and the least gap.
  typedef struct packed {
    logic    starts;
    logic    ends;
    clocks_t gap;
  } rule_t;

  typedef struct packed {
    logic is_awake;
    logic is_self_refreshing;
    logic needs_refresh;  // there has been none since self-refresh
    logic is_open;
    logic is_closing;     // an auto-precharge has yet to begin
    // Each is loaded with its gap and counts down. The later command may come from 1 on.
    clocks_t [Rules-1:0] waits;
    clocks_t [3:0]       faw_waits;  // for the last four ACTs, the newest first
  } device_t;

  localparam device_t Initialised = '{is_awake: 1'b1, default: '0};

  // What one clock at the pins means.
  typedef struct packed {
    logic any, act, read, write, refresh, prea, other_read, other_write;
    logic bank_act, bank_read, bank_write, bank_pre;
    logic pde, pdx, sre, srx;
  } events_t;

  function automatic events_t decode(device_t device, rank_pins_t pins);
    events_t is;
    logic [2:0] own;
    own = pins.is_selected ? pins.strobes : Nop;
    is.any = own != Nop;
    {is.act, is.read, is.write} = {own == Act, own == Rd, own == Wr};
    is.refresh = own == Ref && pins.cke;
    is.prea = own == Pre && pins.a10;
    is.other_read = pins.is_other_selected && pins.strobes == Rd;
    is.other_write = pins.is_other_selected && pins.strobes == Wr;
    {is.bank_act, is.bank_read, is.bank_write} = pins.is_for_bank ? {is.act, is.read, is.write} : '0;
    is.bank_pre = own == Pre && (pins.is_for_bank || pins.a10);
    is.pde = device.is_awake && !pins.cke && own != Ref;
    is.sre = device.is_awake && !pins.cke && own == Ref;
    is.pdx = !device.is_awake && pins.cke && !device.is_self_refreshing;
    is.srx = !device.is_awake && pins.cke && device.is_self_refreshing;
    return is;
  endfunction

  function automatic clocks_t at_least_two(logic [3:0] clocks);
    return clocks < 4'd2 ? 10'd2 : 10'(clocks);
  endfunction

  function automatic logic is_over(clocks_t wait_left);
    return wait_left <= 10'd1;
  endfunction

  // An auto-precharge begins in the first clock in which a PRE would be legal.
  function automatic logic closes_itself(device_t device);
    return device.is_closing && is_over(device.waits[TRas]) && is_over(device.waits[TRtp])
           && is_over(device.waits[TWr]);
  endfunction

  function automatic rule_t rule(rule_e name, part_t part, device_t device, events_t is);
    clocks_t al, cl, wl, burst, switch_ranks;
    logic needs_idle_bank, sleeps;
    {al, cl} = {10'(part.al), 10'(part.cl)};
    wl = al + cl - 10'd1;
    burst = part.is_burst_of_four ? 10'd2 : 10'd4;
    switch_ranks = burst + 10'(part.t_rtrs);
    needs_idle_bank = is.bank_act || is.refresh || is.sre;
    sleeps = is.pde || is.sre;
    case (name)
      TRcd: return '{is.bank_act, is.bank_read || is.bank_write, 10'(part.t_rcd) - al};
      TRas: return '{is.bank_act, is.bank_pre, 10'(part.t_ras)};
      TRp: return '{is.bank_pre && !is.prea || closes_itself(device), needs_idle_bank, 10'(part.t_rp)};
      TRc: return '{is.bank_act, needs_idle_bank, 10'(part.t_rc)};
      TRtp: return '{is.bank_read, is.bank_pre, al + burst - 10'd2 + at_least_two(part.t_rtp)};
      TWr: return '{is.bank_write, is.bank_pre, wl + burst + 10'(part.t_wr)};
      TRpa: return '{is.prea, is.any, 10'(part.t_rp) + 10'(part.has_eight_banks)};
      TRrd: return '{is.act, is.act, 10'(part.t_rrd)};
      TRfc: return '{is.refresh, is.any, part.t_rfc};
      // These two also forbid cutting a burst short, and so hold tCCD.
      ReadToRead: return '{is.read, is.read, burst};
      WriteToWrite: return '{is.write, is.write, burst};
      ReadToWrite: return '{is.read, is.write, burst + 10'd2};
      TWtr: return '{is.write, is.read, cl - 10'd1 + burst + at_least_two(part.t_wtr)};
      OtherReadToRead: return '{is.other_read, is.read, switch_ranks};
      OtherReadToWrite: return '{is.other_read, is.write, switch_ranks + 10'd1};
      OtherWriteToRead: return '{is.other_write, is.read, switch_ranks - 10'd1};
      OtherWriteToWrite: return '{is.other_write, is.write, switch_ranks};
      ReadToSleep: return '{is.read, sleeps, al + cl + burst + 10'd1};
      WriteToSleep: return '{is.write, sleeps, wl + burst + at_least_two(part.t_wtr)};
      TCkeHigh: return '{is.pdx || is.srx, sleeps, part.t_cke};
      TCkeLow: return '{sleeps, is.pdx || is.srx, part.t_cke};
      TXp: return '{is.pdx, is.any, part.t_xp};
      TXard: return '{is.pdx && device.is_open, is.read, part.t_xard};
      TXsnr: return '{is.srx, is.any, part.t_xsnr};
      default: return '{is.srx, is.read || is.pde, part.t_xsrd};
    endcase
  endfunction

  function automatic clocks_t gap_of(rule_e name, part_t part);
    rule_t found;
    found = rule(name, part, '0, '0);
    return found.gap;
  endfunction

  // ---- From one clock to the next ----

  function automatic clocks_t one_less(clocks_t wait_left);
    return wait_left == '0 ? '0 : wait_left - 1'b1;
  endfunction

  function automatic device_t advance(device_t device, part_t part, rank_pins_t pins);
    device_t next;
    events_t is;
    is = decode(device, pins);
    next = device;
    for (int r = 0; r < Rules; r++) begin
      rule_t found;
      found = rule(rule_e'(r), part, device, is);
      next.waits[r] = found.starts ? found.gap : one_less(device.waits[r]);
    end
    for (int i = 0; i < 4; i++) next.faw_waits[i] = one_less(device.faw_waits[i]);
    if (is.act) next.faw_waits = {next.faw_waits[2:0], 10'(part.t_faw)};

    next.is_awake = pins.cke;
    if (is.sre || is.srx) {next.is_self_refreshing, next.needs_refresh} = {is.sre, is.srx};
    if (is.refresh) next.needs_refresh = 1'b0;
    if (is.bank_pre || closes_itself(device)) {next.is_open, next.is_closing} = '0;
    if (is.bank_act) next.is_open = 1'b1;
    if ((is.bank_read || is.bank_write) && pins.a10) {next.is_open, next.is_closing} = 2'b01;
    return next;
  endfunction

  // ---- The verdict on one clock ----

  typedef struct packed {
    logic [Rules-1:0] gaps;
    logic             t_faw;
    logic             bank_state;
    logic             rank_state;
  } broken_t;

  function automatic broken_t judge(device_t device, part_t part, rank_pins_t pins);
    broken_t broken;
    events_t is;
    is = decode(device, pins);
    for (int r = 0; r < Rules; r++) begin
      rule_t found;
      found = rule(rule_e'(r), part, device, is);
      broken.gaps[r] = found.ends && !is_over(device.waits[r]);
    end
    broken.t_faw = is.act && !is_over(device.faw_waits[3]);
    broken.bank_state = (is.bank_read || is.bank_write) && !device.is_open
        || (is.bank_act || is.refresh || is.sre) && (device.is_open || device.is_closing)
        || is.pde && device.is_closing;
    // The mode is fixed, so a mode register write counts as a fault.
    broken.rank_state = is.sre && device.needs_refresh || pins.is_selected && pins.strobes == Mrs
        || pins.is_selected && pins.is_other_selected;
    return broken;
  endfunction
endpackage
