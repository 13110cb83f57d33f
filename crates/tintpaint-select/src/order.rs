//! Sorting. Ties keep their order, so that every platform selects the same bytes.
//!
//! The standard library compiles a whole sort for each closure, some 2 KB of the WebAssembly
//! download each. Here they all become one sort of integers.

use tintpaint_scalar::capabilities::FAST_PATHS;

/// Sorts by rising key.
pub(crate) fn sort_by_key<T>(items: &mut Vec<T>, key: impl Fn(&T) -> u64) {
    let mut ranks = Vec::from_iter(items.iter().map(key).zip(0..));
    radix_sort(&mut ranks);
    let mut unsorted: Vec<Option<T>> = items.drain(..).map(Some).collect();
    items.extend(ranks.into_iter().filter_map(|(_, place)| unsorted[place].take()));
}

/// By each byte in which the keys differ, from the lowest.
fn radix_sort(ranks: &mut Vec<(u64, usize)>) {
    let differing = ranks.iter().fold(0, |bits, rank| bits | (rank.0 ^ ranks[0].0));
    let mut sorted = ranks.clone();
    for shift in (0..u64::BITS).step_by(8).filter(|shift| (differing >> shift) as u8 != 0) {
        let digit = |key: u64| usize::from((key >> shift) as u8);
        let (mut starts, mut count) = ([0; 256], 0);
        ranks.iter().for_each(|rank| starts[digit(rank.0)] += 1);
        for start in &mut starts {
            count += std::mem::replace(start, count);
        }
        for &rank in &*ranks {
            sorted[starts[digit(rank.0)]] = rank;
            starts[digit(rank.0)] += 1;
        }
        std::mem::swap(ranks, &mut sorted);
    }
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
