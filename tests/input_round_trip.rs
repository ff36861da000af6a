//! Tables written by the csv crate, with awkward names, are read exactly or refused, never misread.

mod common;

use common::{check, number, one_to};
use ptct::{InstanceFile, Rational, ReadOptions};
use quickcheck::{Arbitrary, Gen, TestResult};

const NAMES: [&str; 14] = [
    "A",
    "Job 2",
    "7",
    "0.5",
    "#3",
    "# note",
    "a,b",
    "a;b",
    "a\tb",
    "5\" pipe",
    "two\nlines",
    "alpha",
    "rate",
    "---",
];
const RATES: [&str; 9] = [
    "0", "3", "0.5", "1.234", "12.500", "0.125", "1e-3", "3/4", "2.5%",
];

#[derive(Debug, Clone)]
struct Written {
    text: String,
    names: Vec<String>,
    rates: Vec<Rational>,
}

impl Arbitrary for Written {
    fn arbitrary(g: &mut Gen) -> Self {
        let delimiter = *g.choose(b",;\t").unwrap();
        let mark = *g.choose(&[".", ","]).unwrap();
        let layouts: [&[usize]; 4] = [&[0, 1], &[1, 0], &[2, 0, 1], &[0, 1, 2]];
        let layout = *g.choose(&layouts).unwrap();
        let preambles = ["", "", "Rates of March\n", "# rate, by job\n\n", "\u{FEFF}"];
        let preamble = g.choose(&preambles).unwrap().as_bytes().to_vec();
        let quoting = [csv::QuoteStyle::Necessary, csv::QuoteStyle::Always];
        let mut writer = csv::WriterBuilder::new()
            .delimiter(delimiter)
            .quote_style(*g.choose(&quoting).unwrap())
            .from_writer(preamble);
        let mut write = |cells: [&str; 3]| {
            writer
                .write_record(layout.iter().map(|&column| cells[column]))
                .unwrap();
        };
        write(["Job", "Rate", "Remark"]);
        let (mut names, mut rates) = (Vec::new(), Vec::new());
        for _ in 0..one_to(5, g) {
            let [name, remark] = [(); 2].map(|()| *g.choose(&NAMES).unwrap());
            let rate = g.choose(&RATES).unwrap();
            write([name, &rate.replace('.', mark), remark]);
            names.push(name.to_owned());
            rates.push(number(rate));
        }
        let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
        Self { text, names, rates }
    }
}

#[test]
fn a_table_is_read_exactly_unless_it_is_ambiguous() {
    fn read_back(Written { text, names, rates }: Written) -> TestResult {
        let like_comment = text.lines().skip(1).any(|line| line.starts_with('#'));
        match InstanceFile::parse("f", text.into(), &ReadOptions::default()) {
            Ok(file) => TestResult::from_bool(file.rates == rates && file.names == Some(names)),
            Err(_) if like_comment => TestResult::discard(),
            Err(error) if error.to_string().contains("--decimal-mark") => TestResult::discard(),
            Err(_) => TestResult::failed(),
        }
    }
    check(10_000, read_back as fn(_) -> TestResult);
}
