// The rest of a program that begins with every snippet. It answers one call a line, written as
// `name|parameter|a|b`, with the result or with `panic: ` and the cause. Scalars go in `b`, or
// in front of it.

fn list<T: std::str::FromStr>(text: &str) -> Vec<T> {
    let terms = text.split_whitespace();
    terms.map(|term| term.parse().ok().unwrap()).collect()
}

fn show<T: std::fmt::Debug>(terms: Vec<T>) -> String {
    let terms: Vec<String> = terms.iter().map(|term| format!("{term:?}")).collect();
    terms.join(" ")
}

fn modulo<const P: u32>(name: &str, a: &str, b: &str) -> String {
    show(match name {
        "inverse" => series::inverse::<P>(&list(a), list(b)[0]),
        "log" => series::log::<P>(&list(a), list(b)[0]),
        "exp" => series::exp::<P>(&list(a), list(b)[0]),
        "pow" => series::pow::<P>(&list(a), list(b)[0], list::<u64>(b)[1] as usize),
        "sqrt" => return series::sqrt::<P>(&list(a), list(b)[0]).map_or("-1".into(), show),
        "compose" => {
            let (terms, g) = b.split_once(' ').unwrap_or((b, ""));
            series::compose::<P>(&list(a), &list(g), list(terms)[0])
        }
        "revert" => series::revert::<P>(&list(a), list(b)[0]),
        "div_rem" => {
            let (q, r) = poly::div_rem::<P>(&list(a), &list(b));
            [vec![q.len() as u32, r.len() as u32], q, r].concat()
        }
        "evaluate_many" => poly::evaluate_many::<P>(&list(a), &list(b)),
        "interpolate" => poly::interpolate::<P>(&list(a), &list(b)),
        "taylor_shift" => poly::taylor_shift::<P>(&list(a), list(b)[0]),
        "product" => poly::product::<P>(&Vec::from_iter(a.split_terminator(';').map(list))),
        "nth_term" => {
            let (n, c) = b.split_once(' ').unwrap_or((b, ""));
            vec![recurrence::nth_term::<P>(&list(a), &list(c), list(n)[0])]
        }
        "find" => recurrence::find::<P>(&list(a)),
        _ => panic!("no such call"),
    })
}

fn on_sets<const P: u32, const ODD: u32>(name: &str, a: &str, b: &str) -> String {
    let convolve = match name {
        "xor" => bitwise::xor::<ODD>,
        "and" => bitwise::and::<P>,
        "or" => bitwise::or::<P>,
        _ => bitwise::subset::<P>,
    };
    show(convolve(&list(a), &list(b)))
}

fn answer(line: &str) -> String {
    match line.split('|').collect::<Vec<_>>()[..] {
        ["any_mod", m, a, b] => show(any_mod::convolve(&list(a), &list(b), list(m)[0])),
        ["i64", _, a, b] => show(any_mod::convolve_i64(&list(a), &list(b))),
        ["big_decimal", _, a, b] => big_decimal::mul(a, b),
        ["fft", _, a, b] => show(fft::convolve(&list(a), &list(b))),
        ["quotient", _, a, b] => <[String; 2]>::from(big_decimal::div_rem(a, b)).join(" "),
        // The middle term of a product of two lists of `u32::MAX`, whose lengths are given.
        ["widest", m, a, b] => {
            let [a, b] = [a, b].map(|len| vec![u32::MAX; list(len)[0]]);
            any_mod::convolve(&a, &b, list(m)[0])[a.len()].to_string()
        }
        [name @ ("xor" | "and" | "or" | "subset"), modulus, a, b] => match modulus {
            "1" => on_sets::<1, 1>(name, a, b),
            "15" => on_sets::<15, 15>(name, a, b),
            "998244353" => on_sets::<998244353, 998244353>(name, a, b),
            _ => on_sets::<2147483648, 2147483647>(name, a, b),
        },
        ["ntt", "257", a, b] => show(ntt::convolve::<257>(&list(a), &list(b))),
        ["ntt", "998244353", a, b] => show(ntt::convolve::<998244353>(&list(a), &list(b))),
        ["ntt", "1073738753", a, b] => show(ntt::convolve::<1073738753>(&list(a), &list(b))),
        [name, "2", a, b] => modulo::<2>(name, a, b),
        [name, "3", a, b] => modulo::<3>(name, a, b),
        [name, "257", a, b] => modulo::<257>(name, a, b),
        [name, "998244353", a, b] => modulo::<998244353>(name, a, b),
        [name, "1000000007", a, b] => modulo::<1000000007>(name, a, b),
        [name, "1073741789", a, b] => modulo::<1073741789>(name, a, b),
        ["find", "4294967291", a, _] => show(recurrence::find::<4294967291>(&list(a))),
        _ => panic!("no such call"),
    }
}

fn main() {
    std::panic::set_hook(Box::new(|panic| {
        let cause = panic.to_string().replace('\n', " ");
        println!("panic: {cause}");
    }));
    for line in std::io::stdin().lines().map(Result::unwrap) {
        if let Ok(answer) = std::panic::catch_unwind(|| answer(&line)) {
            println!("{answer}");
        }
    }
}
