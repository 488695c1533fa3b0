//! The least time between two commands.

use super::event::*;
use crate::Datasheet;
use crate::time::Clocks;

/// Which earlier commands a rule holds a command apart from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// Those to its bank. A command that names no bank goes to every bank of its rank.
    Bank,
    /// Those to its rank.
    Rank,
    /// The fourth ACT before it in its rank.
    FourthActivate,
    /// Those on its channel.
    Channel,
    /// Those to the other ranks of its channel.
    OtherRank,
}

/// How a rule measures its gap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    /// From the earlier command.
    AtLeast,
    /// The same, but a gap of exactly [`INTERRUPTION`] is allowed too.
    OrInterrupt,
    /// From the ACT that opened the earlier command's row, until its bank's next ACT.
    FromItsAct,
}

/// A burst of eight can be cut short this long after it starts, and at no other time.
pub(crate) const INTERRUPTION: Clocks = 2;

/// Any of `later` must come at least `gap` after any of `earlier` in its `scope`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule {
    pub(crate) name: &'static str,
    pub(crate) earlier: Events,
    pub(crate) later: Events,
    pub(crate) scope: Scope,
    pub(crate) measure: Measure,
    pub(crate) gap: Clocks,
}

/// Every spacing rule. One that does not apply to this part has a gap of zero.
pub(crate) fn rules(part: &Datasheet) -> Vec<Rule> {
    use {Measure::*, Scope::*};

    let al = Clocks::from(part.additive_latency);
    let (rl, wl, burst) = (part.read_latency(), part.write_latency(), part.burst());
    let t_rcd = part.at_least(part.t_rcd_ps);
    let t_rp = part.at_least(part.t_rp_ps);
    let t_ras = part.at_least(part.t_ras_ps);
    let t_rc = part.at_least(part.t_rc_ps);
    let t_rrd = part.at_least(part.t_rrd_ps);
    let t_wtr = part.at_least(part.t_wtr_ps).max(2);
    let t_rfc = part.at_least(part.t_rfc_ps);
    let t_xsnr = part.at_least(part.t_xsnr_ps);
    let [t_ccd, t_xp, t_xard, t_xards, t_xsrd, t_cke, t_rtrs] = [
        part.t_ccd,
        part.t_xp,
        part.t_xard,
        part.t_xards,
        part.t_xsrd,
        part.t_cke,
        part.t_rtrs,
    ]
    .map(Clocks::from);

    let only_if = |applies: bool, gap: Clocks| if applies { gap } else { 0 };
    let t_faw = only_if(part.banks > 4, part.at_least(part.t_faw_ps));
    let long_burst = only_if(burst > INTERRUPTION, burst);
    let fast_exit = only_if(!part.slow_exit, t_xard);
    let slow_exit = only_if(part.slow_exit, (t_xards - al).max(1));
    let (rd_to_pre, wr_to_pre) = (part.read_to_precharge(), part.write_to_precharge());
    let rda_to_idle = part.read_to_precharge_plus(part.t_rp_ps);

    #[rustfmt::skip]
    let table = [
        // name                            earlier     later            scope           measure      gap
        ("command bus",                    ON_BUS,     ON_BUS,          Channel,        AtLeast,     1),

        // Opening and closing rows.
        ("tRCD",                           ACT,        BURSTS,          Bank,           AtLeast,     (t_rcd - al).max(1)),
        ("tRAS",                           ACT,        PRE | PREA,      Bank,           AtLeast,     t_ras),
        ("tRP",                            PRE,        NEED_IDLE,       Bank,           AtLeast,     t_rp),
        ("tRPA",                           PREA,       NEED_IDLE,       Rank,           AtLeast,     part.t_rpa()),
        ("tRC",                            ACT,        ACT,             Bank,           AtLeast,     t_rc),
        ("tRRD",                           ACT,        ACT,             Rank,           AtLeast,     t_rrd),
        ("tFAW",                           ACT,        ACT,             FourthActivate, AtLeast,     t_faw),
        ("tRTP",                           READS,      PRE | PREA,      Bank,           AtLeast,     rd_to_pre),
        ("tWR",                            WRITES,     PRE | PREA,      Bank,           AtLeast,     wr_to_pre),
        ("tRFC",                           REF,        NEED_IDLE | PRE | PREA, Rank,    AtLeast,     t_rfc),

        // An auto-precharge starts when both its burst and tRAS allow.
        ("tRP after RDA",                  RDA,        NEED_IDLE,       Bank,           AtLeast,     rda_to_idle),
        ("tDAL",                           WRA,        NEED_IDLE,       Bank,           AtLeast,     wr_to_pre + t_rp),
        ("auto-precharge waits for tRAS",  RDA | WRA,  NEED_IDLE,       Bank,           FromItsAct,  t_ras + t_rp),

        // Bursts of one rank.
        ("tCCD (reads)",                   READS,      READS,           Rank,           AtLeast,     t_ccd),
        ("tCCD (writes)",                  WRITES,     WRITES,          Rank,           AtLeast,     t_ccd),
        ("RD burst cut short",             RD,         READS,           Rank,           OrInterrupt, long_burst),
        ("WR burst cut short",             WR,         WRITES,          Rank,           OrInterrupt, long_burst),
        ("RDA burst cut short",            RDA,        READS,           Rank,           AtLeast,     long_burst),
        ("WRA burst cut short",            WRA,        WRITES,          Rank,           AtLeast,     long_burst),
        ("read to write",                  READS,      WRITES,          Rank,           AtLeast,     burst + 2),
        ("tWTR",                           WRITES,     READS,           Rank,           AtLeast,     wl - al + burst + t_wtr),

        // Bursts of two ranks.
        ("tRTRS (read to read)",           READS,      READS,           OtherRank,      AtLeast,     burst + t_rtrs),
        ("tRTRS (read to write)",          READS,      WRITES,          OtherRank,      AtLeast,     rl + burst + t_rtrs - wl),
        ("tRTRS (write to read)",          WRITES,     READS,           OtherRank,      AtLeast,     wl + burst + t_rtrs - rl),
        ("tRTRS (write to write)",         WRITES,     WRITES,          OtherRank,      AtLeast,     burst + t_rtrs),

        // Lowering CKE.
        ("command to PDE",                 ACT | PRE | PREA | REF, PDE, Rank,           AtLeast,     1),
        ("read to CKE low",                READS,      PDE | SRE,       Rank,           AtLeast,     rl + burst + 1),
        ("WR to PDE",                      WR,         PDE,             Rank,           AtLeast,     wl + burst + t_wtr),
        ("WRA to PDE",                     WRA,        PDE,             Rank,           AtLeast,     wr_to_pre + 1),
        ("WRA to PDE waits for tRAS",      WRA,        PDE,             Rank,           FromItsAct,  t_ras + 1),
        ("tCKE (high)",                    PDX,        PDE | SRE,       Rank,           AtLeast,     t_cke),
        ("tXSRD (PDE)",                    SRX,        PDE,             Rank,           AtLeast,     t_xsrd),

        // Raising CKE.
        ("tCKE (low)",                     PDE | SRE,  PDX | SRX,       Rank,           AtLeast,     t_cke),
        ("tXP",                            PDX,        ON_BUS & !READS, Rank,           AtLeast,     t_xp),
        ("tXARD",                          PDX_ACTIVE, READS,           Rank,           AtLeast,     fast_exit),
        ("tXARDS",                         PDX_ACTIVE, READS,           Rank,           AtLeast,     slow_exit),
        ("tXSNR",                          SRX,        ON_BUS & !READS, Rank,           AtLeast,     t_xsnr),
        ("tXSRD",                          SRX,        READS,           Rank,           AtLeast,     t_xsrd),
    ];
    let rule = |(name, earlier, later, scope, measure, gap)| Rule {
        name,
        earlier,
        later,
        scope,
        measure,
        gap,
    };
    table.map(rule).into()
}
