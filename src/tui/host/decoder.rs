//! From the terminal's bytes to keys, however a slow line has split or joined them.
//!
//! Bytes are held until the line has been quiet for a while, which is longer if they end in the middle of a sequence.

use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::burst::is_plainly_pasted;
use crate::base::limits;

const ESC: u8 = 0x1b;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";
/// The Esc key as the kitty protocol spells it, which nothing can run into.
const LONE_ESCAPE: &[u8] = b"\x1b[27u";

/// No hand types two keys this close together, so what follows sooner belongs to the same burst.
pub const BURST_GAP: Duration = Duration::from_millis(4);
/// The wait for the next packet of an escape sequence or a paste.
pub const PACKET_GAP: Duration = Duration::from_millis(120);
/// The wait for the rest of something that is surely unfinished.
const STALL: Duration = Duration::from_millis(1000);
/// After Esc has been let through, a `[` is held this long in case it is the rest of a sequence after all.
const SECOND_THOUGHT: Duration = Duration::from_millis(300);

#[derive(Debug, PartialEq)]
pub enum Input {
    Event(Event),
    /// Text that came without the brackets of a paste, but is plainly one; and the keys that it would otherwise be.
    Burst {
        text: String,
        keys: Vec<Event>,
    },
}

#[derive(Default)]
pub struct Decoder {
    held: Vec<u8>,
    /// Where the last Esc in `held` is.
    last_escape: Option<usize>,
    in_paste: bool,
    /// Whether the last thing let through was a lone Esc, a moment ago.
    follows_escape: bool,
    /// Whether `held` starts with that Esc again.
    has_old_escape: bool,
}

/// What some bytes start with.
enum Token {
    Whole(Option<Event>),
    Unfinished,
}

impl Decoder {
    pub fn feed(&mut self, bytes: &[u8]) {
        if std::mem::take(&mut self.follows_escape) && matches!(bytes.first(), Some(b'[' | b'O')) {
            self.feed(&[ESC]);
            self.has_old_escape = true;
        }
        // With Alt, a key comes in the same packet as its Esc.
        let goes_on = matches!(bytes, [] | [b'[' | b'O' | b'\\', ..] | [b']', b'0'..=b'9', ..]);
        if self.held.last() == Some(&ESC) && !self.in_paste && !goes_on {
            self.held.extend(&LONE_ESCAPE[1..]);
        }
        for &byte in bytes {
            // An endless paste is cut past the size at which it is refused anyway.
            let is_in_sequence = self.last_escape.is_some_and(|start| self.held.len() - start < PASTE_END.len());
            if self.held.len() > 2 * limits::FILE_BYTES && byte != ESC && !is_in_sequence {
                continue;
            }
            if byte == ESC {
                self.last_escape = Some(self.held.len());
            }
            self.held.push(byte);
            self.in_paste = !self.held.ends_with(PASTE_END) && (self.in_paste || self.held.ends_with(PASTE_START));
        }
    }

    /// How long to wait for more before calling [`Self::release`]; `None` for as long as it takes.
    pub fn patience(&self) -> Option<Duration> {
        if self.held.is_empty() {
            return self.follows_escape.then_some(STALL);
        }
        const LONGEST_SEQUENCE: usize = 32;
        let tail = &self.held[self.held.len().saturating_sub(LONGEST_SEQUENCE)..];
        let opens_token = |byte: &u8| *byte == ESC || *byte >= 0xc0;
        let last = tail.iter().rposition(opens_token).map(|start| &tail[start..]);
        Some(match last {
            _ if self.in_paste => STALL,
            _ if self.last_escape.is_some_and(|start| is_unfinished_reply(&self.held[start..])) => STALL,
            Some([ESC]) => PACKET_GAP,
            Some([ESC, _]) if self.has_old_escape && self.held.len() == 2 => SECOND_THOUGHT,
            Some(last) if matches!(token(last).0, Token::Unfinished) => STALL,
            _ if is_plainly_pasted(self.last_text()) => PACKET_GAP,
            _ => BURST_GAP,
        })
    }

    /// Whether what is held is only keys, so that nothing is lost by releasing it while more keep coming.
    pub fn holds_keys(&self) -> bool {
        self.patience() == Some(BURST_GAP)
    }

