// The rest of a program that begins with every snippet. It answers one call a line, written as
// `name|parameter|a|b`, with the result or with `panic: ` and the cause.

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
        _ => series::exp::<P>(&list(a), list(b)[0]),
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
