//! Staggering and postponing refresh.

use twindimm_controller::CommandKind::{PrechargeAll, Refresh};
use twindimm_harness::Testbench;

use crate::support::{Waves, address, awake, lockstep, model, read, row_hits, write};

const T_REFI: u64 = 2600;

#[test]
fn ranks_take_turns_at_even_distances() {
    for ranks in 1..=16 {
        let config = awake(&format!("memory.ranks={ranks}"));
        let mut commands = model(&config, &[read(5 * T_REFI + 100, 0)]).commands;
        commands.retain(|command| command.kind == Refresh);

        let turns = commands.iter().map(|command| u64::from(command.rank));
        assert!(turns.eq((0..5).flat_map(|_| 0..ranks)), "{ranks} ranks");
        let distances = |apart: usize| {
            let windows = commands.windows(apart + 1);
            windows.map(move |window| window[apart].cycle - window[0].cycle)
        };
        let share = T_REFI / ranks..=T_REFI.div_ceil(ranks);
        assert!(
            distances(1).all(|gap| share.contains(&gap)),
            "{ranks} ranks"
        );
        // The period is exact even where the ranks do not divide it.
        assert!(
            distances(ranks as usize).all(|gap| gap == T_REFI),
            "{ranks} ranks"
        );
    }
}

#[test]
fn a_busy_rank_postpones_up_to_max_owed_and_catches_up_when_idle() {
    for max_owed in [1, 2, 5, 8] {
        let config = awake(&format!("refresh.max_owed={max_owed}"));
        let mut requests = row_hits(6000);
        requests.push(read(10 * T_REFI + 100, 0));
        let (run, waves) = Waves::of(Testbench::new(&config), &config, &requests, 0..i64::MAX);

        let most_owed = [0, 1].map(|rank| {
            let owed = waves.values(&format!("channel0.rank{rank}.refreshes_owed"));
            owed.into_iter().max().unwrap()
        });
        assert_eq!(most_owed, [max_owed, 1]);
        let times = run.times(0, Refresh);
        let delay = times[0] - (T_REFI / 2 + (max_owed - 1) * T_REFI);
        assert!(delay < 20, "it only waits to close its row, not {delay}");
        assert_eq!(times.len(), 10);
    }
}

#[test]
fn rows_that_were_closed_for_a_refresh_stay_closed_until_it_is_done() {
    // At one of these paces, each write comes between the PREA and its REF.
    for gap in 14..24 {
        let writes = (0..2 * T_REFI / gap).map(|index| write(index * gap, address(0, 0, 0, 0)));
        let run = lockstep(&awake(""), &writes.collect::<Vec<_>>());
        let counts = [PrechargeAll, Refresh].map(|kind| run.times(0, kind).len());
        assert!(counts[0] <= counts[1], "{counts:?} at a gap of {gap}");
        assert!(gap < 20 || counts[1] == 2, "{counts:?} at a gap of {gap}");
    }
}
