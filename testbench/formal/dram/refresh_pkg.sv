// JESD79-2F's account of a rank's refreshes. Nothing here comes from rtl/.
package refresh_pkg;
  import ddr2_pkg::*;

  localparam logic signed [4:0] MostInAdvance = 5'sd8;

  typedef struct packed {
    logic              is_self_refreshing;
    logic signed [4:0] debt;
    logic [13:0]       left;  // clocks until the next falls due
  } account_t;

  function automatic account_t opened(logic [13:0] t_refi);
    return '{is_self_refreshing: 1'b0, debt: '0, left: t_refi};
  endfunction

  // A REF pays for one tREFI, which limits the mean rate. If it forgives the whole debt instead,
  // the account limits the time from one REF to the next.
  function automatic account_t book(account_t account, logic [13:0] t_refi, logic forgives,
                                    rank_pins_t pins);
    account_t next;
    logic is_ref;
    is_ref = pins.is_selected && pins.strobes == Ref;
    next = account;
    next.left = account.left == 14'd1 ? t_refi : account.left - 1'b1;
    if (account.left == 14'd1) next.debt += 5'sd1;
    if (is_ref && next.debt > -MostInAdvance) next.debt -= 5'sd1;
    if (is_ref && (forgives || !pins.cke) || account.is_self_refreshing) next = opened(t_refi);
    next.is_self_refreshing = !pins.cke && (is_ref || account.is_self_refreshing);
    return next;
  endfunction
endpackage
