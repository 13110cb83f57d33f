//! Sorting. Ties keep their order, so that every platform selects the same bytes.
//!
//! The standard library compiles a whole sort for each closure, some 2 KB of the WebAssembly
//! download each. Here they all become one sort of integers.

use tintpaint_scalar::capabilities::FAST_PATHS;

/// Sorts by rising key.
pub(crate) fn sort_by_key<T>(items: &mut Vec<T>, key: impl Fn(&T) -> u64) {
    let mut ranks: Vec<u128> = (0u64..)
        .zip(&*items)
        .map(|(place, item)| u128::from(key(item)) << 64 | u128::from(place))
        .collect();
    ranks.sort_unstable();
    let mut unsorted: Vec<Option<T>> = items.drain(..).map(Some).collect();
    items.extend(ranks.into_iter().filter_map(|rank| unsorted[rank as u64 as usize].take()));
}

/// A key in the order of [`f32::total_cmp`]. Negative numbers' bits run backwards.
pub(crate) const fn rising(number: f32) -> u64 {
    let bits = number.to_bits();
    (if number.is_sign_negative() { !bits } else { bits | 1 << 31 }) as u64
}

pub(crate) const fn falling(number: f32) -> u64 {
    !rising(number)
}

/// Of at least one number.
pub(crate) fn median(mut numbers: Vec<f32>) -> f32 {
    let middle = numbers.len() / 2;
    if !FAST_PATHS {
        sort_by_key(&mut numbers, |&number| rising(number));
        return numbers[middle];
    }
    *numbers.select_nth_unstable_by(middle, f32::total_cmp).1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_sorts_as_the_standard_stable_sort_does() {
        let mut random = fastrand::Rng::with_seed(1);
        let numbers = [f32::NEG_INFINITY, -2.5, -0.0, 0.0, 1e-40, 0.5, 3.0, f32::NAN];
        let items = Vec::from_iter((0..500).map(|tag| (numbers[random.usize(..8)], tag)));
        let tags = |items: Vec<(f32, u32)>| Vec::from_iter(items.into_iter().map(|(_, tag)| tag));
        for (key, rises) in [(rising as fn(f32) -> u64, true), (falling, false)] {
            let (mut ours, mut standard) = (items.clone(), items.clone());
            sort_by_key(&mut ours, |&(number, _)| key(number));
            standard.sort_by(|a, b| if rises { a.0.total_cmp(&b.0) } else { b.0.total_cmp(&a.0) });
            assert_eq!(tags(ours), tags(standard));
        }
    }
}
