//! STL, text and binary.

mod text;

use std::hash::BuildHasher;

use diedro_kernel::DVec3;
use diedro_kernel::parallel::{first_where, tabulate};
use rustc_hash::FxBuildHasher;

use super::words::plain_text;
use crate::encoding::decode_text;
use crate::error::{Problem, counted};
use crate::limits::check_facets;
use crate::rounding::Rounding;
use crate::soup::Soup;

const HEADER: usize = 84;
const RECORD: usize = 50;

pub(crate) fn parse(bytes: &[u8]) -> Result<Soup, Problem> {
    let soup = if is_text(bytes) { text::parse(&plain_text(bytes)) } else { parse_binary(bytes) }?;
    Ok(soup.unshared())
}

/// The first word says nothing, since many binary headers start with `solid` too.
fn is_text(bytes: &[u8]) -> bool {
    if stated_count(bytes).is_some_and(|count| (bytes.len() - HEADER) as u64 == count as u64 * RECORD as u64) {
        return false;
    }
    let head = decode_text(&bytes[..bytes.len().min(1024)]).to_ascii_lowercase();
    let printable = !head.contains(|c: char| c < ' ' && !c.is_whitespace());
    printable || head.contains("vertex") && head.contains("endloop")
}

fn stated_count(bytes: &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(HEADER - 4..)?.first_chunk()?) as usize)
}

fn parse_binary(bytes: &[u8]) -> Result<Soup, Problem> {
    let Some(stated) = stated_count(bytes) else {
        return Err(Problem::malformed(format!(
            "the file is truncated: it ends at byte {}, in the header",
            bytes.len()
        )));
    };
    let body = &bytes[HEADER..];
    let count = true_count(body, stated)?;
    check_facets(count)?;
    let points = tabulate(count, |index| facet(body, index)).into_flattened();
    if let Some(index) = first_where(points.len(), |point| !points[point].is_finite()).map(|point| point / 3) {
        let (facet, byte) = (index + 1, HEADER + index * RECORD);
        return Err(Problem::malformed(format!(
            "facet {facet} at byte {byte} has a coordinate that is not a finite number"
        )));
    }
    let mut soup = Soup::of_corners(points);
    soup.rounding = Rounding::Single;
    if count != stated {
        soup.note(None, format!("the header counts {}, but the file holds {count}", counted(stated, "facet")));
    }
    if let Some(extra @ 1..) = body.len().checked_sub(count * RECORD) {
        soup.note(None, format!("ignored {} after the last facet", counted(extra, "byte")));
    }
    Ok(soup)
}

/// The corners in a record. The last one may lack its two bytes of attributes.
#[inline]
fn facet(body: &[u8], index: usize) -> [DVec3; 3] {
    let numbers = body[index * RECORD..][..RECORD - 2].as_chunks().0;
    let number = |index: usize| f64::from(f32::from_le_bytes(numbers[index]));
    let corner = |first: usize| DVec3::new(number(first), number(first + 1), number(first + 2));
    [corner(3), corner(6), corner(9)]
}

/// Where the header and the size disagree, believes the one that closes the surface.
fn true_count(body: &[u8], stated: usize) -> Result<usize, Problem> {
    let held = (body.len() + 2) / RECORD;
    let padded = || body[stated * RECORD..].iter().all(|&byte| byte == 0);
    if stated == held || stated < held && padded() {
        Ok(stated)
    } else if held > 0 && (stated == 0 || closes(body, held)) {
        Ok(held)
    } else if stated > held {
        Err(Problem::malformed(format!(
            "the file is truncated: the header counts {}, but it ends at byte {} after {held}",
            counted(stated, "facet"),
            HEADER + body.len()
        )))
    } else if body.len().is_multiple_of(RECORD) && !closes(body, stated) {
        Ok(held)
    } else {
        Ok(stated)
    }
}

/// Whether every edge of the first facets is used an even number of times, so that its hashes cancel.
fn closes(body: &[u8], count: usize) -> bool {
    let bits = |point: DVec3| (point + 0.0).to_array().map(f64::to_bits);
    let edge = |a, b| if a == b { 0 } else { FxBuildHasher.hash_one([Ord::min(a, b), Ord::max(a, b)]) };
    let sides = (0..count).map(|index| facet(body, index).map(bits));
    sides.fold(0, |sum, [a, b, c]| sum ^ edge(a, b) ^ edge(b, c) ^ edge(c, a)) == 0
}
