//! Decides where there is a space between two tokens. It never leaves out one that the lexer needs.

/// Words and operators are bytes, which match without a call.
#[derive(Clone, Copy)]
pub enum Token<'a> {
    Word(&'a [u8]),
    Lifetime,
    Literal,
    Operator(&'a [u8]),
    /// With its opening bracket.
    Group(u8),
}

/// What the last token was.
#[derive(Clone, Copy, Default, PartialEq)]
enum Last {
    /// A binary operator, a keyword, or nothing.
    #[default]
    Spaced,
    /// What clings to the next token, such as `.` and a unary operator.
    Prefix,
    /// The `<` of type arguments, or one that was taken for that.
    Angle,
    /// A name that a `<` would give type arguments.
    Generic,
    Name,
    Lifetime,
    /// The end of any other operand.
    Operand,
    Block,
    Hash,
    /// The keyword `fn`, and then its name.
    Function,
    MacroRules,
}

/// The place between two tokens of one group.
#[derive(Default)]
pub struct Gap {
    last: Last,
    open_angles: usize,
    is_among_closure_parameters: bool,
}

impl Gap {
    /// Whether a comma here separates type arguments or a closure's parameters.
    pub fn is_nested(&self) -> bool {
        self.open_angles > 0 || self.is_among_closure_parameters
    }

    pub fn is_after_block(&self) -> bool {
        self.last == Last::Block
    }

    pub fn is_after_hash(&self) -> bool {
        self.last == Last::Hash
    }

    /// Moves past a token, and returns whether that gets a space before it.
    pub fn before(&mut self, token: Token<'_>) -> bool {
        let is_free = !matches!(self.last, Last::Prefix | Last::Angle | Last::Hash);
        let (has_space, last) = match token {
            Token::Word(word) => (is_free, self.word(word)),
            Token::Lifetime => (is_free, Last::Lifetime),
            Token::Literal => (is_free, Last::Operand),
            Token::Group(b'{') => (true, Last::Block),
            Token::Group(_) => (is_free && !self.follows_operand() && self.last != Last::Function, Last::Operand),
            Token::Operator(operator) => self.operator(operator, is_free),
        };
        self.last = last;
        has_space
    }

    fn follows_operand(&self) -> bool {
        matches!(self.last, Last::Generic | Last::Name | Last::Operand)
    }

    fn word(&self, word: &[u8]) -> Last {
        match word {
            b"fn" => Last::Function,
            b"macro_rules" => Last::MacroRules,
            b"as" | b"break" | b"const" | b"dyn" | b"else" | b"for" | b"if" | b"impl" | b"in" | b"let" | b"match"
            | b"move" | b"mut" | b"return" | b"where" | b"while" => Last::Spaced,
            _ if self.last == Last::Function || word[0].is_ascii_uppercase() => Last::Generic,
            _ => Last::Name,
        }
    }

    fn operator(&mut self, operator: &[u8], is_free: bool) -> (bool, Last) {
        let follows_operand = self.follows_operand();
        // `<-` and `<<` are tokens of their own.
        let is_free = is_free || (self.last == Last::Angle && matches!(operator, b"-" | b"<"));
        match operator {
            b"," | b";" | b":" => (false, Last::Spaced),
            b"." => (false, Last::Prefix),
            b"?" if follows_operand || self.last == Last::Block => (false, Last::Operand),
            b"::" => (is_free && !follows_operand, Last::Prefix),
            b"!" if self.last == Last::Name => (false, Last::Prefix),
            b"!" if self.last == Last::MacroRules => (false, Last::Spaced),
            b"#" => (is_free, Last::Hash),
            b"<" if self.last == Last::Generic || !follows_operand => {
                self.open_angles += 1;
                (is_free && !follows_operand, Last::Angle)
            }
            b">" | b">>" if self.open_angles > 0 => {
                self.open_angles = self.open_angles.saturating_sub(operator.len());
                (false, Last::Operand)
            }
            b"|" if self.is_among_closure_parameters => {
                self.is_among_closure_parameters = false;
                // After a block, what was taken for the opening bar may be an operator.
                (self.last == Last::Prefix, Last::Spaced)
            }
            b"|" if !follows_operand => {
                self.is_among_closure_parameters = true;
                (is_free, Last::Prefix)
            }
            b"&" | b"&&" | b"*" | b"-" | b"!" | b"?" | b"$" if !follows_operand && self.last != Last::Block => {
                (is_free, Last::Prefix)
            }
            _ => (true, Last::Spaced),
        }
    }
}
