//! Vectors of doubles, with the instruction set chosen at run time.
//!
//! A kernel is written once, as a [`Vectorized`] over any [`Vector`], and [`Isa::run`] compiles it for each
//! instruction set. Where doubles hold integers, those have at most 53 bits, so every sum and product is exact,
//! fused or not.

#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;
mod portable;
#[cfg(target_arch = "x86_64")]
pub mod x86;

use std::sync::LazyLock;

/// Defines methods that are intrinsics on registers alone.
#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon")))]
macro_rules! on_registers {
    ($(fn $name:ident($($parameter:ident $(: $type:ty)?),*) = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name($($parameter $(: $type)?),*) -> Self {
            // SAFETY: the processor has these instructions (see the module's note), and they touch no memory.
            Self(unsafe { $body })
        }
    )*};
}
#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon")))]
use on_registers;

/// The environment variable that forces an instruction set.
const SETTING: &str = "ADJSH_SIMD";

/// An instruction set that this processor has. Only detection makes one, which is what the `unsafe`
/// blocks rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Isa(Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Portable,
    #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
    Neon,
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::HasAvx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::HasAvx512),
}

impl Isa {
    /// Those that the processor has, slowest first.
    pub fn available() -> Vec<Self> {
        let levels = [
            Some(Level::Portable),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            Some(Level::Neon),
            #[cfg(target_arch = "x86_64")]
            x86::HasAvx2::detect().map(Level::Avx2),
            #[cfg(target_arch = "x86_64")]
            x86::HasAvx512::detect().map(Level::Avx512),
        ];
        levels.into_iter().flatten().map(Self).collect()
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            Level::Portable => "portable",
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            Level::Neon => "neon",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(_) => "avx512",
        }
    }

    /// Whether a vector has four lanes or more, which so far only x86-64's have.
    pub(super) fn is_wide(self) -> bool {
        self.lanes_and_registers().0 >= 4
    }

    #[cfg(target_arch = "x86_64")]
    pub(super) fn is_avx512(self) -> bool {
        matches!(self.0, Level::Avx512(_))
    }

    /// The one that the environment forces, if any, or a complaint about the setting.
    pub fn forced() -> Result<Option<Self>, String> {
        let Some(name) = std::env::var_os(SETTING).filter(|name| !name.is_empty()) else { return Ok(None) };
        let available = Self::available();
        available.iter().find(|isa| name == isa.name()).map(|&isa| Some(isa)).ok_or_else(|| {
            let names: Vec<_> = available.iter().map(|isa| isa.name()).collect();
            format!("{SETTING} is {name:?}, but this processor offers: {}", names.join(", "))
        })
    }

    /// The forced one, or else the fastest.
    pub fn chosen() -> Self {
        static CHOSEN: LazyLock<Isa> = LazyLock::new(|| {
            Isa::forced().ok().flatten().or_else(|| Isa::available().pop()).unwrap_or(Isa(Level::Portable))
        });
        *CHOSEN
    }

    /// The doubles in a vector, and the vectors in registers.
    pub(super) fn lanes_and_registers(self) -> (usize, usize) {
        struct Shape;
        impl Vectorized for Shape {
            type Output = (usize, usize);
            fn run<V: Vector>(self) -> (usize, usize) {
                (V::LANES, V::REGISTERS)
            }
        }
        self.run(Shape)
    }

    #[inline]
    pub(super) fn run<W: Vectorized>(self, work: W) -> W::Output {
        match self.0 {
            Level::Portable => work.run::<portable::Pair>(),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            Level::Neon => work.run::<neon::Two>(),
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(proof) => proof.run(work),
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(proof) => proof.run(work),
        }
    }
}

/// Work to compile for each instruction set. `run` and all that it calls must be `#[inline(always)]`, and
/// free of closures, or they are compiled without the vector instructions.
pub trait Vectorized {
    type Output;
    fn run<V: Vector>(self) -> Self::Output;
}

/// 1.5 * 2^52. Adding it rounds a double below 2^51 to an integer, which the low bits then hold.
const SHIFTER: f64 = (3u64 << 51) as f64;

/// The nearest integer, by steps that the compiler can put in vectors.
#[inline(always)]
pub fn nearest(x: f64) -> f64 {
    x + SHIFTER - SHIFTER
}

