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
        "ntt" => ntt::convolve::<P>(&list(a), &list(b)),
        "inverse" => series::inverse::<P>(&list(a), list(b)[0]),
        "log" => series::log::<P>(&list(a), list(b)[0]),
        "exp" => series::exp::<P>(&list(a), list(b)[0]),
        "pow" => series::pow::<P>(&list(a), list(b)[0], list::<u64>(b)[1] as usize),
        "sqrt" => return series::sqrt::<P>(&list(a), list(b)[0]).map_or("-1".into(), show),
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

fn answer(line: &str) -> String {
    match line.split('|').collect::<Vec<_>>()[..] {
        ["any_mod", m, a, b] => show(any_mod::convolve(&list(a), &list(b), list(m)[0])),
        ["i64", _, a, b] => show(any_mod::convolve_i64(&list(a), &list(b))),
        ["big_decimal", _, a, b] => big_decimal::mul(a, b),
        ["fft", _, a, b] => show(fft::convolve(&list(a), &list(b))),
        [name, "998244353", a, b] => modulo::<998244353>(name, a, b),
        [name, "257", a, b] => modulo::<257>(name, a, b),
        ["find", "2", a, _] => show(recurrence::find::<2>(&list(a))),
        ["find", "4294967291", a, _] => show(recurrence::find::<4294967291>(&list(a))),
        [_, "1073738753", a, b] => show(ntt::convolve::<1073738753>(&list(a), &list(b))),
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
