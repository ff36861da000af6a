//! From a plan's text to its grids.

use std::cell::RefCell;
use std::fmt::Display;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::fields::{self, Fields, Span};
use super::{Grid, Plan, ReferenceRule, Settings, Subject, variants};
use crate::algorithm::Algorithm;
use crate::external::{Contender, External};
use crate::family::{ExtensionRules, Family};
use crate::input::{
    self, Choices, InputError, Overrides, Reading, Remark, Source, Wording, parse_choice,
};
use crate::model::{Instance, InstanceError, Rational, default_epsilon};

const MAX_PLAN_BYTES: u64 = 1 << 20;
const MAX_RUNS: u128 = 1_000_000;
/// The largest integer that R has.
const MAX_SEED: u64 = i32::MAX as u64;

const DEFAULTS: Settings = Settings {
    time_limit: Duration::from_secs(60),
    memory_limit: 1 << 30,
    reference: ReferenceRule::Best,
    reference_time_limit: Duration::from_secs(10),
};

impl Plan {
    /// Reads the plan at `path`, and the instance files that it names. It must list each of the
    /// `externals` among its algorithms.
    pub(crate) fn read(path: &Path, externals: &[External]) -> Result<Self, InputError> {
        let source = Source::read_at_most(path, MAX_PLAN_BYTES)?;
        let folder = path.parent().unwrap_or(Path::new(""));
        let (mut grids, mut remarks) = (Vec::new(), Vec::new());
        let (mut runs, mut trial) = (0_u128, variants::Trial::default());
        for fields in fields::grids(&source)? {
            let shared = Draft::shared(&fields, externals)?;
            let variants = variants::sweep(&fields)?;
            let families = fields.list("families", str::parse::<Family>)?;
            let families = fields.distinct("families", families)?.into_iter();
            let files = fields.files()?;
            fields.distinct("files", files.iter().map(|(name, _)| name).collect())?;
            if families.len() + files.len() == 0 {
                return Err(fields.error("families", "the plan needs families or files"));
            }
            let families = families.map(|family| shared.for_family(family));
            let files = files
                .iter()
                .map(|(name, own)| shared.for_file(folder, name, own));
            for draft in families.chain(files) {
                let (subject, mut draft) = draft?;
                remarks.append(&mut draft.remarks);
                for rules in &variants {
                    let draft = draft.for_variant(&subject, rules);
                    runs = runs.saturating_add(draft.runs(&subject));
                    if runs > MAX_RUNS {
                        let cause =
                            format!("at least {runs} runs, which is past the limit of {MAX_RUNS}");
                        return Err(source.error(None, cause));
                    }
                    let grid = draft.into_grid(subject.clone())?;
                    trial.make(&grid, &fields, &mut remarks)?;
                    grids.push(grid);
                }
            }
        }
        for (place, name) in externals.iter().map(External::name).enumerate() {
            let mut listed = grids.iter().flat_map(|grid| &grid.algorithms);
            if externals[..place].iter().any(|other| other.name() == name) {
                return Err(source.error(None, format!("two algorithms are named `{name}`")));
            } else if !listed.any(|algorithm| algorithm.to_string() == name) {
                let cause = format!("`{name}` would never run; add it to the plan's `algorithms`");
                return Err(source.error(None, cause));
            }
        }
        Ok(Self {
            text: source.text.clone(),
            externals: externals.to_vec(),
            grids,
            remarks,
        })
    }
}

/// A grid whose ranges are not listed yet, so that it can be counted whatever its size.
#[derive(Clone)]
struct Draft<'a> {
    fields: &'a Fields<'a>,
    rules: ExtensionRules,
    remarks: Vec<Remark>,
    machines: Vec<Span>,
    jobs: Vec<Span>,
    seeds: Vec<Span>,
    epsilons: Vec<Rational>,
    algorithms: Vec<Contender>,
    settings: Settings,
}

