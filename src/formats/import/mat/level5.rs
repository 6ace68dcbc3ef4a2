//! MATLAB's .mat files of level 5, which `save` writes unless it is given -v7.3.
//!
//! The matfile crate inflates without a limit, and skips structures.

use super::reading;
use super::scan::{Node, Scanned, Term};
use super::source::Source;
use crate::base::{Error, Result, limits};
use crate::number::display;

const HEADER: usize = 128;
const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;
const STRUCTURE: u8 = 2;
const NUMERIC: std::ops::RangeInclusive<u8> = 6..=15;

pub fn recognises(bytes: &[u8]) -> bool {
    bytes.starts_with(b"MATLAB ")
        && bytes.get(..HEADER).is_some_and(|header| header.ends_with(b"IM") || header.ends_with(b"MI"))
}

struct Reader {
    scanned: Scanned,
    /// The bytes that may still be inflated, and the numbers that may still be read.
    room: (usize, usize),
}

fn word(bytes: &[u8]) -> Option<u32> {
    bytes.first_chunk().copied().map(u32::from_le_bytes)
}

/// Takes the next element from `bytes`, as its type and its data.
fn element<'a>(bytes: &mut &'a [u8]) -> Option<(u32, &'a [u8])> {
    let tag = word(bytes)?;
    let (kind, start, length) =
        if tag >> 16 > 0 { (tag & 0xffff, 4usize, tag >> 16) } else { (tag, 8, word(bytes.get(4..)?)?) };
    let end = start.checked_add(length as usize)?;
    let data = bytes.get(start..end)?;
    *bytes = bytes.get(if kind == COMPRESSED { end } else { end.next_multiple_of(8) }..).unwrap_or_default();
    Some((kind, data))
}

/// MATLAB stores whole numbers in the smallest type that holds them.
fn numbers((kind, data): (u32, &[u8])) -> Option<Vec<f64>> {
    fn each<const N: usize>(data: &[u8], convert: fn([u8; N]) -> f64) -> Option<Vec<f64>> {
        Some(data.as_chunks().0.iter().copied().map(convert).collect())
    }
    match kind {
        1 => each(data, |bytes| i8::from_le_bytes(bytes).into()),
        2 => each(data, |bytes| u8::from_le_bytes(bytes).into()),
        3 => each(data, |bytes| i16::from_le_bytes(bytes).into()),
        4 => each(data, |bytes| u16::from_le_bytes(bytes).into()),
        5 => each(data, |bytes| i32::from_le_bytes(bytes).into()),
        6 => each(data, |bytes| u32::from_le_bytes(bytes).into()),
        7 => each(data, |bytes| f32::from_le_bytes(bytes).into()),
        9 => each(data, f64::from_le_bytes),
        12 => each(data, |bytes| i64::from_le_bytes(bytes) as f64),
        _ => None,
    }
}

fn name_in(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).trim_end_matches('\0').to_owned()
}

impl Reader {
    fn variables(&mut self, mut bytes: &[u8], may_inflate: bool) -> Option<()> {
        while !bytes.is_empty() {
            match element(&mut bytes)? {
                (COMPRESSED, data) if may_inflate => {
                    let inflated = miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(data, self.room.0).ok()?;
                    self.room.0 -= inflated.len();
                    self.variables(&inflated, false)?;
                }
                (MATRIX, data) => self.matrix(data, None, 0)?,
                _ => {}
            }
        }
        Some(())
    }

    /// Real matrices and the fields of structures are taken; texts, cells and the rest are passed over.
    fn matrix(&mut self, mut data: &[u8], field: Option<String>, depth: usize) -> Option<()> {
        const COMPLEX: u8 = 8;
        let Some((_, &[class, flags, ..])) = element(&mut data) else { return Some(()) };
        let sizes = numbers(element(&mut data)?)?;
        let own_name = element(&mut data)?.1;
        let name = field.unwrap_or_else(|| name_in(own_name));
        if class == STRUCTURE && depth < limits::BRACKET_DEPTH {
            let width = word(element(&mut data)?.1)?.max(1);
            let names = element(&mut data)?.1;
            self.scanned.open_section(Some(name));
            for field in names.chunks(width as usize).cycle() {
                let Some((_, value)) = element(&mut data) else { break };
                self.matrix(value, Some(name_in(field)), depth + 1)?;
            }
        } else if let &[height @ (1.0..), _] = sizes.as_slice()
            && NUMERIC.contains(&class)
            && flags & COMPLEX == 0
        {
            let values = numbers(element(&mut data)?)?;
            self.room.1 = self.room.1.checked_sub(values.len())?;
            // The place of a variable stands for its line.
            let line = self.scanned.assignments.len() + 1;
            let mut terms: Vec<Node> =
                values.into_iter().map(|value| Node::Term(Term::new(display::shortest(value), line))).collect();
            let only = terms.pop_if(|_| sizes == [1.0, 1.0]);
            let value = match (only, sizes.contains(&1.0)) {
                (Some(scalar), _) => scalar,
                (None, true) => Node::List(terms),
                (None, false) => Node::List(terms).in_rows_of(height as usize).transposed(),
            };
            self.scanned.push(&name, Vec::new(), value, line);
        }
        Some(())
    }
}

pub fn read(bytes: &[u8]) -> Result<Source> {
    if !bytes.starts_with(b"MATLAB 5") || !bytes[..HEADER].ends_with(b"IM") {
        return Err(Error::input("this kind of .mat file is not read; save it again with -v7"));
    }
    let mut reader = Reader { scanned: Scanned::default(), room: (limits::FILE_BYTES, limits::FILE_VALUES) };
    reader
        .variables(&bytes[HEADER..], true)
        .ok_or_else(|| Error::input("it is damaged, or past the limits of a file once it is inflated"))?;
    reading::read(&reader.scanned).unwrap_or_else(|| Err(Error::input("it holds no matrix of numbers")))
}
