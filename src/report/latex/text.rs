//! Any text as LaTeX that pdflatex sets with its default fonts, and how wide it comes out.
//!
//! Widths are in ems of Computer Modern, rounded up.

const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda \
    μmu µmu νnu ξxi πpi ρrho ςvarsigma σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ϵepsilon ϕphi \
    ϑvartheta ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega";
const SIGNS: &str = "\\backslash ~sim ≤le ≥ge ≠ne ≈approx ·cdot ×times ±pm ÷div …ldots →to ←gets \
    ∞infty ⌈lceil ⌉rceil ⌊lfloor ⌋rfloor";
/// Characters that are set as the one after them, in mathematics.
const LOOKALIKES: &str = "<< >> || ** −- οo";
/// Greek capitals, which have no command, each before its Latin twin.
const TWINS: &str = "ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX";
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";
/// The Latin letters from À to ž that the default font encoding lacks.
const MISSING_LETTERS: &str = "ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų";

pub(super) const SPACE: f64 = 0.34;

/// A piece of LaTeX.
#[derive(Default)]
pub(super) struct Set {
    pub(super) source: String,
    pub(super) width: f64,
}

impl Set {
    pub(super) fn text(text: &str) -> Self {
        Self::joined(text.chars().map(Self::character), "")
    }

    /// Like [`Set::text`], but a word that is wider than `width` may break anywhere.
    pub(super) fn breakable(text: &str, width: f64) -> Self {
        let word = |word: &str| match Self::text(word) {
            whole if whole.width <= width => whole,
            _ => Self::joined(word.chars().map(Self::character), "\\allowbreak "),
        };
        Self::joined(text.split(' ').map(word), " ")
    }

    /// A number as `stats::short` writes it.
    pub(super) fn number(number: &str) -> Self {
        let Some((mantissa, power)) = number.split_once('e') else {
            return Self::text(number);
        };
        let minus_signs = number.matches('-').count() as f64;
        Self {
            source: format!("${mantissa} \\cdot 10^{{{power}}}$"),
            width: Self::text(mantissa).width + 1.8 + 0.45 * power.len() as f64 + 0.3 * minus_signs,
        }
    }

    fn joined(pieces: impl Iterator<Item = Self>, separator: &str) -> Self {
        let (sources, widths): (Vec<_>, Vec<_>) = pieces.map(|set| (set.source, set.width)).unzip();
        let mut source = sources.join(separator);
        // The fonts would join each of these pairs into another sign.
        while let Some(pair) = ["--", "''", ",,"]
            .iter()
            .find(|pair| source.contains(*pair))
        {
            source = source.replace(pair, &format!("{0}{{}}{0}", &pair[..1]));
        }
        Self {
            source,
            width: widths.iter().sum(),
        }
    }

    fn character(character: char) -> Self {
        if let Some(source) = symbol(character) {
            let width = width(character);
            return Self { source, width };
        }
        let source = match character {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{character}"),
            '^' => "\\^{}".to_owned(),
            '"' => "\\texttt{\\char34}".to_owned(),
            // After a line end a bracket would start an option, and `!` joins a backquote into `¡`.
            '[' | '`' => format!("{{{character}}}"),
            _ if character.is_control() || character.is_whitespace() => " ".to_owned(),
            ' '..='~' | 'À'..='ž' | 'Ș'..='ț' | '–' | '—' | '‘' | '’' | '“' | '”' | '°' | '§'
                if !MISSING_LETTERS.contains(character) =>
            {
                character.to_string()
            }
            _ => {
                let name = format!("U+{:04X}", u32::from(character));
                return Self {
                    width: Self::text(&format!("[{name}]")).width,
                    source: format!("{{[{name}]}}"),
                };
            }
        };
        Self {
            source,
            width: width(character),
        }
    }
}

fn symbol(character: char) -> Option<String> {
    if character.is_ascii_alphanumeric() {
        return None;
    }
    let entry = |list: &'static str| list.split(' ').find_map(|e| e.strip_prefix(character));
    let digit = |digits: &str| digits.chars().position(|digit| digit == character);
    let command = entry(GREEK).or(entry(SIGNS));
    (command.map(|name| format!("$\\{name}$")))
        .or_else(|| entry(LOOKALIKES).map(|sign| format!("${sign}$")))
        .or_else(|| entry(TWINS).map(str::to_owned))
        .or_else(|| digit(SUPERSCRIPTS).map(|digit| format!("$^{digit}$")))
        .or_else(|| digit(SUBSCRIPTS).map(|digit| format!("$_{digit}$")))
}

fn width(character: char) -> f64 {
    match character {
        '!' | '\'' | ',' | '.' | ':' | ';' | '[' | ']' | 'i' | 'l' | '·' | '|' => 0.28,
        ' ' | '-' | 'f' | 'j' => SPACE,
        '(' | ')' | '_' | 'I' | 'r' | 's' | 't' => 0.4,
        '0'..='9' | '/' | 'a' | 'c' | 'e' | 'g' | 'o' | 'z' | 'ε' => 0.5,
        'm' | '#' | '%' => 0.84,
        'M' | 'Μ' | 'W' | 'Ŵ' | 'Æ' | 'Œ' | 'Ĳ' | '—' | '→' | '←' | '∞' | '…' => 1.2,
        'w' => 0.73,
        'b'..='y' => 0.56,
        _ => 0.79,
    }
}
