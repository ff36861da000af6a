//! Any text is refused, or gives a number that survives being written and read again.

#![no_main]

use ptct::Rational;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(number) = text.parse::<Rational>() else {
        return;
    };
    if number.bits() > 10_000 {
        return;
    }
    assert_eq!(number.to_string().parse().as_ref(), Ok(&number));
    // The standard library rounds to the nearest float, so it is a second reader of decimals.
    if let Ok(float) = text.parse::<f64>() {
        assert_eq!(number.to_f64(), float);
    }
    let error = number.to_decimal(3).parse::<Rational>().unwrap() - &number;
    assert!(error.pow(2) <= (number * Rational::new(1, 200)).pow(2));
});
