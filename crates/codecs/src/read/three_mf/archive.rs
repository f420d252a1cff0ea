//! The ZIP package around a 3MF model. Entries are only ever unpacked into memory.

use std::io::{Cursor, Read};

use rustc_hash::FxHashMap;
use zip::ZipArchive;

use super::xml::{Step, walk};
use crate::encoding::decode_text;
use crate::error::Problem;
use crate::limits::{COMPRESSION, FILE_BYTES};

pub(super) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// By [`part_name`].
    entries: FxHashMap<String, usize>,
    /// The bytes that may still be unpacked.
    allowance: u64,
}

/// The one spelling of a name in the package: no leading slash, no escapes, and lower case.
pub(super) fn part_name(name: &str) -> String {
    let (mut bytes, mut rest) = (Vec::new(), name.trim().as_bytes());
    while let [first, after @ ..] = rest {
        let escaped = after
            .get(..2)
            .filter(|_| *first == b'%')
            .and_then(|hex| u8::from_str_radix(str::from_utf8(hex).ok()?, 16).ok());
        bytes.push(escaped.unwrap_or(*first));
        rest = &after[if escaped.is_some() { 2 } else { 0 }..];
    }
    String::from_utf8_lossy(&bytes).replace('\\', "/").trim_start_matches("./").trim_start_matches('/').to_lowercase()
}

impl<'a> Archive<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, Problem> {
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(|error| {
            Problem::malformed(match bytes {
                [b'P', b'K', ..] => format!("the ZIP archive is damaged or truncated: {error}"),
                _ => "not a 3MF file: it is not a ZIP archive".to_owned(),
            })
        })?;
        let names = zip.file_names().enumerate().filter_map(|(index, name)| Some((part_name(&name.ok()?), index)));
        Ok(Self {
            entries: names.collect(),
            zip,
            allowance: (COMPRESSION * bytes.len() as u64).clamp(64 << 20, FILE_BYTES),
        })
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.entries.contains_key(&part_name(name))
    }

    pub(super) fn unpack(&mut self, name: &str) -> Result<Vec<u8>, Problem> {
        let damaged =
            |error: &dyn ToString| Problem::malformed(format!("{name} cannot be unpacked: {}", error.to_string()));
        let index = self
            .entries
            .get(&part_name(name))
            .ok_or_else(|| Problem::malformed(format!("the archive has no {name}")))?;
        let entry = self.zip.by_index(*index).map_err(|error| damaged(&error))?;
        let size = entry.size();
        let too_large = || {
            Problem::limit(format!(
                "the archive unpacks past the limit of {} GiB, or of {COMPRESSION} times its size",
                FILE_BYTES >> 30
            ))
        };
        self.allowance = self.allowance.checked_sub(size).ok_or_else(too_large)?;
        let mut bytes = Vec::with_capacity(size as usize + 1);
        entry.take(size + 1).read_to_end(&mut bytes).map_err(|error| damaged(&error))?;
        if bytes.len() as u64 > size {
            return Err(damaged(&"it is larger than the archive says"));
        }
        Ok(bytes)
    }

    /// The model part that the package's relationships name, or failing that the likeliest one.
    pub(super) fn root_model(&mut self) -> Result<String, Problem> {
        const RELATIONSHIPS: &str = "_rels/.rels";
        let mut named = None;
        if self.has(RELATIONSHIPS) {
            walk(&decode_text(&self.unpack(RELATIONSHIPS)?), RELATIONSHIPS, |step| {
                if let Step::Open(element) = step
                    && element.get("Type")?.is_some_and(|kind| kind.ends_with("/3dmodel"))
                    && named.is_none()
                {
                    named = element.get("Target")?.map(|target| part_name(&target));
                }
                Ok(())
            })?;
        }
        let models = self.entries.keys().filter(|name| name.ends_with(".model"));
        let likeliest =
            || models.min_by_key(|name| (name.matches('/').count(), *name != "3d/3dmodel.model", *name)).cloned();
        named.or_else(likeliest).ok_or_else(|| Problem::malformed("not a 3MF file: the archive holds no 3D model"))
    }
}
