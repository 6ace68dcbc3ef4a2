//! The one table of keys. It feeds dispatch, the hint bar, the help, the list of commands and docs/keys.md.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::state::Study;
use crate::formats::Export;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Left,
    Down,
    Up,
    Right,
    PageUp,
    PageDown,
    Home,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Down,
    Up,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    File,
    Clipboard,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Move(Move),
    Enter,
    Back,
    Pane(Way),
    Zoom,
    Find,
    ReverseSort,
    Clear,
    Nudge(Way),
    NudgeStep(Way),
    Undo,
    Redo,
    Reset,
    AddStage,
    RemoveStage,
    Decimals,
    Layer,
    AdoptOptimum,
    DropPerturbation,
    Slopes,
    ApplySuggestion,
    Rename,
    NextForm,
    Adjust(Way),
    TypeSetting,
    Follow,
    TypeStepRatio,
    Step(Way),
    StepToEnd(Way),
    Play,
    Rule,
    Bisection,
    Views,
    Show(Study),
    Pin,
    Unpin,
    Save,
    SaveAs,
    Open,
    New,
    ChooseExport(Destination),
    Export { format: Export, perturbed: bool, to: Destination },
    Help,
    Commands,
    Mouse,
    Redraw,
    Suspend,
    Interrupt,
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Char(char),
    Ctrl(char),
    Named(KeyCode, &'static str),
}

pub struct Binding {
    pub keys: &'static [Key],
    pub action: Action,
    /// A word or two for the hint bar.
    pub hint: &'static str,
    pub help: &'static str,
}

const fn bind(keys: &'static [Key], action: Action, hint: &'static str, help: &'static str) -> Binding {
    Binding { keys, action, hint, help }
}

use Key::{Char, Ctrl, Named};

