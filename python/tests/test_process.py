"""Threads, forks, scarce memory, and a Python without NumPy."""

import os
import subprocess
import sys
import sysconfig
import textwrap
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest

import exact_ntt


def run(program: str, **environment: str) -> str:
    """Return what a fresh interpreter prints."""
    command = [sys.executable, "-c", textwrap.dedent(program)]
    environment = {**os.environ, "RAYON_NUM_THREADS": "3", **environment}
    done = subprocess.run(command, capture_output=True, text=True, env=environment, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def test_lists_need_no_numpy() -> None:
    program = """
        import sys
        sys.modules["numpy"] = None
        import exact_ntt
        print(exact_ntt.correlate([[1, 2]], [[3, 4]], modulus=7), exact_ntt.mul(6, 7))
    """
    assert run(program) == "[[4, 4, 6]] 42"


def test_the_environment_caps_the_back_end() -> None:
    program = "import exact_ntt; print(exact_ntt.backend())"
    assert run(program, EXACT_NTT_BACKEND="portable") == "portable"


LONG = 3**200_000


@pytest.mark.parametrize(
    "call",
    [
        partial(exact_ntt.convolve, range(50_000), range(50_000)),
        partial(exact_ntt.mul, LONG, LONG),
        partial(exact_ntt.prod, range(1, 20_000)),
        partial(exact_ntt.divmod, LONG << 300_000, LONG + 1),
        partial(exact_ntt.pow, 3, 10**6),
        partial(exact_ntt.pow, 3, 5**900, 7**900),
        partial(exact_ntt.isqrt, LONG),
        partial(exact_ntt.gcd, LONG, 7**100_000),
        partial(exact_ntt.to_decimal, LONG),
        partial(exact_ntt.from_decimal, "7" * 100_000),
    ],
    ids=lambda call: call.func.__name__,
)
def test_long_calls_release_the_gil(call: Callable[[], object]) -> None:
    # With no forced switches, the other thread can run only while a call has released the GIL.
    go, ran, interval = threading.Event(), threading.Event(), sys.getswitchinterval()

    def other() -> None:
        go.wait()
        ran.set()

    sys.setswitchinterval(1000)
    try:
        threading.Thread(target=other).start()
        go.set()
        assert any(call() and ran.is_set() for _ in range(1000))
    finally:
        sys.setswitchinterval(interval)


def test_another_thread_writes_to_the_array() -> None:
    a, done = np.ones(200_000, np.int64), threading.Event()

    def scribble() -> None:
        while not done.is_set():
            a[:] = 2**40
            a[:] = 1

    thread = threading.Thread(target=scribble)
    thread.start()
    try:
        for _ in range(10):
            # Whatever was read, each term was read once: the product by 1 + x^1000 shows it twice.
            product = exact_ntt.convolve(a, [1] + [0] * 999 + [1])
            blocks = product.reshape(-1, 1000)
            assert np.array_equal(blocks[::2].sum(0), blocks[1::2].sum(0))
    finally:
        done.set()
        thread.join()


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_children_forked_during_products() -> None:
    program = """
        import multiprocessing, threading, exact_ntt
        ones = (1 << 4_000_000) - 1

        def is_right(_):
            return exact_ntt.mul(ones, ones + 2) == (1 << 8_000_000) - 1

        def keep_busy():
            while not done.is_set():
                is_right(0)

        assert is_right(0)
        done = threading.Event()
        thread = threading.Thread(target=keep_busy)
        thread.start()
        try:
            with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=1) as pool:
                print(sum(pool.map_async(is_right, range(6), chunksize=1).get(timeout=200)))
        finally:
            done.set()
    """
    assert run(program) == "6"


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc and RLIMIT_AS")
@pytest.mark.parametrize(
    "call",
    [
        "mul(a, a)",
        "prod([a, a, a])",
        "pow(a, 3)",
        "divmod(a, b)",
        "isqrt(a)",
        "to_decimal(a)",
        "convolve([a, 1], [b, b])",
        "convolve([2**100] * 100_000, range(100_000))",
    ],
)
def test_scarce_memory_raises_and_never_aborts(call: str) -> None:
    program = f"""
        import resource
        from exact_ntt import *
        a, b = (1 << 12_000_000) // 7, (1 << 6_000_000) // 11
        mul(b, b)  # Starts the threads, whose stacks no call can foresee.
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        _, hard = resource.getrlimit(resource.RLIMIT_AS)
        for spare in range(2, 400, 2):
            resource.setrlimit(resource.RLIMIT_AS, (used + spare * 2**20, hard))
            try:
                {call}
            except MemoryError:
                continue
            print("refused, then done" if spare > 2 else "done at once")
            break
    """
    # Each of glibc's further arenas would take 64 MiB of addresses at a time of its own choosing.
    assert run(program, MALLOC_ARENA_MAX="1") == "refused, then done"


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs setitimer")
@pytest.mark.parametrize("threads", ["1", "3"])
def test_ctrl_c_stops_calls_that_would_take_hours(threads):
    program = """
        import os, signal
        from exact_ntt import *
        signal.signal(signal.SIGINT, signal.default_int_handler)
        signal.signal(signal.SIGALRM, lambda *_: os.kill(os.getpid(), signal.SIGINT))
        exponent, prime = (1 << 10**8) // 7, 2**61 - 1
        for function, *arguments in [
            (pow, 3, exponent, 5**3000),
            (pow, 3, exponent, (1 << 10**7) // 7),
            (Poly("x", prime).__pow__, exponent, Poly("x^50 + x + 1", prime)),
            (Poly("x + 3", prime).__pow__, exponent, Poly("x^90000 + x + 1", prime)),
            (Poly("x").__pow__, exponent, Poly("x^999 - 1")),
            (Poly("x^2 - 3", 2**216091 - 1).roots,),
            (convolve, iter(int, 1), [1]),
        ]:
            try:
                signal.setitimer(signal.ITIMER_REAL, 0.3)
                function(*arguments)
            except KeyboardInterrupt:
                ones = (1 << 10**6) - 1
                print(mul(ones, ones + 2) == (1 << 2 * 10**6) - 1)
    """
    assert run(program, RAYON_NUM_THREADS=threads).split() == ["True"] * 7


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
def test_a_stopped_call_frees_its_memory():
    program = """
        import signal
        from exact_ntt import pow
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        huge, pages = (1 << 10**8) // 7, []
        for _ in range(6):
            try:
                signal.setitimer(signal.ITIMER_REAL, 0.2)
                pow(huge - 2, huge, huge)
            except KeyboardInterrupt:
                pages.append(int(open("/proc/self/statm").read().split()[1]))
        print(len(pages), 4096 * (pages[-1] - pages[0]))
    """
    # Each call holds three copies of 12.5 MB from its start.
    calls, growth = map(int, run(program).split())
    assert (calls, growth < 10**8) == (6, True)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
def test_only_a_long_call_in_the_first_process_starts_threads():
    program = """
        import os, exact_ntt
        def threads_after(terms):
            exact_ntt.convolve([3] * terms, [5] * terms, modulus=998244353)
            exact_ntt.Poly([3] * terms) ** 2
            print(len(os.listdir("/proc/self/task")), flush=True)
        if os.fork() == 0:
            threads_after(100_000)
            os._exit(0)
        os.wait()
        threads_after(300)
        threads_after(100_000)
    """
    assert run(program).split() == ["1", "1", "4"]


SHORT = [
    partial(exact_ntt.convolve, [1, 2, 3], [4, 5]),
    partial(exact_ntt.correlate, np.arange(9), np.arange(3), "same", modulus=7),
    partial(exact_ntt.convolve, np.eye(3, dtype=int), [[1, 2]], axes=1, dtype=np.int16),
    partial(exact_ntt.Poly([1, 2]).__mul__, exact_ntt.Poly([3, 4])),
    partial(exact_ntt.Poly, [1, 2], 7),
    partial(exact_ntt.ntt, np.arange(4), 17),
    partial(exact_ntt.mul, 3**300, 5**300),
]


@pytest.mark.parametrize("call", SHORT)
def test_short_calls_run_no_python_code(call):
    call()
    events = []
    sys.setprofile(lambda _, event, __: events.append(event))
    call()
    sys.setprofile(None)
    assert "call" not in events


@pytest.mark.skipif(sysconfig.get_config_var("Py_GIL_DISABLED") == 1, reason="needs a GIL")
@pytest.mark.parametrize("call", SHORT)
def test_short_calls_keep_the_gil(call):
    call()
    go, ran, interval = threading.Event(), threading.Event(), sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        threading.Thread(target=lambda: go.wait() and ran.set()).start()
        go.set()
        for _ in range(5000):
            call()
        assert not ran.is_set()
    finally:
        sys.setswitchinterval(interval)


def test_threads_share_a_polynomial_and_the_kept_plan():
    f = exact_ntt.Poly([1] * 3000, 998244353)

    def is_right(k):
        n = 2 ** (k % 12)
        return (f * f)[k] == k + 1 and exact_ntt.ntt([1] * n, 998244353) == [n] + [0] * (n - 1)

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(is_right, range(200)))


@pytest.mark.parametrize(
    "call",
    [
        partial(pow, exact_ntt.Poly("x"), 10**6, exact_ntt.Poly("x^2 - x - 1")),
        partial(exact_ntt.Poly([3]).pow_series, 10**6, 1),
        partial(exact_ntt.factorial, 10**9, 2**61 - 1),
    ],
)
def test_long_calls_on_short_operands_release_the_gil(call):
    test_long_calls_release_the_gil(call)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs setitimer")
def test_a_handler_finds_no_list_that_is_half_filled():
    program = """
        import gc, signal, exact_ntt
        f = exact_ntt.Poly(range(1, 10**6))
        def census(*_):
            [each[-1] for each in gc.get_objects() if type(each) is list and len(each) == len(f)]
            signal.setitimer(signal.ITIMER_REAL, 0.002)
        signal.signal(signal.SIGALRM, census)
        census()
        terms = f.coefficients
        signal.signal(signal.SIGALRM, signal.SIG_IGN)
        print(terms[-1], gc.is_tracked(terms))
    """
    assert run(program) == "999999 True"
