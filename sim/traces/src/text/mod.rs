//! The pieces that trace grammars are written with.

mod digits;
mod fault;
mod fields;
mod keyword;
mod row;

pub(crate) use fault::Fault;
pub(crate) use fields::{Fields, Separator};
pub(crate) use keyword::Keyword;
pub(crate) use row::{is_any, is_decimal, is_hex, is_real, quote, tidy, words};
