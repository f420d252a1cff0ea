//! The text that `help` prints.

use super::spec::{Kind, Operands, Parameter, Spec, Syntax};
use super::vocabulary::Vocabulary;
use crate::CommandError;

/// The list of commands, or the usage, keys and an example of one.
pub(crate) fn help(known: Vocabulary, topic: Option<&str>) -> Result<String, CommandError> {
    topic.map_or_else(|| Ok(overview(known)), |word| known.find(word).map(details))
}

fn overview(known: Vocabulary) -> String {
    let groups = known.0.chunk_by(|a, b| a.group == b.group).map(|family| {
        let names: Vec<&str> = family.iter().map(|spec| spec.name).collect();
        format!("{:<18}{}\n", family[0].group, names.join(" "))
    });
    groups.collect::<String>() + "`help COMMAND` tells more. Lengths are in millimetres and angles in degrees."
}

fn details(spec: &Spec) -> String {
    let keys = spec.parameters.iter().map(|parameter| {
        let default = parameter.default.map(|value| format!(" ({value})")).unwrap_or_default();
        format!("  {:<10}{}{default}\n", parameter.key, parameter.help)
    });
    format!("{}\n{}\n{}Example: {}", spec.usage(), spec.summary, keys.collect::<String>(), spec.example)
}

impl Spec {
    /// One line that shows what the command takes, such as `move A... by=X,Y,Z`.
    pub fn usage(&self) -> String {
        let operands = match self.operands {
            Operands::None if self.syntax == Syntax::Assignment => " NAME =",
            Operands::None => "",
            Operands::Solid | Operands::Name => " A",
            Operands::OptionalSolid => " [A]",
            Operands::Solids(0 | 1) | Operands::Names => " A...",
            Operands::Solids(_) => " A B...",
            Operands::Sketch => " S",
        };
        let keyless = self.syntax != Syntax::Keyed;
        self.parameters.iter().fold(format!("{}{operands}", self.name), |usage, parameter| {
            let Parameter { key, kind, required, .. } = parameter;
            let word = if keyless { key.to_uppercase() } else { format!("{key}={}", placeholder(*kind)) };
            if *required { format!("{usage} {word}") } else { format!("{usage} [{word}]") }
        })
    }
}

fn placeholder(kind: Kind) -> String {
    let text = match kind {
        Kind::Choice(words) if words.len() <= 4 => return words.join("|"),
        Kind::Number | Kind::Count => "N",
        Kind::Length => "MM",
        Kind::Angle => "DEG",
        Kind::Point | Kind::Direction | Kind::Size => "X,Y,Z",
        Kind::Points => "X,Y,Z;...",
        Kind::Point2 => "U,V",
        Kind::Points2 => "U,V;...",
        Kind::Flag => "true",
        Kind::Color => "COLOR",
        Kind::Choice(_) | Kind::Text | Kind::Line => "NAME",
        Kind::Path => "FILE",
        Kind::Solid => "SOLID",
        Kind::Vertex => "vN",
        Kind::Vertices => "vN,...",
        Kind::Edge => "eN",
        Kind::Face => "fN",
    };
    text.to_owned()
}
