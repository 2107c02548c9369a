// Checks large products of `products.rs` against JavaScript's own BigInt: node check.mjs MODULE.wasm

import assert from "node:assert";
import { readFileSync } from "node:fs";

const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]));
const { push, pop, mul, convolve_mod } = instance.exports;

let state = 1n;
const next = () => (state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n));
const [a, b] = [100_000, 70_001].map((length) => Array.from({ length }, next));

/** The integer whose digits, of `bits` each and from the lowest up, are the words. */
const pack = (words, bits) =>
  BigInt("0x" + words.map((word) => word.toString(16).padStart(bits / 4, "0")).reverse().join(""));

/** Checks `multiply` by Kronecker substitution: its words are the product's digits, reduced. */
function check(name, length, bits, modulus, multiply) {
  for (const word of [...a, ...b]) push(word);
  multiply();
  const width = bits / 4;
  const digits = (pack(a, bits) * pack(b, bits)).toString(16).padStart(length * width, "0");
  for (let i = 0; i < length; i++) {
    const expected = BigInt("0x" + digits.slice(i * width, (i + 1) * width)) % modulus;
    assert.equal(BigInt.asUintN(64, pop()), expected, `${name}: word ${length - 1 - i}`);
  }
  console.log(`${name}: all ${length} words are right`);
}

const length = a.length + b.length;
check("integers", length, 64, 1n << 64n, () => mul(a.length));
for (const modulus of [998244353n, (1n << 64n) - 59n]) {
  check(`modulo ${modulus}`, length - 1, 160, modulus, () => convolve_mod(a.length, modulus));
}
