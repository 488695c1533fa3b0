//! What is left of the frames after a number of erases.
//!
//! Cells fail independently, and a frame has many, so its bad cells follow a Poisson law with the
//! mean (erases / endurance)^shape. That gives the share of the frames in each state without
//! visiting them. The same cells fail in either mode, but later in SLC.

use super::Design;
use super::design::Mode;

/// The frames that have one mode and one strength.
pub(super) struct Group {
    /// Of all frames, dead ones too.
    share: f64,
    pub(super) mode: Mode,
    pub(super) strength: f64,
}

impl Group {
    fn pages(&self) -> f64 {
        self.share * f64::from(self.mode.pages_per_frame)
    }
}

/// The live frames of one log.
#[derive(Default)]
pub(super) struct Pool(Vec<Group>);

impl Pool {
    /// The pages that it holds, for each frame that it began with.
    pub(super) fn pages(&self) -> f64 {
        self.0.iter().map(Group::pages).sum()
    }

    /// The share of those frames that is still in use.
    pub(super) fn live_share(&self) -> f64 {
        self.0.iter().map(|group| group.share).sum()
    }

    /// The mean over its pages, or 0 if it has none.
    pub(super) fn mean(&self, figure: impl Fn(&Group) -> f64) -> f64 {
        let pages = self.pages();
        let weighted = self.0.iter().map(|it| figure(it) * it.pages() / pages);
        weighted.sum()
    }
}

impl Design {
    /// The main log's frames and the hot log's, once each has had `erases`.
    pub(super) fn pools(&self, erases: f64, shape: f64) -> [Pool; 2] {
        // Far beyond any code's strength, but finite.
        let mean_errors = |mode: Mode| (erases / mode.endurance).powf(shape).min(1e6);
        let in_main = mean_errors(self.main);
        let mut main = self.groups(self.main, self.error_shares(in_main));
        let Some(slc) = self.slc else {
            return [Pool(main), Pool::default()];
        };

        // A frame has switched if the cells that are bad only in MLC take it past the code's limit.
        let hot = self.error_shares(mean_errors(slc));
        let mlc_only = self.error_shares(in_main - mean_errors(slc));
        let switched = hot.iter().enumerate().map(|(errors, share)| {
            let stays_mlc: f64 = mlc_only[..mlc_only.len() - errors].iter().sum();
            share * (1.0 - stays_mlc).max(0.0)
        });
        main.extend(self.groups(slc, switched));
        [Pool(main), Pool(self.groups(slc, hot))]
    }

    /// The erases after which `dead_share` of the frames is out of use.
    pub(super) fn last_erase(&self, dead_share: f64, shape: f64) -> f64 {
        let (mut few, mut many) = (0.0, 1000.0);
        for _ in 0..60 {
            let errors = f64::midpoint(few, many);
            if self.error_shares(errors).iter().sum::<f64>() > 1.0 - dead_share {
                few = errors;
            } else {
                many = errors;
            }
        }
        self.slc.unwrap_or(self.main).endurance * many.powf(shape.recip())
    }

    /// The shares of the frames with 0, 1, 2... bad cells, as far as they are usable: a code must
    /// be one stronger than its page's errors, to catch the next.
    fn error_shares(&self, mean: f64) -> Vec<f64> {
        let mut shares = vec![(-mean).exp()];
        for errors in 1..self.most_strength {
            shares.push(shares[errors as usize - 1] * mean / f64::from(errors));
        }
        shares
    }

    fn groups(&self, mode: Mode, error_shares: impl IntoIterator<Item = f64>) -> Vec<Group> {
        let group = |(share, errors): (f64, u32)| Group {
            share,
            mode,
            strength: f64::from((errors + 1).max(self.least_strength)),
        };
        error_shares.into_iter().zip(0..).map(group).collect()
    }
}
