//! The syntax of DXF: groups of two lines, a code and a value. Each group of code 0 starts a record.

use std::borrow::Cow;
use std::iter::Zip;
use std::ops::RangeFrom;
use std::str::Lines;

use glam::DVec2;

use crate::error::{Problem, quoted};
use crate::read::words::Numbers;

#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    pub(super) code: i32,
    value: &'a str,
    line: usize,
}

pub(super) struct Record<'a> {
    /// In capitals.
    pub(super) kind: Cow<'a, str>,
    pub(super) line: usize,
    pub(super) groups: Vec<Group<'a>>,
}

pub(super) struct Records<'a> {
    lines: Zip<Lines<'a>, RangeFrom<usize>>,
    /// The group that ended the last record.
    head: Option<Group<'a>>,
}

impl<'a> Records<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { lines: text.lines().zip(1..), head: None }
    }

    /// A value may be blank, but a code may not, so blank lines before one are passed over.
    fn group(&mut self) -> Result<Option<Group<'a>>, Problem> {
        let Some((code, line)) = self.lines.find(|(code, _)| !code.trim().is_empty()) else { return Ok(None) };
        let code = code.trim().parse().map_err(|_| {
            Problem::malformed(format!("expected a group code, found {}", quoted(code.trim()))).on_line(line)
        })?;
        Ok(self.lines.next().map(|(value, line)| Group { code, value: value.trim(), line }))
    }

    pub(super) fn next(&mut self) -> Result<Option<Record<'a>>, Problem> {
        let head = loop {
            match self.head.take().map_or_else(|| self.group(), |head| Ok(Some(head)))? {
                Some(group) if group.code == 0 => break group,
                Some(_) => {}
                None => return Ok(None),
            }
        };
        let has_small_letters = head.value.bytes().any(|byte| byte.is_ascii_lowercase());
        let kind = if has_small_letters { head.value.to_ascii_uppercase().into() } else { head.value.into() };
        let mut record = Record { kind, line: head.line, groups: Vec::new() };
        while record.kind != "EOF"
            && let Some(group) = self.group()?
        {
            if group.code == 0 {
                self.head = Some(group);
                break;
            }
            record.groups.push(group);
        }
        Ok(Some(record))
    }

    /// The next record of a section.
    pub(super) fn needed(&mut self) -> Result<Record<'a>, Problem> {
        self.next()?.ok_or_else(|| Problem::malformed("the file is truncated: it ends before `ENDSEC`"))
    }

    /// The next record, if it is of this kind.
    pub(super) fn next_if(&mut self, kind: &str) -> Result<Option<Record<'a>>, Problem> {
        if self.head.is_some_and(|head| head.value.eq_ignore_ascii_case(kind)) { self.next() } else { Ok(None) }
    }
}

impl Group<'_> {
    pub(super) fn number(&self) -> Result<f64, Problem> {
        let number = self.value.parse().ok().filter(|number: &f64| number.is_finite());
        number.map_or_else(|| Numbers::default().coordinate(self.value), Ok).map_err(|bad| bad.on_line(self.line))
    }
}

impl<'a> Record<'a> {
    pub(super) fn problem(&self, fault: &str) -> Problem {
        Problem::malformed(format!("this {} {fault}", quoted(&self.kind))).on_line(self.line)
    }

    fn all(&self, code: i32) -> impl Iterator<Item = &Group<'a>> {
        self.groups.iter().filter(move |group| group.code == code)
    }

    /// Empty if the group is missing.
    pub(super) fn text(&self, code: i32) -> &'a str {
        self.all(code).next().map_or("", |group| group.value)
    }

    pub(super) fn numbers(&self, code: i32) -> Result<Vec<f64>, Problem> {
        self.all(code).map(Group::number).collect()
    }

    pub(super) fn number(&self, code: i32) -> Result<f64, Problem> {
        self.all(code).next().ok_or_else(|| self.problem(&format!("lacks its group {code}")))?.number()
    }

    pub(super) fn number_or(&self, code: i32, default: f64) -> Result<f64, Problem> {
        self.all(code).next().map_or(Ok(default), Group::number)
    }

    /// Whether any of these bits is set in group 70.
    pub(super) fn has_flag(&self, bits: u32) -> Result<bool, Problem> {
        Ok(self.number_or(70, 0.0)? as u32 & bits != 0)
    }

    /// The code of a point's Y is ten more than that of its X.
    pub(super) fn point(&self, code: i32) -> Result<DVec2, Problem> {
        Ok(DVec2::new(self.number(code)?, self.number(code + 10)?))
    }

    pub(super) fn point_or(&self, code: i32, default: DVec2) -> Result<DVec2, Problem> {
        Ok(DVec2::new(self.number_or(code, default.x)?, self.number_or(code + 10, default.y)?))
    }

    pub(super) fn points(&self, code: i32) -> Result<Vec<DVec2>, Problem> {
        let (xs, ys) = (self.numbers(code)?, self.numbers(code + 10)?);
        if xs.len() != ys.len() {
            return Err(self.problem(&format!("has {} of X and {} of Y", xs.len(), ys.len())));
        }
        Ok(xs.into_iter().zip(ys).map(DVec2::from).collect())
    }
}