impl<'a> Draft<'a> {
    fn shared(fields: &'a Fields<'a>, externals: &[External]) -> Result<Self, InputError> {
        let sizes = |key, check: fn(usize) -> Result<(), InstanceError>| {
            fields.list(key, |text| {
                let span = Span::parse(text)?;
                let check = |end: u64| check(usize::try_from(end).unwrap_or(usize::MAX));
                check(span.first)
                    .and(check(span.last))
                    .map_err(|error| error.to_string())?;
                Ok::<_, String>(span)
            })
        };
        let mut seeds = or(fields.list("seeds", Span::parse)?, Span::single(1));
        if fields.is_bare_integer("seeds") {
            if seeds[0].last == 0 {
                return Err(
                    fields.error("seeds", "a bare number counts seeds; write [0] for seed 0")
                );
            }
            seeds[0].first = 1;
        }
        let algorithms = fields.list("algorithms", |name| contender(name, externals))?;
        let algorithms = or(algorithms, Algorithm::Paper.into());
        Ok(Self {
            fields,
            rules: ExtensionRules::default(),
            remarks: Vec::new(),
            machines: sizes("machines", Instance::check_machines)?,
            jobs: sizes("jobs", Instance::check_jobs)?,
            seeds,
            epsilons: fields.distinct("epsilons", fields.list("epsilons", epsilon)?)?,
            algorithms: fields.distinct("algorithms", algorithms)?,
            settings: settings(fields)?,
        })
    }

    fn for_family(&self, family: Family) -> Result<(Subject, Self), InputError> {
        for (key, spans) in [("machines", &self.machines), ("jobs", &self.jobs)] {
            if spans.is_empty() {
                return Err(self
                    .fields
                    .error(key, format!("missing; the family {family} needs it")));
            }
        }
        let mut draft = self.clone();
        draft.epsilons = or(draft.epsilons, default_epsilon());
        Ok((Subject::Family(family), draft))
    }

    /// The plan's m, ε and variant override the file's, as flags do.
    fn for_file(
        &self,
        folder: &Path,
        name: &str,
        fields: &Fields<'_>,
    ) -> Result<(Subject, Self), InputError> {
        let error = |cause: &dyn Display| fields.error("files", cause);
        let reading = Reading::of_file(&folder.join(name), &choices(fields)?);
        let mut reading = reading.map_err(|cause| error(&cause))?;
        let as_written = Overrides {
            wording: Wording::Keys,
            ..Overrides::default()
        };
        reading.apply(as_written).map_err(|cause| error(&cause))?;
        let (mut file, mut draft) = (reading.file, self.clone());
        draft.remarks = reading.remarks;
        if draft.machines.is_empty() {
            let missing = || error(&format!("neither the plan nor {name:?} gives `machines`"));
            draft.machines = vec![Span::single(file.machines.ok_or_else(missing)? as u64)];
        }
        draft.jobs = vec![Span::single(file.rates.len() as u64)];
        draft.epsilons = or(
            draft.epsilons,
            file.epsilon.take().unwrap_or_else(default_epsilon),
        );
        file.machines.get_or_insert(1);
        let instance = file.into_instance().map(Arc::new);
        let subject = Subject::File {
            name: name.to_owned(),
            instance: instance.map_err(|cause| error(&format!("{name:?}: {cause}")))?,
        };
        Ok((subject, draft))
    }

    fn for_variant(&self, subject: &Subject, rules: &ExtensionRules) -> Self {
        let mut draft = self.clone();
        draft.rules = rules.clone();
        if !(rules.is_random() || matches!(subject, Subject::Family(family) if family.is_random()))
        {
            draft.seeds.clear();
        }
        draft
    }

