//! The script language: from text to commands and back. It knows how a command is written, not what any does.

pub(crate) mod command;
pub(crate) mod expression;
pub(crate) mod help;
pub(crate) mod parser;
pub(crate) mod spec;
pub(crate) mod text;
pub(crate) mod value;
pub(crate) mod vocabulary;