#[rustfmt::skip]
pub const GROUPS: &[(&str, &[Binding])] = &[
    ("Panes and methods", &[
        bind(&[Named(KeyCode::Tab, "Tab")], Action::Pane(Way::Up), "pane", "Next pane"),
        bind(&[Named(KeyCode::BackTab, "Shift-Tab")], Action::Pane(Way::Down), "pane", "Previous pane"),
        bind(&[Named(KeyCode::Esc, "Esc")], Action::Back, "back", "Back: cancel slow work, unzoom, or close the view"),
        bind(&[Char('z')], Action::Zoom, "zoom", "Zoom the pane to the whole screen, or back"),
        bind(&[Char('/')], Action::Find, "find", "Find a method, or a family member such as ssp3:16"),
        bind(&[Char('!')], Action::ReverseSort, "reverse", "Reverse the order of the methods"),
    ]),
    ("Editing", &[
        bind(&[Named(KeyCode::Enter, "Enter")], Action::Enter, "open", "Edit the cell, or open what is selected"),
        bind(&[Named(KeyCode::Delete, "Del"), Named(KeyCode::Backspace, "Backspace")], Action::Clear, "zero", "Set the cell to 0"),
        bind(&[Char('[')], Action::Nudge(Way::Down), "nudge", "Nudge the cell down by the step"),
        bind(&[Char(']')], Action::Nudge(Way::Up), "nudge", "Nudge the cell up by the step"),
        bind(&[Char('{')], Action::NudgeStep(Way::Down), "step size", "Make the nudge step ten times smaller"),
        bind(&[Char('}')], Action::NudgeStep(Way::Up), "step size", "Make the nudge step ten times larger"),
        bind(&[Char('u')], Action::Undo, "undo", "Undo"),
        bind(&[Char('U'), Ctrl('r')], Action::Redo, "redo", "Redo"),
        bind(&[Char('R')], Action::Reset, "reset", "Reset to the original method"),
        bind(&[Char('A'), Char('+')], Action::AddStage, "add stage", "Add a stage after this one"),
        bind(&[Char('X')], Action::RemoveStage, "remove stage", "Remove this stage"),
        bind(&[Char('f')], Action::Decimals, "decimals", "Show fractions or decimals"),
        bind(&[Char('d')], Action::Slopes, "slopes", "Sensitivity: show the slope of R^opt by each entry as a heat map"),
        bind(&[Char('t')], Action::Layer, "K/K̃", "Edit the perturbation K̃, or K again"),
        bind(&[Char('O')], Action::AdoptOptimum, "optimal K̃", "Fill K̃ with the optimal perturbation"),
        bind(&[], Action::DropPerturbation, "", "Remove K̃ from the method"),
        bind(&[Char('a')], Action::ApplySuggestion, "apply fix", "Apply the suggestion of a finding"),
        bind(&[], Action::Rename, "", "Rename the method"),
    ]),
    ("Shu–Osher form and trace", &[
        bind(&[Char('w')], Action::NextForm, "form", "Switch the form: canonical, perturbed, K̃"),
        bind(&[Char('<')], Action::Adjust(Way::Down), "move r", "Lower r; in a view, its h, CFL number or range"),
        bind(&[Char('>')], Action::Adjust(Way::Up), "move r", "Raise r; in a view, its h, CFL number or range"),
        bind(&[Char('r')], Action::TypeSetting, "type r", "Type r; in a view, its h, CFL number or range"),
        bind(&[Char('=')], Action::Follow, "follow R^opt", "Let that value follow the method again"),
        bind(&[Char('x')], Action::TypeStepRatio, "ξ", "Set the step ratio ξ (xi)"),
        bind(&[Char('n')], Action::Step(Way::Up), "step", "Next step of the trace"),
        bind(&[Char('p')], Action::Step(Way::Down), "step", "Previous step of the trace"),
        bind(&[Char('N')], Action::StepToEnd(Way::Up), "end", "Last step: the verdict"),
        bind(&[Char('P')], Action::StepToEnd(Way::Down), "start", "First step"),
        bind(&[Char(' ')], Action::Play, "play", "Play or pause the trace"),
        bind(&[Char('m')], Action::Rule, "rule", "Switch between the paper's splitting rule and the repaired one"),
        bind(&[Char('b')], Action::Bisection, "bisection", "Go up to the bisection on r, or back down"),
    ]),
    ("Views", &[
        bind(&[Char('v')], Action::Views, "views", "Choose a view: plots, experiments, proof"),
        bind(&[Char('g')], Action::Show(Study::Scan), "graph", "Graph: the radii against the entry under the cursor"),
        bind(&[], Action::Show(Study::Stability), "", "Stability: the region, its intervals, and the error norm"),
        bind(&[], Action::Show(Study::Linear), "", "Linear problems: threshold factors and their polynomials"),
        bind(&[], Action::Show(Study::Proof), "", "Proof: the exact certificate of R^opt"),
        bind(&[Char('c')], Action::Show(Study::Check), "check", "Check: typos and inconsistencies"),
        bind(&[Char('C')], Action::Show(Study::Compare), "compare", "Compare: this method beside the pinned one"),
        bind(&[], Action::Show(Study::Logistic), "", "Logistic experiment: watch a stage leave [0, 1]"),
        bind(&[], Action::Show(Study::LevequeYee), "", "LeVeque–Yee experiment: error against step size"),
        bind(&[], Action::Show(Study::Advection), "", "Advection experiment: a pulse with and without K̃"),
        bind(&[Char('*')], Action::Pin, "pin", "Pin this method, to compare others with it"),
        bind(&[], Action::Unpin, "", "Unpin, to compare with the unedited method again"),
    ]),
    ("Files", &[
        bind(&[Char('s'), Ctrl('s')], Action::Save, "save", "Save as YAML"),
        bind(&[Char('S')], Action::SaveAs, "save as", "Save under another name"),
        bind(&[Char('o')], Action::Open, "open", "Open a file in any form; pasting a tableau opens it too"),
        bind(&[Ctrl('n')], Action::New, "new", "Start a new method"),
        bind(&[Char('e')], Action::ChooseExport(Destination::File), "export", "Export to a file: C, Fortran, Julia, LaTeX, MATLAB, NumPy, Rust"),
        bind(&[Char('y')], Action::ChooseExport(Destination::Clipboard), "copy", "Copy an export to the clipboard"),
    ]),
    ("Arrows", &[
        bind(&[Named(KeyCode::Left, "←"), Char('h')], Action::Move(Move::Left), "sort", "Left; in Methods, sort by the previous column"),
        bind(&[Named(KeyCode::Right, "→"), Char('l')], Action::Move(Move::Right), "sort", "Right; in Methods, sort by the next column"),
        bind(&[Named(KeyCode::Up, "↑"), Char('k')], Action::Move(Move::Up), "move", "Up"),
        bind(&[Named(KeyCode::Down, "↓"), Char('j')], Action::Move(Move::Down), "move", "Down"),
        bind(&[Named(KeyCode::PageUp, "PgUp")], Action::Move(Move::PageUp), "page", "Up a page"),
        bind(&[Named(KeyCode::PageDown, "PgDn")], Action::Move(Move::PageDown), "page", "Down a page"),
        bind(&[Named(KeyCode::Home, "Home")], Action::Move(Move::Home), "start", "To the start"),
        bind(&[Named(KeyCode::End, "End")], Action::Move(Move::End), "end", "To the end"),
    ]),
    ("The program", &[
        bind(&[Char('?'), Named(KeyCode::F(1), "F1")], Action::Help, "help", "Help: the keys and the symbols"),
        bind(&[Char(':'), Ctrl('p')], Action::Commands, "commands", "Search all commands"),
        bind(&[Char('M')], Action::Mouse, "mouse", "Turn the mouse off, to select text, or on"),
        bind(&[Ctrl('l')], Action::Redraw, "redraw", "Redraw the screen"),
        bind(&[Ctrl('z')], Action::Suspend, "suspend", "Suspend"),
        bind(&[Ctrl('c')], Action::Interrupt, "interrupt", "Cancel what is being typed, or quit"),
        bind(&[Char('q')], Action::Quit, "quit", "Quit"),
    ]),
];

