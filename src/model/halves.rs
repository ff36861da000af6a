//! Long sums and products of big numbers.

/// Joins one or more `items`. Joining halves keeps the big multiplications balanced; one by one
/// would be quadratic.
pub(crate) fn by_halves<Item, T>(
    items: &[Item],
    single: &impl Fn(&Item) -> T,
    join: &impl Fn(T, T) -> T,
) -> T {
    if let [item] = items {
        return single(item);
    }
    assert!(!items.is_empty(), "there is an item");
    let (first, second) = items.split_at(items.len() / 2);
    join(
        by_halves(first, single, join),
        by_halves(second, single, join),
    )
}
