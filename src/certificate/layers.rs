//! Replays the layers of a certificate: every state must be closed by a rule, or lead to such states.

use super::Rejection;

pub(super) const NO_SUCH_STATE: &str = "it names an open state that does not exist";

/// The states and steps of one kind of search.
pub(super) trait Layers {
    type State: Clone;
    type Step;

    /// Moves on to the next layer, whose states are the children of `open`.
    fn take_next_job(&mut self, open: &mut [Self::State]);

    /// The places in `state` that may get the job.
    fn choices(&self, state: &Self::State) -> impl Iterator<Item = usize> + Clone;

    fn child(&self, state: &Self::State, at: usize) -> Self::State;

    /// What `step` leaves open in place of its state, which is built only on demand.
    fn opened(step: &Self::Step, state: impl FnOnce() -> Self::State) -> Option<Self::State>;

    /// `open` has the layer's open states, of which `own` is this step's if it has one.
    fn check_step(
        &self,
        step: &Self::Step,
        state: impl FnOnce() -> Self::State,
        own: Option<&Self::State>,
        open: &[Self::State],
    ) -> Result<(), String>;
}

pub(super) fn check<L: Layers>(
    rules: &mut L,
    root: L::State,
    jobs: usize,
    layers: &[Vec<L::Step>],
) -> Result<(), Rejection> {
    let mut layers = layers.iter().map(Vec::as_slice);
    let mut steps = || layers.next().unwrap_or_default();
    let mut open = check_layer(rules, 0, [|| root.clone()].into_iter(), steps())?;
    for depth in 1..=jobs {
        if open.is_empty() {
            break;
        }
        rules.take_next_job(&mut open);
        let rules = &*rules;
        let children = open.iter().flat_map(|state| {
            let choices = rules.choices(state);
            choices.map(move |at| move || rules.child(state, at))
        });
        open = check_layer(rules, depth, children, steps())?;
    }
    let cause = match layers.next() {
        _ if !open.is_empty() => "a state is open when no job is left",
        Some(_) => "a layer follows one with no open state",
        None => return Ok(()),
    };
    Err(Rejection::new("layers", cause))
}

/// Returns the open states. They come first, because a step may be covered by a later one.
fn check_layer<L: Layers>(
    rules: &L,
    depth: usize,
    states: impl Iterator<Item = impl FnOnce() -> L::State> + Clone,
    steps: &[L::Step],
) -> Result<Vec<L::State>, Rejection> {
    if states.clone().take(steps.len() + 1).count() != steps.len() {
        let cause = format!("its {} steps are not one for each state", steps.len());
        return Err(Rejection::new(format!("layer {depth}"), cause));
    }
    let (mut open, mut owners) = (Vec::new(), Vec::new());
    for (index, (state, step)) in states.clone().zip(steps).enumerate() {
        if let Some(state) = L::opened(step, state) {
            open.push(state);
            owners.push(index);
        }
    }
    let mut owned = owners.into_iter().zip(&open).peekable();
    for (index, (state, step)) in states.zip(steps).enumerate() {
        let own = owned.next_if(|&(owner, _)| owner == index);
        rules
            .check_step(step, state, own.map(|(_, own)| own), &open)
            .map_err(|cause| Rejection::new(format!("layer {depth}, step {index}"), cause))?;
    }
    Ok(open)
}
