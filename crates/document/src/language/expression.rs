//! Arithmetic on numbers and `let` parameters, evaluated as it is read.

use diedro_modeling::sin_cos;

use super::text::{did_you_mean, excerpt, word_length};
use crate::CommandError;
use crate::error::refuse;
use crate::limits::EXPRESSION_DEPTH;

/// The `let` parameters in force.
pub(crate) type Numbers = rpds::RedBlackTreeMapSync<String, f64>;

/// A function's name, how many arguments it takes (any, if zero), and its value. Angles are in degrees.
type Function = (&'static str, usize, fn(&[f64]) -> f64);

pub(crate) const FUNCTIONS: &[Function] = &[
    ("abs", 1, |x| x[0].abs()),
    ("acos", 1, |x| x[0].acos().to_degrees()),
    ("asin", 1, |x| x[0].asin().to_degrees()),
    ("atan", 1, |x| x[0].atan().to_degrees()),
    ("atan2", 2, |x| x[0].atan2(x[1]).to_degrees()),
    ("ceil", 1, |x| x[0].ceil()),
    ("cos", 1, |x| sin_cos(x[0]).1),
    ("exp", 1, |x| x[0].exp()),
    ("floor", 1, |x| x[0].floor()),
    ("hypot", 0, |x| x.iter().copied().fold(0.0, f64::hypot)),
    ("ln", 1, |x| x[0].ln()),
    ("max", 0, |x| x.iter().copied().fold(f64::NEG_INFINITY, f64::max)),
    ("min", 0, |x| x.iter().copied().fold(f64::INFINITY, f64::min)),
    ("pow", 2, |x| x[0].powf(x[1])),
    ("round", 1, |x| x[0].round()),
    ("sin", 1, |x| sin_cos(x[0]).0),
    ("sqrt", 1, |x| x[0].sqrt()),
    ("tan", 1, |x| sin_cos(x[0]).0 / sin_cos(x[0]).1),
];

/// The numbers of `1,2;3,4`, row by row. `column` is that of the text, for errors.
pub(crate) fn rows(text: &str, column: usize, numbers: &Numbers) -> Result<Vec<Vec<f64>>, CommandError> {
    let mut reader = Reader { rest: text, numbers, depth: 0 };
    reader.rows().map_err(|error| {
        let read = text[..text.len() - reader.rest.len()].chars().count();
        if column > 0 { error.at(column + read) } else { error }
    })
}

struct Reader<'a> {
    /// On an error, this starts at the fault.
    rest: &'a str,
    numbers: &'a Numbers,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn rows(&mut self) -> Result<Vec<Vec<f64>>, CommandError> {
        let mut rows = vec![self.list()?];
        while self.take(&[';']) && !self.rest.trim().is_empty() {
            rows.push(self.list()?);
        }
        match self.rest.trim_end() {
            "" => Ok(rows),
            unit @ ("mm" | "deg" | "°") => {
                refuse!("leave out `{unit}`: lengths are in millimetres, angles in degrees")
            }
            rest if rest.starts_with(|c: char| c.is_ascii_digit()) => refuse!("put a comma between the numbers"),
            rest => refuse!("unexpected `{}`", excerpt(rest)),
        }
    }

    fn list(&mut self) -> Result<Vec<f64>, CommandError> {
        let mut list = vec![self.finite(Self::sum)?];
        while self.take(&[',']) {
            list.push(self.finite(Self::sum)?);
        }
        Ok(list)
    }

    fn finite(&mut self, read: fn(&mut Self) -> Result<f64, CommandError>) -> Result<f64, CommandError> {
        let start = self.rest.trim_start();
        let value = read(self)?;
        if !value.is_finite() {
            let text = &start[..start.len() - self.rest.len()];
            self.rest = start;
            refuse!("`{}` is not a finite number", excerpt(text.trim()));
        }
        Ok(value)
    }

    fn sum(&mut self) -> Result<f64, CommandError> {
        let mut value = self.product()?;
        loop {
            if self.take(&['+']) {
                value += self.product()?;
            } else if self.take(MINUS) {
                value -= self.product()?;
            } else {
                return Ok(value);
            }
        }
    }

    fn product(&mut self) -> Result<f64, CommandError> {
        let mut value = self.signed()?;
        loop {
            if self.take(&['*', '×']) {
                value *= self.signed()?;
            } else if self.take(&['/']) {
                value /= self.divisor()?;
            } else if self.take(&['%']) {
                value %= self.divisor()?;
            } else {
                return Ok(value);
            }
        }
    }

    fn divisor(&mut self) -> Result<f64, CommandError> {
        let start = self.rest.trim_start();
        let value = self.signed()?;
        if value == 0.0 {
            self.rest = start;
            refuse!("division by zero");
        }
        Ok(value)
    }

    /// Every kind of nesting passes through here. `-2^2` is -4, and `2^3^2` is 512.
    fn signed(&mut self) -> Result<f64, CommandError> {
        self.depth += 1;
        if self.depth > EXPRESSION_DEPTH {
            refuse!("the expression is nested deeper than the limit of {EXPRESSION_DEPTH} levels");
        }
        let value = if self.take(MINUS) {
            -self.signed()?
        } else if self.take(&['+']) {
            self.signed()?
        } else {
            let base = self.finite(Self::atom)?;
            if self.take(&['^']) { base.powf(self.signed()?) } else { base }
        };
        self.depth -= 1;
        Ok(value)
    }

    fn atom(&mut self) -> Result<f64, CommandError> {
        if self.take(&['(']) {
            let value = self.sum()?;
            if self.rest.starts_with(',') {
                refuse!("write the numbers of a point without brackets, as in 1,2,3");
            }
            return self.close().map(|()| value);
        }
        match self.rest.chars().next() {
            Some('0'..='9' | '.') => self.literal(),
            Some(first) if first.is_alphabetic() || first == '_' => self.named(),
            Some('[') => refuse!("write the numbers of a point without brackets, as in 1,2,3"),
            Some(_) => refuse!("expected a number at `{}`", excerpt(self.rest)),
            None => refuse!("a number is missing"),
        }
    }

    fn literal(&mut self) -> Result<f64, CommandError> {
        let bytes = self.rest.as_bytes();
        let digits =
            |from: usize| from + bytes[from..].iter().take_while(|b| b.is_ascii_digit() || **b == b'.').count();
        let mantissa = digits(0);
        let end = match bytes[mantissa..] {
            [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(mantissa + 2),
            _ => mantissa,
        };
        let (text, rest) = self.rest.split_at(end);
        let Ok(value) = text.parse() else { refuse!("`{}` is not a number", excerpt(text)) };
        self.rest = rest;
        Ok(value)
    }

    fn named(&mut self) -> Result<f64, CommandError> {
        let (name, rest) = self.rest.split_at(word_length(self.rest));
        if let Some(arguments) = rest.trim_start().strip_prefix('(') {
            return self.call(name, arguments);
        }
        let constant = name.eq_ignore_ascii_case("pi").then_some(std::f64::consts::PI);
        let Some(value) = self.numbers.get(name).copied().or(constant) else {
            let advice = did_you_mean(name, self.numbers.keys().map(String::as_str));
            let name = excerpt(name);
            refuse!(
                "unknown parameter `{name}`{}",
                advice.unwrap_or(format!("; give it a value with `let {name} = 1`"))
            );
        };
        self.rest = rest;
        Ok(value)
    }

    fn call(&mut self, name: &str, arguments: &'a str) -> Result<f64, CommandError> {
        let Some(&(name, count, function)) = FUNCTIONS.iter().find(|known| known.0.eq_ignore_ascii_case(name)) else {
            let advice = did_you_mean(name, FUNCTIONS.iter().map(|known| known.0));
            refuse!("unknown function `{}`{}", excerpt(name), advice.unwrap_or_default());
        };
        self.rest = arguments;
        let arguments = self.list()?;
        if count != 0 && arguments.len() != count {
            refuse!(
                "`{name}` takes {}, not {}",
                if count == 1 { "one number" } else { "two numbers" },
                arguments.len()
            );
        }
        self.close().map(|()| function(&arguments))
    }

    fn close(&mut self) -> Result<(), CommandError> {
        if !self.take(&[')']) {
            refuse!("a `)` is missing");
        }
        Ok(())
    }

    fn take(&mut self, symbols: &[char]) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(symbols).map(|rest| self.rest = rest).is_some()
    }
}

/// The hyphen, and what typesetting makes of it.
const MINUS: &[char] = &['-', '−', '–'];