    /// All that is held, decoded.
    pub fn release(&mut self) -> Vec<Input> {
        let Self { held, has_old_escape, .. } = std::mem::take(self);
        self.follows_escape = held.last() == Some(&ESC);
        let was_no_sequence = has_old_escape && !matches!(token(&held).0, Token::Whole(Some(_)));
        let mut rest = &held[usize::from(was_no_sequence)..];
        let mut inputs = Vec::new();
        while !rest.is_empty() {
            let text_length = rest.iter().position(|&byte| byte == ESC).unwrap_or(rest.len());
            let (run, after) = rest.split_at(if text_length == 0 { token(rest).1 } else { text_length });
            rest = after;
            if is_plainly_pasted(run) {
                inputs.push(Input::Burst { text: String::from_utf8_lossy(run).into_owned(), keys: events(run) })
            } else {
                inputs.extend(events(run).into_iter().map(Input::Event))
            }
        }
        inputs
    }

    /// What is held after the last escape sequence.
    fn last_text(&self) -> &[u8] {
        self.last_escape.map_or(&self.held, |start| &self.held[start + token(&self.held[start..]).1..])
    }
}

fn events(mut bytes: &[u8]) -> Vec<Event> {
    let mut found = Vec::new();
    while !bytes.is_empty() {
        let (token, length) = token(bytes);
        match token {
            Token::Whole(event) => found.extend(event),
            Token::Unfinished if bytes[0] == ESC && length <= 2 => found.push(plain(KeyCode::Esc)),
            Token::Unfinished => {}
        }
        bytes = &bytes[length..];
    }
    found
}

fn plain(code: KeyCode) -> Event {
    Event::Key(code.into())
}

/// Whether `bytes` start with a string that a terminal sends in reply: OSC, DCS or APC. Esc and `]` may be two keys.
fn starts_reply(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [ESC, b']', b'0'..=b'9', ..] | [ESC, b'P', b'0'..=b'9' | b'>' | b'!' | b'$' | b'+', ..] | [ESC, b'_', b'G', ..]
    )
}

fn is_unfinished_reply(bytes: &[u8]) -> bool {
    starts_reply(bytes) && matches!(token(bytes).0, Token::Unfinished)
}

/// A reply ends with a bell, or with Esc and a backslash.
fn reply(bytes: &[u8]) -> (Token, usize) {
    match (2..bytes.len()).find(|&at| bytes[at] == 0x07 || bytes[at] == ESC) {
        Some(end) if bytes[end] == 0x07 => (Token::Whole(None), end + 1),
        Some(end) if bytes.get(end + 1) == Some(&b'\\') => (Token::Whole(None), end + 2),
        Some(end) => (Token::Whole(None), end),
        None => (Token::Unfinished, bytes.len()),
    }
}

/// The two bytes that open a control sequence, its parameters and intermediate bytes, and its final byte.
fn control_sequence(bytes: &[u8]) -> (Token, usize) {
    let rest = &bytes[2..];
    let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
    // rxvt ends a key with Shift in a dollar, which elsewhere is no final byte.
    let rxvt_end = Some(digits).filter(|&end| end > 0 && rest.get(end) == Some(&b'$'));
    match rxvt_end.or(rest.iter().position(|byte| !(b' '..=b'?').contains(byte))) {
        Some(end) if rest[end] == ESC => (Token::Unfinished, end + 2),
        Some(end) => (Token::Whole(sequence(&String::from_utf8_lossy(&rest[..end]), rest[end])), end + 3),
        None => (Token::Unfinished, bytes.len()),
    }
}