    fn runs(&self, subject: &Subject) -> u128 {
        let repeats = |algorithm| match subject.varies(algorithm) {
            true => self.epsilons.len() as u128,
            false => 1,
        };
        let count = |spans: &Vec<Span>| spans.iter().map(|span| span.count()).sum::<u128>().max(1);
        let counts = [&self.machines, &self.jobs, &self.seeds].map(count);
        counts.into_iter().fold(
            self.algorithms.iter().map(repeats).sum(),
            u128::saturating_mul,
        )
    }

    fn into_grid(self, subject: Subject) -> Result<Grid, InputError> {
        let fields = self.fields;
        if self.seeds.iter().any(|span| span.last > MAX_SEED) {
            return Err(fields.error("seeds", format!("the largest seed is {MAX_SEED}")));
        }
        let trimming = self.algorithms.iter().find(|algorithm| algorithm.trims());
        if let Some(name) = trimming.filter(|_| self.epsilons.contains(&Rational::zero())) {
            let cause = format!("`{name}` needs ε above 0; give ε = 0 a [[grid]] of its own");
            return Err(fields.error("epsilons", cause));
        }
        let listed = |key, spans: &[Span]| {
            fields.distinct(key, spans.iter().flat_map(|span| span.values()).collect())
        };
        let sizes = |values: Vec<u64>| values.into_iter().map(|value| value as usize).collect();
        Ok(Grid {
            subject,
            rules: self.rules,
            machines: sizes(listed("machines", &self.machines)?),
            jobs: sizes(listed("jobs", &self.jobs)?),
            seeds: or(
                listed("seeds", &self.seeds)?
                    .into_iter()
                    .map(Some)
                    .collect(),
                None,
            ),
            epsilons: self.epsilons,
            algorithms: self.algorithms,
            settings: self.settings,
        })
    }
}

/// The options of `solve` for ambiguous files, under the same names.
fn choices(fields: &Fields<'_>) -> Result<Choices, InputError> {
    let choices = RefCell::new(Choices {
        wording: Wording::Keys,
        ..Choices::default()
    });
    for key in Choices::KEYS {
        let set = |text: &str| choices.borrow_mut().set(key, text);
        match key {
            "counts" | "leave_out" => fields.list(key, set).map(drop)?,
            _ => fields.single(key, set).map(drop)?,
        }
    }
    Ok(choices.into_inner())
}

fn settings(fields: &Fields<'_>) -> Result<Settings, InputError> {
    let time = |key, default| Ok(fields.single(key, input::parse_seconds)?.unwrap_or(default));
    let memory_limit = fields.single("memory_limit", input::parse_memory)?;
    Ok(Settings {
        time_limit: time("time_limit", DEFAULTS.time_limit)?,
        memory_limit: memory_limit.unwrap_or(DEFAULTS.memory_limit),
        reference: fields
            .single("reference", parse_choice)?
            .unwrap_or(DEFAULTS.reference),
        reference_time_limit: time("reference_time_limit", DEFAULTS.reference_time_limit)?,
    })
}

fn or<T>(values: Vec<T>, default: T) -> Vec<T> {
    if values.is_empty() {
        vec![default]
    } else {
        values
    }
}

fn epsilon(text: &str) -> Result<Rational, String> {
    let value = Rational::parse_input(text).map_err(|error| error.to_string())?;
    if !value.is_zero() && value.log2().abs() > 1000.0 {
        return Err("the `epsilon` column holds only 0 and 1e-300 to 1e300".to_owned());
    }
    Ok(input::check_epsilon(value)?)
}

fn contender(name: &str, externals: &[External]) -> Result<Contender, String> {
    if let Some(external) = externals.iter().find(|external| external.name() == name) {
        return Ok(Contender::External(external.clone()));
    }
    parse_choice::<Algorithm>(name).map(Contender::from).map_err(|ours| {
        let given: String = externals.iter().map(|own| format!(", {}", own.name())).collect();
        format!(
            "{ours}{given}; give one of your own with --external NAME=COMMAND, or in Python with \
             algorithms={{NAME: function}}"
        )
    })
}
