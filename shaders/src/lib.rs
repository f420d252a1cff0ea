//! The WGSL shaders that draw Diedro's views. Their interface is private to `diedro-render`.

/// One shader module with every entry point.
pub const SOURCE: &str = concat!(
    include_str!("../common.wgsl"),
    include_str!("../backdrop.wgsl"),
    include_str!("../faces.wgsl"),
    include_str!("../lines.wgsl"),
);
