//! The XML namespaces of 3MF and its extensions.

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Space {
    Core,
    Material,
    Production,
    /// Named sets of triangles, which do not change the shape.
    TriangleSets,
    /// An extension that gives objects a shape that is not read.
    Shape,
    /// A vendor's namespace, or an extension that only adds to a complete mesh.
    Foreign,
}

impl Space {
    pub(super) fn of(uri: &str) -> Self {
        match extension(uri) {
            Some("core/2015/02") => Self::Core,
            Some("material/2015/02") => Self::Material,
            Some("production/2015/06") => Self::Production,
            Some("trianglesets/2021/07") => Self::TriangleSets,
            Some(name) => match name.split('/').next() {
                Some("beamlattice" | "booleanoperations" | "displacement" | "volumetric") => Self::Shape,
                _ => Self::Foreign,
            },
            None => Self::Foreign,
        }
    }

    /// Some programs use the customary prefixes without declaring them.
    pub(super) fn of_undeclared(prefix: &str) -> Self {
        match prefix {
            "m" => Self::Material,
            "p" => Self::Production,
            "b" | "bo" | "d" => Self::Shape,
            _ => Self::Foreign,
        }
    }

    /// Whether a file that requires it can be read.
    pub(super) fn is_supported(self) -> bool {
        !matches!(self, Self::Shape | Self::Foreign)
    }
}

/// The name and date of one of the 3MF Consortium's namespaces.
pub(super) fn extension(uri: &str) -> Option<&str> {
    let (host, name) = uri.trim().split_once("://")?.1.split_once("/3dmanufacturing/")?;
    matches!(host, "schemas.microsoft.com" | "schemas.3mf.io").then(|| name.trim_end_matches('/'))
}
