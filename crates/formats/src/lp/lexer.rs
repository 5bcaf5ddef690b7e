//! Splits LP text into tokens. A lexer is cheap to copy, which is how the reader looks ahead.

use std::collections::HashSet;

use super::dialect::Dialect;
use crate::error::{Fault, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

impl Relation {
    /// The relation with its sides swapped.
    pub fn mirrored(self) -> Self {
        match self {
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Equal => Self::Equal,
        }
    }

    /// Sets the bounds that `something RELATION value` states.
    pub fn apply(self, value: f64, lower: &mut f64, upper: &mut f64) {
        if self != Self::AtMost {
            *lower = value;
        }
        if self != Self::AtLeast {
            *upper = value;
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Name,
    Number,
    Sign(f64),
    Relation(Relation),
    Colon,
    Times,
    Power,
    OpenBracket,
    /// `->` or `<->`.
    Arrow,
    Other,
    EndOfFile,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub line: usize,
    pub starts_line: bool,
    pub after_space: bool,
}

impl Token<'_> {
    pub fn is_word(&self, word: &str) -> bool {
        self.kind == Kind::Name && self.text.eq_ignore_ascii_case(word)
    }

    /// The fault of finding this token where something else belongs.
    pub fn unexpected(&self, expected: &str) -> Fault {
        let found = match self.kind {
            Kind::Power => "`^`; quadratic terms stand in brackets, as in `[ x ^ 2 + 2 x * y ]`".into(),
            Kind::EndOfFile => "the end of the file, which may be cut short".into(),
            _ if self.text == "," => "`,`; write decimals with a point, and no thousands separator".into(),
            _ => quoted(self.text),
        };
        Fault::at(self.line, format!("expected {expected}, found {found}"))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    pub token: Token<'a>,
    /// The text from the current token on.
    pub here: &'a str,
    /// Gurobi puts spaces around operators, and lets a name such as `New-York` stand. For CPLEX that is a difference.
    spaced_operators: bool,
    /// Among quadratic terms, a bracket that no name has opened ends them.
    in_brackets: bool,
    /// Words that are names, though they start like a number or hold an operator. A label has its colon.
    odd_names: &'a HashSet<&'a str>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, dialect: Dialect, odd_names: &'a HashSet<&'a str>) -> Self {
        let spaced_operators = dialect == Dialect::Gurobi;
        let token = Token { kind: Kind::Other, text: "", line: 1, starts_line: true, after_space: false };
        let mut lexer = Self { token, here: text, spaced_operators, in_brackets: false, odd_names };
        lexer.advance();
        lexer.token.starts_line = true;
        lexer
    }

    /// Returns the current token, and moves to the next.
    pub fn advance(&mut self) -> Token<'a> {
        let taken = self.token;
        self.skip(taken.text.len());
        taken
    }

    /// A copy that is one token further on.
    pub fn ahead(&self) -> Self {
        let mut ahead = *self;
        ahead.advance();
        ahead
    }

    pub fn peek(&self) -> Token<'a> {
        self.ahead().token
    }

    pub fn has_label(&self) -> bool {
        matches!(self.token.kind, Kind::Name | Kind::Number) && self.peek().kind == Kind::Colon
    }

    /// Moves to the first token after `length` bytes, which end where a line does.
    pub fn skip_lines(&mut self, length: usize) {
        self.token.line += self.here[..length].matches('\n').count();
        self.skip(length);
    }

    /// Moves to the first token after `length` bytes of the current line.
    pub fn skip(&mut self, length: usize) {
        let mut rest = &self.here[length..];
        let (mut line, mut after_space) = (self.token.line, false);
        loop {
            let length = match rest.as_bytes() {
                [b'\n', ..] => {
                    (line, after_space) = (line + 1, false);
                    1
                }
                [b'\\', ..] => rest.find('\n').unwrap_or(rest.len()),
                [byte, ..] if byte.is_ascii_whitespace() => {
                    after_space = true;
                    1
                }
                _ => break,
            };
            rest = &rest[length..];
        }
        let starts_word = after_space || line > self.token.line;
        let odd_name = self.odd_name_length(rest, starts_word).map(|length| (Kind::Name, length));
        let (kind, length) = odd_name.unwrap_or_else(|| self.classify(rest));
        self.in_brackets = kind == Kind::OpenBracket || (self.in_brackets && !rest.starts_with(']'));
        let starts_line = line > self.token.line || kind == Kind::EndOfFile;
        let line = if kind == Kind::EndOfFile { self.token.line } else { line };
        (self.here, self.token) = (rest, Token { kind, text: &rest[..length], line, starts_line, after_space });
    }

    fn odd_name_length(&self, rest: &str, starts_word: bool) -> Option<usize> {
        if self.odd_names.is_empty() {
            return None;
        }
        if starts_word
            && let Some(word) = rest.split_ascii_whitespace().next()
            && self.odd_names.contains(word)
        {
            return Some(word.strip_suffix(':').unwrap_or(word).len());
        }
        // The name in `x+2030_coal<=5`.
        let length = rest.starts_with(|c: char| c.is_ascii_digit()).then(|| self.name_length(rest))?;
        (length > number_length(rest.as_bytes()) && self.odd_names.contains(&rest[..length])).then_some(length)
    }

    fn classify(&self, rest: &str) -> (Kind, usize) {
        match rest.as_bytes() {
            [] => (Kind::EndOfFile, 0),
            [b'<', b'-', b'>', ..] => (Kind::Arrow, 3),
            [b'-', b'>', ..] => (Kind::Arrow, 2),
            [b'<', b'=', ..] | [b'=', b'<', ..] => (Kind::Relation(Relation::AtMost), 2),
            [b'>', b'=', ..] | [b'=', b'>', ..] => (Kind::Relation(Relation::AtLeast), 2),
            [b'=', b'=', ..] => (Kind::Relation(Relation::Equal), 2),
            [b'<', ..] => (Kind::Relation(Relation::AtMost), 1),
            [b'>', ..] => (Kind::Relation(Relation::AtLeast), 1),
            [b'=', ..] => (Kind::Relation(Relation::Equal), 1),
            [b'+', ..] => (Kind::Sign(1.0), 1),
            [b'-', ..] => (Kind::Sign(-1.0), 1),
            [b':', ..] => (Kind::Colon, 1),
            [b'*', ..] => (Kind::Times, 1),
            [b'[', ..] => (Kind::OpenBracket, 1),
            [b'^', ..] => (Kind::Power, 1),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number_length(rest.as_bytes())),
            [b',' | b';' | b'.' | b'/' | b']' | b'(' | b')' | 0..=31 | 127, ..] => (Kind::Other, 1),
            _ if rest.starts_with('≤') => (Kind::Relation(Relation::AtMost), '≤'.len_utf8()),
            _ if rest.starts_with('≥') => (Kind::Relation(Relation::AtLeast), '≥'.len_utf8()),
            _ if rest.starts_with('–') => (Kind::Sign(-1.0), '–'.len_utf8()),
            _ => (Kind::Name, self.name_length(rest)),
        }
    }

    /// Within brackets an operator is part of the name, as in `flow[a,b-c]`.
    fn name_length(&self, rest: &str) -> usize {
        let mut depth = 0usize;
        let mut first_operator = None;
        for (at, c) in rest.char_indices() {
            match c {
                '[' | '(' | '{' => depth += 1,
                ']' | '^' if self.in_brackets && depth == 0 => return at,
                ']' | ')' | '}' => {
                    depth = depth.saturating_sub(1);
                    first_operator = first_operator.filter(|_| depth > 0);
                }
                '+' | '-' | '*' | '^' | '<' | '>' | '=' if self.spaced_operators => {}
                '+' | '-' | '*' | '^' | '<' | '>' | '=' | ':' | '≤' | '≥' if depth == 0 => return at,
                '+' | '-' | '*' | '^' | '<' | '>' | '=' | ':' => first_operator = first_operator.or(Some(at)),
                _ if c == '\\' || c == ' ' || c.is_ascii_control() => return first_operator.unwrap_or(at),
                _ => {}
            }
        }
        first_operator.unwrap_or(rest.len())
    }
}

/// `2e3x` is 2000 times `x`, and `2ex` is twice `ex`.
pub(super) fn number_length(bytes: &[u8]) -> usize {
    let run =
        |from: usize, accept: fn(&u8) -> bool| from + bytes[from..].iter().take_while(|byte| accept(byte)).count();
    let mantissa = run(0, |&byte| byte.is_ascii_digit() || byte == b'.');
    match bytes[mantissa..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            run(mantissa + 2, u8::is_ascii_digit)
        }
        _ => mantissa,
    }
}
