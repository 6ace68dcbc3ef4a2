//! Carrying a file's comments over to its next version. The parser drops them, so they are found line by line.

use crate::base::text::printable;
use crate::method::{Comment, Landmark, Position};

/// Follows the structure of a method file from line to line.
#[derive(Default)]
struct Walker {
    landmark: Landmark,
    /// The indentation of the file's own keys.
    margin: Option<usize>,
    /// The quote of a scalar that goes on from an earlier line.
    open_quote: Option<char>,
    in_block_text: bool,
}

impl Walker {
    /// Takes in a line. Returns whether it holds more than a comment, and its comment.
    fn pass<'a>(&mut self, line: &'a str) -> (bool, Option<&'a str>) {
        let indent = line.len() - line.trim_start().len();
        let is_inner = self.margin.is_some_and(|margin| indent > margin);
        if self.in_block_text && (is_inner || line.trim().is_empty()) {
            return (true, None);
        }
        let continues_text = self.open_quote.is_some();
        let (code, comment) = line.split_at(self.comment_start(line));
        let code = code.trim();
        let has_code = !["", "---", "..."].contains(&code);
        self.in_block_text = code.trim_end_matches(['-', '+']).ends_with(['|', '>']);
        if has_code && !continues_text {
            self.margin.get_or_insert(indent);
            self.advance(code, is_inner);
        }
        (has_code, Some(comment.trim_end()).filter(|comment| !comment.is_empty()))
    }

    fn comment_start(&mut self, line: &str) -> usize {
        let mut previous = ' ';
        let mut last_sign = ':';
        let mut is_escaped = false;
        for (at, c) in line.char_indices() {
            let starts_scalar = ":-,[{".contains(last_sign);
            match self.open_quote {
                Some(_) if std::mem::take(&mut is_escaped) => {}
                Some('"') if c == '\\' => is_escaped = true,
                Some('\'') if line[at..].starts_with("''") => is_escaped = true,
                Some(quote) => self.open_quote = Some(quote).filter(|_| c != quote),
                None if c == '#' && previous.is_whitespace() => return at,
                None if starts_scalar && "\"'".contains(c) => self.open_quote = Some(c),
                None => {}
            }
            previous = c;
            last_sign = if c.is_whitespace() { last_sign } else { c };
        }
        line.len()
    }

    fn advance(&mut self, code: &str, is_inner: bool) {
        let key = code.split_once(':').map(|(key, _)| key.trim().trim_matches(['"', '\'']).to_lowercase());
        match key {
            _ if code.starts_with(['-', '[']) => self.landmark.row = Some(self.landmark.row.map_or(0, |row| row + 1)),
            Some(key) if is_inner => {
                self.landmark.inner_key = Some(key);
                self.landmark.row = None;
            }
            Some(key) => self.landmark = Landmark { key, ..Landmark::default() },
            None => {}
        }
    }
}

/// The comments of the method file `text`.
pub fn gather(text: &str) -> Vec<Comment> {
    let mut walker = Walker::default();
    let mut comments = Vec::new();
    let mut waiting = Vec::new();
    let placed = |text: &str, position: Position| Comment { text: printable(text).into_owned(), position };
    for line in text.lines() {
        let is_first = walker.margin.is_none();
        match walker.pass(line) {
            (false, comment) => waiting.extend(comment),
            (true, comment) => {
                let above = || if is_first { Position::Top } else { Position::Above(walker.landmark.clone()) };
                comments.extend(waiting.drain(..).map(|text| placed(text, above())));
                comments.extend(comment.map(|text| placed(text, Position::Beside(walker.landmark.clone()))));
            }
        }
    }
    comments.extend(waiting.into_iter().map(|text| placed(text, Position::Bottom)));
    comments
}

/// `text` with `comments` put back. One whose line is gone joins its key, or else the end of the file.
pub fn restore(text: &str, comments: &[Comment]) -> String {
    let mut walker = Walker::default();
    let landmark_of = |line| {
        walker.pass(line);
        walker.landmark.clone()
    };
    let landmarks: Vec<Landmark> = text.lines().map(landmark_of).collect();
    let line_of = |wanted: &Landmark| {
        let of_key = || landmarks.iter().position(|landmark| landmark.key == wanted.key);
        landmarks.iter().position(|landmark| landmark == wanted).or_else(of_key).unwrap_or(landmarks.len())
    };
    let mut lines: Vec<(String, String)> =
        text.lines().chain([""]).map(|line| (String::new(), line.to_owned())).collect();
    for Comment { text, position } in comments {
        let (above, line) = &mut lines[match position {
            Position::Top => 0,
            Position::Above(landmark) | Position::Beside(landmark) => line_of(landmark),
            Position::Bottom => landmarks.len(),
        }];
        match position {
            Position::Beside(_) if !line.is_empty() => *line += &format!("  {text}"),
            _ => *above += &format!("{}{text}\n", &line[..line.len() - line.trim_start().len()]),
        }
    }
    lines.into_iter().map(|(above, line)| if line.is_empty() { above } else { above + &line + "\n" }).collect()
}
