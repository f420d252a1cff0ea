//! The script language: from text to commands and back. Nothing here touches geometry.

pub(crate) mod command;
pub(crate) mod complete;
pub(crate) mod expression;
pub(crate) mod help;
pub(crate) mod parser;
pub(crate) mod spec;
pub(crate) mod text;
pub(crate) mod value;