pub fn bindings() -> impl Iterator<Item = &'static Binding> {
    GROUPS.iter().flat_map(|(_, bindings)| *bindings)
}

pub fn binding(action: Action) -> Option<&'static Binding> {
    bindings().find(|binding| binding.action == action)
}

pub fn action(event: KeyEvent) -> Option<Action> {
    let held = event.modifiers & (KeyModifiers::CONTROL | KeyModifiers::ALT);
    let matches = |key: &Key| match *key {
        // AltGr, which many layouts need for brackets, arrives as both.
        Char(c) => event.code == KeyCode::Char(c) && held != KeyModifiers::CONTROL && held != KeyModifiers::ALT,
        Ctrl(c) => event.code == KeyCode::Char(c) && held == KeyModifiers::CONTROL,
        Named(code, _) => event.code == code,
    };
    bindings().find(|binding| binding.keys.iter().any(matches)).map(|binding| binding.action)
}

impl Key {
    pub fn name(self) -> String {
        match self {
            Char(' ') => "Space".to_owned(),
            Char(c) => c.to_string(),
            Ctrl(c) => format!("Ctrl-{}", c.to_ascii_uppercase()),
            Named(_, name) => name.to_owned(),
        }
    }
}

impl Binding {
    pub fn key_names(&self) -> Vec<String> {
        self.keys.iter().map(|key| key.name()).collect()
    }
}

/// The first key of `action`, for a hint or a message.
pub fn key_of(action: Action) -> String {
    binding(action).and_then(|binding| binding.keys.first()).map(|key| key.name()).unwrap_or_default()
}
