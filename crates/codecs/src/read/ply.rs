//! Stanford PLY, as text and in both byte orders.

use diedro_kernel::DVec3;

use super::words::{Words, plain_text};
use crate::error::{Problem, quoted};
use crate::rounding::Rounding;
use crate::soup::Soup;

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    Text,
    Little,
    Big,
}

/// The type of a number, with its size in bytes.
#[derive(Clone, Copy, PartialEq)]
enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

/// What a property means to a solid.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Axis(usize),
    Corners,
    Strips,
    Other,
}

struct Property {
    role: Role,
    /// The type of a list's length.
    length: Option<Scalar>,
    scalar: Scalar,
}

struct Element {
    name: String,
    count: usize,
    properties: Vec<Property>,
}

enum Body<'a> {
    Text(Words<'a>),
    Binary { bytes: &'a [u8], at: usize, encoding: Encoding },
}

pub(crate) fn parse(bytes: &[u8]) -> Result<Soup, Problem> {
    if let Some(end) = header_end(bytes) {
        let (encoding, elements) = header(&mut Words::new(&plain_text(&bytes[..end])))?;
        if encoding != Encoding::Text {
            return read_body(Body::Binary { bytes, at: end, encoding }, &elements);
        }
    }
    let text = plain_text(bytes);
    let mut words = Words::new(&text);
    match header(&mut words)? {
        (Encoding::Text, elements) => read_body(Body::Text(words), &elements),
        _ => Err(Problem::malformed("the header says binary, but the file was saved again as text")),
    }
}

/// The byte after the header's last line end, which is of the same kind as its first.
fn header_end(bytes: &[u8]) -> Option<usize> {
    const MARK: &[u8] = b"end_header";
    let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let mark = bytes.windows(MARK.len() + 1).position(|w| is_break(&w[0]) && w[1..].eq_ignore_ascii_case(MARK))? + 1;
    let end = mark + bytes[mark..].iter().position(is_break)?;
    Some(end + 1 + usize::from(bytes[mark - 1] == b'\n' && bytes[end..].starts_with(b"\r\n")))
}

fn header(words: &mut Words) -> Result<(Encoding, Vec<Element>), Problem> {
    if !words.word().is_some_and(|word| word.eq_ignore_ascii_case("ply")) {
        return Err(words.problem("not a PLY file: it does not start with `ply`"));
    }
    let (mut encoding, mut elements) = (None, Vec::<Element>::new());
    loop {
        let keyword = words.word();
        match words.needed(keyword, "`end_header`")?.to_ascii_lowercase().as_str() {
            "format" => {
                encoding = Some(match lower_word(words, "the format")?.as_str() {
                    "ascii" => Encoding::Text,
                    "binary_little_endian" => Encoding::Little,
                    "binary_big_endian" => Encoding::Big,
                    other => return Err(words.problem(format!("unknown format {}", quoted(other)))),
                });
            }
            "element" => {
                let name = lower_word(words, "the element's name")?;
                elements.push(Element { name, count: words.whole("a count")?, properties: Vec::new() });
            }
            "property" => {
                let element =
                    elements.last_mut().ok_or_else(|| words.problem("a property comes before any element"))?;
                element.properties.push(property(words, &element.name)?);
            }
            "end_header" => {
                return Ok((encoding.ok_or_else(|| words.problem("the header has no `format` line"))?, elements));
            }
            "comment" | "obj_info" => {}
            // Some programs sign the file without the keyword.
            _ if elements.is_empty() => {}
            other => return Err(words.problem(format!("expected `element` or `property`, found {}", quoted(other)))),
        }
        words.rest_of_line();
    }
}

fn lower_word(words: &mut Words, what: &str) -> Result<String, Problem> {
    let word = words.on_line();
    Ok(words.needed(word, what)?.to_ascii_lowercase())
}

fn property(words: &mut Words, element: &str) -> Result<Property, Problem> {
    let is_list = words.clone().on_line().is_some_and(|word| word.eq_ignore_ascii_case("list"));
    let length = if is_list { words.on_line().map(|_| scalar(words)).transpose()? } else { None };
    let scalar = scalar(words)?;
    let role = match (element, lower_word(words, "the property's name")?.as_str(), is_list) {
        ("vertex", "x", false) => Role::Axis(0),
        ("vertex", "y", false) => Role::Axis(1),
        ("vertex", "z", false) => Role::Axis(2),
        ("face", "vertex_indices" | "vertex_index", true) => Role::Corners,
        ("tristrips", "vertex_indices" | "vertex_index", true) => Role::Strips,
        _ => Role::Other,
    };
    Ok(Property { role, length, scalar })
}

fn scalar(words: &mut Words) -> Result<Scalar, Problem> {
    Ok(match lower_word(words, "a type")?.as_str() {
        "char" | "int8" => Scalar::Signed(1),
        "short" | "int16" => Scalar::Signed(2),
        "int" | "int32" => Scalar::Signed(4),
        "int64" => Scalar::Signed(8),
        "uchar" | "uint8" => Scalar::Unsigned(1),
        "ushort" | "uint16" => Scalar::Unsigned(2),
        "uint" | "uint32" => Scalar::Unsigned(4),
        "uint64" => Scalar::Unsigned(8),
        "float" | "float32" => Scalar::Float(4),
        "double" | "float64" => Scalar::Float(8),
        other => return Err(words.problem(format!("unknown type {}", quoted(other)))),
    })
}

fn read_body(mut body: Body, elements: &[Element]) -> Result<Soup, Problem> {
    let has = |element: &Element, role| element.properties.iter().any(|property| property.role == role);
    let mut vertex_elements = elements.iter().filter(|element| element.name == "vertex");
    let vertex = match (vertex_elements.next(), vertex_elements.next()) {
        (Some(vertex), None) if (0..3).all(|axis| has(vertex, Role::Axis(axis))) => vertex,
        _ => return Err(Problem::malformed("the header needs one `vertex` element with properties x, y and z")),
    };
    let (mut soup, mut list) = (Soup::default(), Vec::new());
    // Every item takes at least a byte, so no count can make this outlast the file.
    for element in elements.iter().filter(|element| !element.properties.is_empty()) {
        for _ in 0..element.count {
            let mut point = None;
            for property in &element.properties {
                if let Role::Axis(axis) = property.role {
                    point.get_or_insert(DVec3::ZERO)[axis] = body.coordinate(property.scalar)?;
                } else {
                    body.list(property, &mut list)?;
                    add_faces(&mut soup, property.role, &list, vertex.count).map_err(|problem| body.locate(problem))?;
                }
            }
            if let Some(point) = point {
                soup.point(point)?;
            }
        }
    }
    let single = vertex.properties.iter().any(|p| p.role == Role::Axis(0) && p.scalar == Scalar::Float(4));
    soup.rounding = match body {
        Body::Text(words) => Rounding::Printed(words.numbers.digits),
        Body::Binary { .. } if single => Rounding::Single,
        Body::Binary { .. } => Rounding::Double,
    };
    Ok(soup)
}

fn add_faces(soup: &mut Soup, role: Role, list: &[f64], vertices: usize) -> Result<(), Problem> {
    let checked = |list: &[f64]| -> Result<smallvec::SmallVec<[u32; 8]>, Problem> {
        list.iter().map(|&index| Soup::corner(index, vertices)).collect()
    };
    match role {
        Role::Corners => soup.face(&checked(list)?),
        Role::Strips => list.split(|&index| index == -1.0).try_for_each(|strip| {
            let strip = checked(strip)?;
            strip.windows(3).enumerate().try_for_each(|(at, w)| soup.face(&[w[at % 2], w[1 - at % 2], w[2]]))
        }),
        Role::Axis(_) | Role::Other => Ok(()),
    }
}

impl Body<'_> {
    fn locate(&self, problem: Problem) -> Problem {
        match self {
            Self::Text(words) => problem.on_line(words.line()),
            Self::Binary { at, .. } => problem.within(format_args!("byte {at}")),
        }
    }

    fn number(&mut self, scalar: Scalar) -> Result<f64, Problem> {
        match self {
            Self::Text(words) => {
                let word = words.word();
                // What is not a number matters only if it is used; normals are often broken.
                Ok(words.needed(word, "a number")?.trim_end_matches([',', ';']).parse().unwrap_or(f64::NAN))
            }
            Self::Binary { bytes, at, encoding } => {
                let (Scalar::Signed(size) | Scalar::Unsigned(size) | Scalar::Float(size)) = scalar;
                let truncated =
                    || Problem::malformed(format!("the file is truncated: it ends at byte {}", bytes.len()));
                let field = bytes.get(*at..*at + size).ok_or_else(truncated)?;
                *at += size;
                let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
                let bits = if *encoding == Encoding::Big {
                    field.iter().fold(0, append)
                } else {
                    field.iter().rfold(0, append)
                };
                let spare = 64 - 8 * size;
                Ok(match scalar {
                    Scalar::Signed(_) => ((bits << spare) as i64 >> spare) as f64,
                    Scalar::Unsigned(_) => bits as f64,
                    Scalar::Float(4) => f32::from_bits(bits as u32).into(),
                    Scalar::Float(_) => f64::from_bits(bits),
                })
            }
        }
    }

    fn coordinate(&mut self, scalar: Scalar) -> Result<f64, Problem> {
        if let Self::Text(words) = self {
            let word = words.word();
            return words.coordinate(words.needed(word, "a coordinate")?);
        }
        let value = self.number(scalar)?;
        if value.is_finite() {
            Ok(value)
        } else {
            Err(self.locate(Problem::malformed("a coordinate is not a finite number")))
        }
    }

    /// The numbers of a property: one, unless it is a list.
    fn list(&mut self, property: &Property, list: &mut Vec<f64>) -> Result<(), Problem> {
        let length = property.length.map_or(Ok(1.0), |scalar| self.number(scalar))?;
        if length < 0.0 || length.fract() != 0.0 {
            return Err(self.locate(Problem::malformed("the length of a list is not a whole number")));
        }
        list.clear();
        for _ in 0..length as u64 {
            let number = self.number(property.scalar)?;
            if property.role != Role::Other {
                list.push(number);
            }
        }
        Ok(())
    }
}
