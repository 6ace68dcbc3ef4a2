//! Collecting into a `Vec` by one plain loop.
//!
//! `collect` goes through a dozen generic functions for each place that calls it, and the optimiser works through the
//! closure again in every one. That pays only in inner loops over floats, which it can vectorise.

use super::Result;

pub trait CollectVec: Iterator + Sized {
    /// As `collect::<Vec<_>>`.
    #[inline(never)]
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::with_capacity(self.size_hint().0);
        for item in self {
            items.push(item);
        }
        items
    }

    /// As `collect::<Result<Vec<_>>>`: it stops at the first error.
    #[inline(never)]
    fn try_collect_vec<T>(self) -> Result<Vec<T>>
    where
        Self: Iterator<Item = Result<T>>,
    {
        let mut items = Vec::new();
        for item in self {
            items.push(item?);
        }
        Ok(items)
    }
}

impl<I: Iterator> CollectVec for I {}
