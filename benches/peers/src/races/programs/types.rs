//! Each entrant's type, with the programs on it and its own fastest call for each function.

macro_rules! entrant {
    ($module:ident: $type:ty, $word:ty, { $($import:item)* }
     power: $power:expr, pow_mod: $pow_mod:expr, gcd: $gcd:expr, extended_gcd: $extended:expr,
     sqrt: $sqrt:expr, root: $root:expr, print: $print:expr, parse: $parse:expr $(,)?) => {
        pub mod $module {
            use super::super::sources::{mixed, programs};
            $($import)*

            pub type Z = $type;
            programs!();

            fn word(value: u64) -> $word {
                value.into()
            }
            fn power(base: Z, exponent: usize) -> Z {
                ($power as fn(Z, usize) -> Z)(base, exponent)
            }

            pub const POW_MOD: fn(&Z, &Z, &Z) -> Z = $pow_mod;
            pub const GCD: fn(&Z, &Z) -> Z = $gcd;
            /// The gcd, after its cofactors.
            pub const EXTENDED_GCD: fn(&Z, &Z) -> Z = $extended;
            pub const SQRT: fn(&Z) -> Z = $sqrt;
            pub const ROOT: fn(&Z, u32) -> Z = $root;
            pub const PRINT: fn(&Z, u32) -> String = $print;
            pub const PARSE: fn(&str, u32) -> Z = $parse;
        }
    };
}

/// The two types that share their source in full.
macro_rules! like_num_bigint {
    ($module:ident: $type:ty) => {
        entrant!($module: $type, u64, { use num_integer::Integer; }
            power: |base, exponent| base.pow(exponent as u32),
            pow_mod: Z::modpow,
            gcd: Z::gcd,
            extended_gcd: |a, b| std::hint::black_box(a.extended_gcd(b)).gcd,
            sqrt: Z::sqrt,
            root: Z::nth_root,
            print: Z::to_str_radix,
            parse: |text, radix| Z::parse_bytes(text.as_bytes(), radix).unwrap(),
        );
    };
}
like_num_bigint!(ours: exact_ntt::Int);
like_num_bigint!(num_bigint: exact_ntt::num_bigint::BigInt);

entrant!(rug: ::rug::Integer, u64, { use ::rug::{Complete, ops::Pow}; }
    power: |base, exponent| base.pow(exponent as u32),
    pow_mod: |base, exponent, modulus| base.pow_mod_ref(exponent, modulus).unwrap().into(),
    gcd: |a, b| a.gcd_ref(b).into(),
    extended_gcd: |a, b| std::hint::black_box(a.extended_gcd_ref(b).complete()).0,
    sqrt: |a| a.sqrt_ref().into(),
    root: |a, degree| a.root_ref(degree).into(),
    print: |a, radix| a.to_string_radix(radix as i32),
    parse: |text, radix| Z::from_str_radix(text, radix as i32).unwrap(),
);

entrant!(malachite: ::malachite::Integer, Z, {
        use ::malachite::base::num::arithmetic::traits::*;
        use ::malachite::base::num::conversion::traits::{FromStringBase, ToStringBase};
    }
    power: |base, exponent| base.pow(exponent as u64),
    pow_mod: |base, exponent, modulus| {
        let [base, exponent, modulus] = [base, exponent, modulus].map(Z::unsigned_abs_ref);
        base.mod_pow(exponent, modulus).into()
    },
    gcd: |a, b| a.unsigned_abs_ref().gcd(b.unsigned_abs_ref()).into(),
    extended_gcd: |a, b| std::hint::black_box(a.extended_gcd(b)).0.into(),
    sqrt: |a| a.floor_sqrt(),
    root: |a, degree| a.floor_root(degree.into()),
    print: |a, radix| a.to_string_base(radix as u8),
    parse: |text, radix| Z::from_string_base(radix as u8, text).unwrap(),
);

entrant!(dashu: dashu_int::IBig, u64, { use dashu_int::{fast_div::ConstDivisor, ops::*}; }
    power: |base, exponent| base.pow(exponent),
    pow_mod: |base, exponent, modulus| {
        let ring = ConstDivisor::new(modulus.unsigned_abs());
        ring.reduce(base.clone()).pow(&exponent.unsigned_abs()).residue().into()
    },
    gcd: |a, b| a.gcd(b).into(),
    extended_gcd: |a, b| std::hint::black_box(a.gcd_ext(b)).0.into(),
    sqrt: |a| a.sqrt().into(),
    root: |a, degree| a.nth_root(degree as usize),
    print: |a, radix| a.in_radix(radix as _).to_string(),
    parse: |text, radix| Z::from_str_radix(text, radix).unwrap(),
);
