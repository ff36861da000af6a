//! What the label of a row says of it, by its words or by how it differs from the other labels.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::LazyLock;

use crate::input::heading;
use crate::input::settings::Setting;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Statistic {
    Sum,
    Mean,
    Median,
    Least,
    Greatest,
    Count,
    Deviation,
    Quartile,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Label {
    Plain,
    /// A word that hardly names a job, such as `Summe`.
    Summary(Statistic),
    /// A word that may as well name a job, such as `Max` or `Total overhaul`.
    MaybeSummary(Statistic),
    /// A word that hardly names a job, such as `machines`.
    Parameter(Setting),
    /// A word that may as well name a job, such as `m`.
    MaybeParameter(Setting),
    /// A parameter that no instance has, such as `seed`.
    OtherParameter,
    /// Empty, where most are not.
    Blank,
    /// Outside a series such as J1, J2, J3.
    Odd,
}

/// In lower case, without spaces and punctuation.
const WORDS: [(Label, &str); 19] = [
    (
        Label::Summary(Statistic::Sum),
        "total totals grandtotal subtotal sum summe gesamt gesamtsumme insgesamt zwischensumme \
         gesamtergebnis somme totalgénéral soustotal totale totales totalgeneral totalgeral somma suma \
         totaal summa totalt ialt yhteensä razem celkem součet spolu összesen összeg ukupno toplam \
         jumlah tổng tổngcộng σύνολο итого итог всего сумма разом всього сума סהכ المجموع \
         الإجمالي مجموع कुल รวม 合计 合計 总计 總計 总和 小计 小計 総計 합계 총계 소계 σ ∑",
    ),
    (
        Label::Summary(Statistic::Mean),
        "mean average avg mittelwert durchschnitt moyenne promedio média gemiddelde medelvärde \
         gennemsnit gjennomsnitt keskiarvo średnia průměr átlag ortalama среднее 平均 平均值 평균 ø ⌀",
    ),
    (
        Label::MaybeSummary(Statistic::Sum),
        "all overall result ergebnis som soma tot 計",
    ),
    (
        Label::MaybeSummary(Statistic::Mean),
        "media mittel schnitt medel",
    ),
    (
        Label::MaybeSummary(Statistic::Median),
        "median médiane mediana",
    ),
    (
        Label::MaybeSummary(Statistic::Least),
        "min minimum mínimo minimo",
    ),
    (
        Label::MaybeSummary(Statistic::Greatest),
        "max maximum máximo massimo",
    ),
    (Label::MaybeSummary(Statistic::Count), "count anzahl nombre"),
    (
        Label::MaybeSummary(Statistic::Deviation),
        "std sd stdev stddev standarddeviation",
    ),
    (
        Label::Parameter(Setting::Machines),
        "machines nmachines nummachines nbmachines numberofmachines machinecount machinesm maschinen \
         anzahlmaschinen nombredemachines máquinas maquinas macchine maszyny машины 机器数",
    ),
    (Label::MaybeParameter(Setting::Machines), "m processors"),
    (
        Label::Parameter(Setting::Jobs),
        "njobs numjobs nbjobs numberofjobs jobcount",
    ),
    (Label::MaybeParameter(Setting::Jobs), "n jobs"),
    (
        Label::Parameter(Setting::Start),
        "t0 t₀ starttime startzeit",
    ),
    (Label::MaybeParameter(Setting::Start), "start"),
    (Label::Parameter(Setting::Epsilon), "ε"),
    (Label::MaybeParameter(Setting::Epsilon), "epsilon eps"),
    (Label::OtherParameter, "seed randomseed timelimit"),
    (Label::MaybeSummary(Statistic::Quartile), "25% 50% 75%"),
];

static MEANINGS: LazyLock<HashMap<&str, Label>> = LazyLock::new(|| {
    let entries = WORDS.iter();
    let entries =
        entries.flat_map(|&(label, words)| words.split(' ').map(move |word| (word, label)));
    entries.collect()
});

/// At most this many labels can stand outside a series.
const MAX_ODD: usize = 10;
const MIN_SERIES: usize = 3;

/// What the words of one label say.
pub(super) fn of(label: &str) -> Label {
    let meaning = |text: &str| {
        let letters: String = heading::letters(text).collect();
        MEANINGS
            .get(if letters.is_empty() || text.ends_with('%') {
                text
            } else {
                &letters
            })
            .copied()
    };
    // Most large files number their jobs, and need no look-up.
    if label.ends_with(|c: char| c.is_ascii_digit())
        && !label.contains(' ')
        && label.len() > "t_0".len()
    {
        return Label::Plain;
    }
    let in_phrase = || {
        let ends = [label.split_once(' ')?.0, label.rsplit_once(' ')?.1];
        ends.into_iter().find_map(|word| match meaning(word) {
            Some(Label::Summary(statistic)) => Some(Label::MaybeSummary(statistic)),
            _ => None,
        })
    };
    meaning(label).or_else(in_phrase).unwrap_or(Label::Plain)
}

/// What each label says among the others. Words count for less if they stand `aside`.
pub(super) fn of_all(texts: &[Cow<'_, str>], aside: bool) -> Vec<Label> {
    let weaken = |label| match label {
        Label::Summary(statistic) if aside => Label::MaybeSummary(statistic),
        Label::Parameter(setting) if aside => Label::MaybeParameter(setting),
        label => label,
    };
    let mut labels: Vec<_> = texts.iter().map(|text| weaken(of(text))).collect();
    let rows_where = |holds: &dyn Fn(usize) -> bool| {
        (0..texts.len())
            .filter(|&row| holds(row))
            .collect::<Vec<_>>()
    };
    let is_blank = |row: usize| texts[row].is_empty() || heading::is_missing(&texts[row]);
    let blank = rows_where(&is_blank);
    let plain = rows_where(&|row| labels[row] == Label::Plain && !is_blank(row));
    if 2 * blank.len() <= texts.len() {
        blank.iter().for_each(|&row| labels[row] = Label::Blank);
    }
    let (series, odd): (Vec<usize>, Vec<usize>) =
        plain.iter().partition(|&&row| is_serial(&texts[row]));
    if series.len() >= MIN_SERIES && odd.len() <= MAX_ODD.min(series.len()) {
        odd.iter().for_each(|&row| labels[row] = Label::Odd);
    }
    labels
}

/// Whether a label is a letter or two, or ends in a number.
fn is_serial(label: &str) -> bool {
    label.ends_with(|c: char| c.is_ascii_digit())
        || (label.len() <= 2 && label.bytes().all(|byte| byte.is_ascii_alphabetic()))
}
