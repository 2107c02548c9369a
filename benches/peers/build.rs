//! Sends GMP's question about the CPU to `src/gmp_cpu.rs`.

fn main() {
    println!("cargo::rustc-link-arg-bin=peers=-Wl,--wrap=__gmpn_cpuid");
    println!("cargo::rerun-if-changed=build.rs");
}
