//! The public API of each release, written as code that uses it. It is only compiled, never run.
//!
//! An error here means that a change would break somebody's program: mend the change, not the listing.

#![allow(unused, deprecated, non_snake_case, clippy::all)]

#[rustfmt::skip]
mod v0_1_0;