/// The first token of `bytes`, which must not be empty, and its length.
fn token(bytes: &[u8]) -> (Token, usize) {
    let single = |event| (Token::Whole(Some(event)), 1);
    match *bytes {
        _ if bytes.starts_with(PASTE_START) => paste(&bytes[PASTE_START.len()..]),
        _ if starts_reply(bytes) => reply(bytes),
        [ESC] => (Token::Unfinished, 1),
        // The function keys of the Linux console.
        [ESC, b'[', b'[', last @ b'A'..=b'E', ..] => (Token::Whole(Some(plain(KeyCode::F(last - b'A' + 1)))), 4),
        [ESC, b'[', b'M', button, column, row, ..] => {
            let numbers = [button, column, row].map(|byte| u16::from(byte.saturating_sub(b' ')));
            (Token::Whole(mouse(&numbers)), 6)
        }
        [ESC, b'[', b'M', ..] => (Token::Unfinished, bytes.len()),
        [ESC, b'[' | b'O', ..] => control_sequence(bytes),
        // Alone in its packet, or held down. Before more keys, it is an Esc that a slow line has joined to them.
        [ESC, key @ (0x08 | b' '..=0x7f)] | [ESC, key @ (0x08 | b' '..=0x7f), ESC, ..] => {
            let code = if key.is_ascii_control() { KeyCode::Backspace } else { KeyCode::Char(key.into()) };
            (Token::Whole(Some(Event::Key(KeyEvent::new(code, KeyModifiers::ALT)))), 2)
        }
        [ESC, ..] => single(plain(KeyCode::Esc)),
        [b'\r' | b'\n', ..] => single(plain(KeyCode::Enter)),
        [b'\t', ..] => single(plain(KeyCode::Tab)),
        [0x08 | 0x7f, ..] => single(plain(KeyCode::Backspace)),
        [letter @ 1..=26, ..] => {
            single(Event::Key(KeyEvent::new(KeyCode::Char((b'a' + letter - 1).into()), KeyModifiers::CONTROL)))
        }
        _ => character(bytes),
    }
}

fn character(bytes: &[u8]) -> (Token, usize) {
    let length = (bytes[0].leading_ones() as usize).clamp(1, 4);
    match std::str::from_utf8(&bytes[..length.min(bytes.len())]) {
        Ok(text) => {
            let printable = text.chars().find(|c| !c.is_control());
            (Token::Whole(printable.map(|c| plain(KeyCode::Char(c)))), length)
        }
        Err(error) if error.error_len().is_none() => (Token::Unfinished, bytes.len()),
        Err(_) => (Token::Whole(None), 1),
    }
}

/// A paste whose end never came ends with what did.
fn paste(rest: &[u8]) -> (Token, usize) {
    let end = rest.windows(PASTE_END.len()).position(|window| window == PASTE_END);
    let text = String::from_utf8_lossy(&rest[..end.unwrap_or(rest.len())]).into_owned();
    (Token::Whole(Some(Event::Paste(text))), PASTE_START.len() + end.map_or(rest.len(), |end| end + PASTE_END.len()))
}

/// The meaning of the control sequence with these parameters and this `last` byte, if it has one for us.
fn sequence(parameters: &str, last: u8) -> Option<Event> {
    let numbers: Vec<u16> =
        parameters.trim_start_matches('<').split(';').map_while(|number| number.parse().ok()).collect();
    let code = match (last, numbers.first()) {
        (b'M', _) if parameters.starts_with('<') => return mouse(&numbers),
        // A release means nothing here, but it is a whole sequence, as a lost focus would be.
        (b'm', _) if parameters.starts_with('<') => return Some(Event::FocusLost),
        (b'A', _) => KeyCode::Up,
        (b'B', _) => KeyCode::Down,
        (b'C', _) => KeyCode::Right,
        (b'D', _) => KeyCode::Left,
        (b'H', _) | (b'~', Some(1 | 7)) => KeyCode::Home,
        (b'F', _) | (b'~', Some(4 | 8)) => KeyCode::End,
        (b'Z', _) => KeyCode::BackTab,
        (b'u', Some(27)) => KeyCode::Esc,
        (b'P'..=b'S', _) => KeyCode::F(last - b'P' + 1),
        (b'~', Some(3)) => KeyCode::Delete,
        (b'~', Some(5)) => KeyCode::PageUp,
        (b'~', Some(6)) => KeyCode::PageDown,
        (b'~', Some(11)) => KeyCode::F(1),
        (b'~', _) => KeyCode::Null,
        _ => return None,
    };
    const CONTROL_BIT: u16 = 4;
    let has_control = numbers.get(1).is_some_and(|held| held.saturating_sub(1) & CONTROL_BIT != 0);
    Some(Event::Key(KeyEvent::new(code, if has_control { KeyModifiers::CONTROL } else { KeyModifiers::NONE })))
}

/// A report of a button, a column and a row, the last two counted from 1.
fn mouse(numbers: &[u16]) -> Option<Event> {
    const MODIFIER_BITS: u16 = 0b1_1100;
    let &[button, column, row] = numbers else { return None };
    let kind = match button & !MODIFIER_BITS {
        0 => MouseEventKind::Down(MouseButton::Left),
        64 => MouseEventKind::ScrollUp,
        65 => MouseEventKind::ScrollDown,
        _ => MouseEventKind::Moved,
    };
    let column = column.saturating_sub(1);
    let row = row.saturating_sub(1);
    Some(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }))
}

