//! Choosing among routes. An estimate is in nanoseconds on one core with AVX2, and need only be good enough
//! to rank the routes: where two are close, either will do.

/// The estimate of a route that does not apply.
pub const NEVER: f64 = f64::INFINITY;

/// A multiply-add in the matrix product modulo a word prime.
pub const VECTOR_PRODUCT: f64 = 0.17;
/// The same on 16-bit words.
pub const SHORT_PRODUCT: f64 = 0.1;

/// The routes that apply, cheapest first. Of two that tie, the earlier comes first.
pub fn ranked<T: Copy>(estimates: &[(T, f64)]) -> impl Iterator<Item = T> {
    let mut remaining: smallvec::SmallVec<[f64; 8]> = estimates.iter().map(|estimate| estimate.1).collect();
    std::iter::from_fn(move || estimates.get(take_least(&mut remaining)?).map(|estimate| estimate.0))
}

fn take_least(times: &mut [f64]) -> Option<usize> {
    let least =
        (0..times.len()).filter(|&i| times[i] < NEVER).min_by(|&i, &j| times[i].total_cmp(&times[j]))?;
    times[least] = NEVER;
    Some(least)
}

/// The time of the cheapest route.
pub fn least<T>(estimates: &[(T, f64)]) -> f64 {
    estimates.iter().map(|estimate| estimate.1).fold(NEVER, f64::min)
}

/// The answer of the cheapest route that gives one. Some route must be sure to.
pub fn first_answer<T: Copy, A>(estimates: &[(T, f64)], attempt: impl FnMut(T) -> Option<A>) -> A {
    ranked(estimates).find_map(attempt).expect("one route always answers")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn routes_are_tried_by_rising_time() {
        let estimates = [('a', 3.0), ('b', NEVER), ('c', 1.0), ('d', 3.0)];
        assert_eq!(ranked(&estimates).collect::<String>(), "cad");
        assert_eq!(first_answer(&estimates, |route| Some(route).filter(|&route| route != 'c')), 'a');
    }
}