/// The same as a signed word.
#[inline(always)]
pub fn word(x: f64) -> u64 {
    (x + SHIFTER).to_bits().wrapping_sub(SHIFTER.to_bits())
}

/// A few doubles side by side.
pub trait Vector: Copy {
    const LANES: usize;
    const REGISTERS: usize;

    fn splat_bits(bits: u64) -> Self;
    /// The first `LANES` words as bits, with zeros for those that `words` lacks.
    fn load(words: &[u64]) -> Self;
    /// The reverse of `load`: writes only as many words as there are.
    fn store(self, words: &mut [u64]);
    fn add(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    /// `self * factor + addend`.
    fn mul_add(self, factor: Self, addend: Self) -> Self;
    /// The wrapping sum of the bits, as integers.
    fn add_bits(self, other: Self) -> Self;
    fn add_where_negative(self, addend: Self) -> Self;
    /// The low 32 bits of each lane, and the high ones moved down, with zeros above them.
    fn low_halves(self) -> Self;
    fn high_halves(self) -> Self;
    /// The products of the low halves, as signed integers, with a factor.
    fn mul_halves(self, factor: i32) -> Self;

    /// Starts to fetch some words into the cache, where the instruction set can.
    #[inline(always)]
    fn prefetch(_words: &[u64]) {}

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self::splat_bits(value.to_bits())
    }

    /// The bits of the first lane.
    #[inline(always)]
    fn first(self) -> u64 {
        let mut lanes = [0; 8];
        self.store(&mut lanes);
        lanes[0]
    }

    /// Loads signed integers below 2^51 as doubles.
    #[inline(always)]
    fn load_integers(words: &[u64]) -> Self {
        Self::load(words).to_doubles()
    }

    /// The reverse of `to_integers`.
    #[inline(always)]
    fn to_doubles(self) -> Self {
        self.add_bits(Self::splat(SHIFTER)).add(Self::splat(-SHIFTER))
    }

    /// The bits of the signed integers that these doubles, below 2^51, stand for.
    #[inline(always)]
    fn to_integers(self) -> Self {
        self.add(Self::splat(SHIFTER)).add_bits(Self::splat_bits(SHIFTER.to_bits().wrapping_neg()))
    }
}

/// A modulus in each lane.
#[derive(Clone, Copy)]
pub struct Divisor<V> {
    value: V,
    negated: V,
    reciprocal: V,
}

impl<V: Vector> Divisor<V> {
    #[inline(always)]
    pub fn new(value: V, reciprocal: V) -> Self {
        Self { value, negated: value.mul(V::splat(-1.0)), reciprocal }
    }

    /// The nearest quotient and its remainder. For |x| + m at most 2^53 and |x / m| below 2^51, both are
    /// exact integers and the remainder is within m/2 + 2 of zero.
    #[inline(always)]
    pub fn divide(&self, x: V) -> (V, V) {
        let quotient = x.mul_add(self.reciprocal, V::splat(SHIFTER)).add(V::splat(-SHIFTER));
        (quotient, quotient.mul_add(self.negated, x))
    }

    #[inline(always)]
    pub fn balance(&self, x: V) -> V {
        self.divide(x).1
    }

    /// The bits of the residues of x, from 0 to m - 1.
    #[inline(always)]
    pub fn residues(&self, x: V) -> V {
        self.balance(x).add_where_negative(self.value).to_integers()
    }
}

/// Words that start on a cache line, so that no vector straddles two.
#[derive(Default)]
pub struct Aligned {
    storage: Vec<u64>,
    start: usize,
}

impl Aligned {
    const LINE: usize = 64;

    /// The first `len` words, which hold anything.
    pub fn sized(&mut self, len: usize) -> &mut [u64] {
        if self.storage.len() < self.start + len {
            let padded = len + Self::LINE / size_of::<u64>();
            crate::control::reserve_for::<u64>(padded, 1);
            self.storage = vec![0; padded];
            self.start = self.storage.as_ptr().addr().wrapping_neg() % Self::LINE / size_of::<u64>();
        }
        &mut self.storage[self.start..][..len]
    }

    pub fn words(&self) -> &[u64] {
        &self.storage[self.start..]
    }
}
