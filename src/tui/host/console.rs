//! Input where the system delivers keys and not bytes, as the Windows console does. It has no brackets for a paste.

use std::io;
use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEventKind, KeyModifiers};

use super::burst::is_plainly_pasted;
use super::decoder::{BURST_GAP, Input, PACKET_GAP};

/// The character that `event` types, if it is one that a text could hold.
fn character(event: &Event) -> Option<char> {
    let key = event.as_key_event().filter(|key| key.modifiers != KeyModifiers::CONTROL)?;
    match key.code {
        KeyCode::Enter => Some('\r'),
        KeyCode::Tab => Some('\t'),
        code => code.as_char(),
    }
}

/// `first` and the events that follow it closely. `next` gives one if it comes within the time.
pub fn burst(first: Event, mut next: impl FnMut(Duration) -> io::Result<Option<Event>>) -> io::Result<Vec<Input>> {
    let mut text = String::new();
    let mut keys = Vec::new();
    let mut event = Some(first);
    while let Some(present) = &event {
        let is_release = present.as_key_event().is_some_and(|key| key.kind == KeyEventKind::Release);
        if !is_release {
            let Some(c) = character(present) else { break };
            text.push(c);
            keys.push(present.clone());
        }
        event = next(if is_plainly_pasted(text.as_bytes()) { PACKET_GAP } else { BURST_GAP })?;
    }
    let mut inputs = if is_plainly_pasted(text.as_bytes()) {
        vec![Input::Burst { text, keys }]
    } else {
        keys.into_iter().map(Input::Event).collect()
    };
    inputs.extend(event.map(Input::Event));
    Ok(inputs)
}

#[cfg(test)]
mod tests {
    use crossterm::event::KeyEvent;

    use super::*;

    fn inputs(codes: impl IntoIterator<Item = KeyCode>) -> Vec<Input> {
        let stroke = |code| [KeyEventKind::Press, KeyEventKind::Release].map(|kind| (code, kind));
        let event = |(code, kind)| Event::Key(KeyEvent::new_with_kind(code, KeyModifiers::NONE, kind));
        let mut events = codes.into_iter().flat_map(stroke).map(event);
        burst(events.next().unwrap(), |_| Ok(events.next())).unwrap()
    }

    #[test]
    fn a_tableau_that_comes_as_keys_is_one_paste_and_commands_stay_keys() {
        let pasted = inputs("A = [0 0; 1 0]".chars().map(KeyCode::Char).chain([KeyCode::Enter, KeyCode::Up]));
        assert!(matches!(&pasted[..], [Input::Burst { text, .. }, Input::Event(_)] if text == "A = [0 0; 1 0]\r"));
        assert!(matches!(inputs("jj]".chars().map(KeyCode::Char))[..], [Input::Event(_), _, _]));
    }
}
