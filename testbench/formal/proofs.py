"""The proofs, their sizes, and the bugs that each must catch."""

from .plan import Layer, Proof, Search, Seed

CHANNEL = {"RANKS": 2, "QUEUE_DEPTH": 4}
QUEUE = Layer("queue", ("*.u_queue.*",))
SMALL = {"QUEUE_DEPTH": 2}
QUICK = {**SMALL, "QUICK": 1}

TIMING = Proof(
    name="timing",
    folder="dram",
    parameters=CHANNEL,
    boot=2,
    layers=(QUEUE, Layer("bank", ("*.u_bank.*", "*.flags*")), Layer("rules", depth=2)),
    covers=(Search(15, SMALL), Search(28, QUICK)),
    seeds=(
        Seed(
            "short-t-rcd",
            "dram/bank.sv",
            "since_activate_q >= settings_i.t_rcd",
            "since_activate_q >= settings_i.t_rcd - 1'b1",
            breaks="bank_gaps",
            search=Search(14, SMALL),
        ),
        Seed(
            "no-t-rrd",
            "dram/rank.sv",
            "rrd_done_d && faw_done_d",
            "faw_done_d",
            breaks="rank_gaps",
            search=Search(14, SMALL),
        ),
        Seed(
            "no-write-recovery",
            "dram/bank.sv",
            "was_written_q ? settings_i.write_to_precharge",
            "1'b0 ? settings_i.write_to_precharge",
            breaks="bank_gaps",
            search=Search(20, QUICK),
        ),
    ),
)

SLEEP = Proof(
    name="sleep",
    folder="dram",
    parameters=CHANNEL,
    boot=2,
    layers=(QUEUE, Layer("power", depth=2)),
    covers=(Search(16, SMALL),),
    seeds=(
        Seed(
            "serves-as-cke-falls",
            "dram/upkeep.sv",
            "is_awake_q && is_free && !apply_i",
            "is_awake_q && is_free",
            breaks="rank_is_awake",
            search=Search(11, SMALL),
        ),
    ),
)

EXAMPLE = {**SMALL, "RANKS": 1, "EXAMPLE": 1}

REFRESH = Proof(
    name="refresh",
    folder="dram",
    parameters=CHANNEL,
    boot=2,
    layers=(
        QUEUE,
        Layer("states", ("*.u_bank.*", "*.state_*")),
        Layer("counts", ("*.count_*",)),
        Layer("stopwatches", ("*.watch_*",)),
        Layer("busy", ("*.busy_briefly",)),
        Layer("progress", ("*.need_falls",)),
        Layer("bound", ("*.need_is_short",)),
        Layer("deadline"),
    ),
    covers=(Search(48, EXAMPLE),),
    seeds=(
        Seed(
            "postpones-once-more",
            "dram/upkeep.sv",
            "owed_d >= max_owed_i",
            "owed_d > max_owed_i",
            breaks="is_on_time",
            search=Search(58, EXAMPLE),
        ),
    ),
)

START_GAP = Proof(
    name="start_gap",
    folder="nvram",
    parameters={"REGIONS": 2, "WORD_BITS": 6},
    boot=3,
    layers=(
        Layer("flow", ("*.flow_*", "each_*")),
        Layer("stages", ("*.stage_*",)),
        Layer("sums", ("*.sum_*",)),
        Layer("moves", ("*.home_*", "*.copy_exists", "no_copy_overwrites_it")),
        Layer("map"),
    ),
    covers=(Search(20, {"WORD_BITS": 3}),),
    seeds=(
        Seed(
            "regions-overlap",
            "nvram/nvram_start_gap.sv",
            "~region_mask_q) + 32'(regions_q[0])",
            "~region_mask_q)",
            breaks="no_other_word_is_there",
            search=Search(12, {"WORD_BITS": 3}),
        ),
        Seed(
            "start-stands-still",
            "nvram/nvram_start_gap.sv",
            "row_q.start + 1'b1",
            "row_q.start",
            breaks="word_is_found",
            search=Search(14, {"WORD_BITS": 3}),
        ),
    ),
)

# Cuts the watched bit's logic out of each line's, so that the rest can be dropped.
BIT_BY_BIT = "; ".join(
    [
        # A selector's place in its line is a remainder, by 1 if each cell has its own.
        "opt_expr t:$mod; opt_clean; opt_expr t:$mul",
        "memory_map; bmuxmap; bwmuxmap; opt -keepdc -nodffe -nosdff",
        *["splitcells r:WIDTH>=128 r:Y_WIDTH>=128"] * 24,
    ]
)


def scenario(depth: int, **parameters: int) -> Search:
    return Search(depth, {**parameters, "LAST_CLOCK": depth - 1})


GROUPING = Proof(
    name="grouping",
    folder="cache",
    parameters={"SELECTOR_GRAIN": 1, "BIT": 300, "TAG_BITS": 4},
    prepare=BIT_BY_BIT,
    bounded=(
        scenario(44, PRIMARY=0, PARTNER=3),
        scenario(44, PRIMARY=2, PARTNER=3),
        scenario(54, PRIMARY=1, PARTNER=2, PARTIAL=0b01),
        scenario(66, PRIMARY=0, PARTNER=1, REQUESTS=3, WRITES=0b011, OTHER_LINE=0b010),
    ),
    covers=(Search(44),),
    seeds=(
        Seed(
            "ignores-selectors",
            "cache/cache_sequencer.sv",
            "takes_first_q ? '1 : selector_mask",
            "takes_first_q ? '1 : '0",
            breaks="reads_what_was_written",
            search=Search(44),
        ),
        Seed(
            "swaps-tag-halves",
            "cache/cache_tags.sv",
            "mask[b] = entries_i[w]",
            "mask[b] = !entries_i[w]",
            breaks="reads_what_was_written",
            search=Search(44),
        ),
        Seed(
            "loses-the-id",
            "cache/cache_sequencer.sv",
            "response_tag_o = {job_q.id,",
            "response_tag_o = {16'd0,",
            breaks="answers_a_request",
            search=Search(44),
        ),
    ),
)

PROOFS = (TIMING, SLEEP, REFRESH, START_GAP, GROUPING)