#[cfg(test)]
mod tests {
    use KeyCode::{Char, Delete, Enter, Esc, Up};

    use super::*;

    /// What comes of `packets` that arrive `gap` milliseconds apart.
    fn decoded(packets: &[&[u8]], gap: u64) -> Vec<Input> {
        let mut decoder = Decoder::default();
        let mut inputs = Vec::new();
        for packet in packets {
            decoder.feed(packet);
            let mut quiet = Duration::from_millis(gap);
            while let Some(patience) = decoder.patience().filter(|&patience| patience <= quiet) {
                quiet -= patience;
                inputs.extend(decoder.release());
            }
        }
        inputs.extend(decoder.release());
        inputs
    }

    fn keys(codes: &[KeyCode]) -> Vec<Input> {
        codes.iter().map(|&code| Input::Event(plain(code))).collect()
    }

    #[test]
    fn a_sequence_is_one_key_however_it_is_split() {
        for (bytes, code) in [("\x1b[A", Up), ("\x1bOA", Up), ("\x1b[3~", Delete), ("ξ", Char('ξ'))] {
            let packets: Vec<&[u8]> = bytes.as_bytes().chunks(1).collect();
            assert_eq!(decoded(&packets, 30), keys(&[code]));
        }
        assert_eq!(decoded(&[b"\x1b", b"[", b"A"], 200), keys(&[Esc, Up]));
        let packets: Vec<&[u8]> = b"\x1b[200~qy\x1b[201~".chunks(1).collect();
        assert_eq!(decoded(&packets, 30), [Input::Event(Event::Paste("qy".to_owned()))]);
    }

    #[test]
    fn escape_is_a_key_of_its_own_whatever_it_is_joined_to() {
        assert_eq!(decoded(&[b"\x1b\x1b[A"], 0), keys(&[Esc, Up]));
        assert_eq!(decoded(&[b"\x1b\x1b", b"[A"], 30), keys(&[Esc, Up]));
        assert_eq!(decoded(&[b"\x1b\r"], 0), keys(&[Esc, Enter]));
        assert_eq!(decoded(&[b"\x1b", b"[", b"["], 200), keys(&[Esc, Char('['), Char('[')]));
        assert_eq!(decoded(&[b"\x1b", b"[", b"A"], 500), keys(&[Esc, Char('['), Char('A')]));
    }

    #[test]
    fn what_is_not_known_is_ignored_whole() {
        for bytes in
            ["\x1b[3$", "\x1b]11;rgb:1e1e/1e1e/1e1e\x07", "\x1b]52;c;qq\x1b\\", "\x1bP1$r0m\x1b\\", "\x1b[?1;2$y"]
        {
            let bytes = format!("{bytes}x");
            assert_eq!(decoded(&[bytes.as_bytes()], 0), keys(&[Char('x')]), "{bytes:?}");
            let (front, back) = bytes.as_bytes().split_at(3);
            assert_eq!(decoded(&[front, back], 200), keys(&[Char('x')]), "{bytes:?}");
        }
        assert_eq!(decoded(&[b"\x1bO2P"], 0), keys(&[KeyCode::F(1)]));
    }

    #[test]
    fn alt_is_told_from_an_escape_and_a_key() {
        let with_alt = |code| Input::Event(Event::Key(KeyEvent::new(code, KeyModifiers::ALT)));
        assert_eq!(decoded(&[b"\x1bb\x1b\x7f"], 0), [with_alt(Char('b')), with_alt(KeyCode::Backspace)]);
        assert_eq!(decoded(&[b"\x1b", b"b"], 30), keys(&[Esc, Char('b')]));
    }

    #[test]
    fn a_paste_without_brackets_stays_whole_across_packets() {
        let inputs = decoded(&[b"A = [0 0; 1 0]\r", b"b", b" = [1 1]/2"], 60);
        assert!(matches!(inputs.as_slice(), [Input::Burst { text, .. }] if text == "A = [0 0; 1 0]\rb = [1 1]/2"));
        let after_keys = decoded(&[b"\x1b[A\x1bRunge and Kutta"], 0);
        assert!(matches!(after_keys.as_slice(), [Input::Event(_), Input::Event(_), Input::Burst { .. }]));
    }
}
