#!/usr/bin/env python3
"""Times two builds of agm in turns on the rows of the benchmarks, and prints a Markdown table.

    tools/against.py OLD NEW [--seconds 2] [WORD ...]

Words choose the rows whose names hold them. Each time is the least of the runs, and both builds must print the same.
"""

import argparse
import csv
import math
import re
import subprocess
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COUNT = "K = GF({p})[z]/({modulus})\nE = curve(K, [{a1}, {a2}, {a3}, {a4}, {a6}])\ncount(E)"
TASK = "{agm_setup}\nstarted = clock()\n{agm_timed}\nprint(clock() - started, r)"
LEAST_ROUNDS = 2
MOST_ROUNDS = 200


@dataclass(frozen=True)
class Row:
    """A script. If it times itself, it prints its microseconds first; otherwise the whole process is timed."""

    name: str
    script: str
    times_itself: bool = False


@dataclass(frozen=True)
class Program:
    """A build of agm, and its environment if that is not the present one."""

    path: str
    environment: dict[str, str] | None = None


def table(name: str) -> list[dict[str, str]]:
    with (ROOT / "tests" / "data" / name).open(newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def rows() -> Iterator[Row]:
    for row in table("benchmark.tsv"):
        yield Row(f"count, {row['p']}^{row['modulus'][2:].split('+')[0]}", COUNT.format(**row))
    for kind, row in {row["kind"]: row for row in table("large-benchmark.tsv")}.items():
        yield Row(f"count, {kind}", COUNT.format(**row))
    for name in ["everyday.tsv", "everyday-variants.tsv", "groups.tsv"]:
        for row in table(name):
            yield Row(row["name"], TASK.format(**row), times_itself=True)
    lifts = (ROOT / "benches" / "speed" / "lifts.rs").read_text()
    for name, code in re.findall(r'\(\s*"(`[^"]+)",\s*"([^"]+)",?\s*\)', lifts):
        yield Row(name, f"fn work() {{ {code} }}\nresult = work()")
    for discriminant in [-9999, -1_000_003]:
        yield Row(f"class polynomial, {discriminant}", f"H = class_polynomial({discriminant}); H(2) % 1000003")


def run(program: Program, row: Row) -> tuple[float, str]:
    """The milliseconds and the result of one run."""
    start = time.perf_counter()
    command = [program.path, "--seed", "1"]
    done = subprocess.run(
        command, input=row.script, env=program.environment, capture_output=True, text=True, check=True
    )
    elapsed = (time.perf_counter() - start) * 1e3
    if not row.times_itself:
        return elapsed, done.stdout
    microseconds, result = done.stdout.split(" ", 1)
    return int(microseconds) / 1e3, result


def in_turns(programs: list[Program], row: Row, seconds: float) -> list[float]:
    """The least time of each program. Each round begins with the one that ended the round before."""
    least = [math.inf for _ in programs]
    results = set()
    deadline = time.perf_counter() + seconds
    for round_number in range(MOST_ROUNDS):
        if round_number >= LEAST_ROUNDS and time.perf_counter() > deadline:
            break
        for index in sorted(range(len(programs)), reverse=round_number % 2 == 1):
            elapsed, result = run(programs[index], row)
            least[index] = min(least[index], elapsed)
            results.add(result)
    if len(results) != 1:
        raise SystemExit(f"{row.name}: the results differ")
    return least


def main() -> None:
    parser = argparse.ArgumentParser(description="Times two builds of agm in turns.")
    parser.add_argument("old")
    parser.add_argument("new")
    parser.add_argument("words", nargs="*")
    parser.add_argument("--seconds", type=float, default=2.0, help="the time spent on a row, beyond two rounds")
    options = parser.parse_intermixed_args()

    print("| Work | Old, ms | New, ms | New over old |\n| --- | --- | --- | --- |")
    logarithms = []
    for row in rows():
        if not options.words or any(word in row.name for word in options.words):
            old, new = in_turns([Program(options.old), Program(options.new)], row, options.seconds)
            print(f"| {row.name} | {old:.4g} | {new:.4g} | {new / old:.3f} |", flush=True)
            logarithms.append(math.log(new / old))
    if logarithms:
        print(f"\nThe geometric mean of {len(logarithms)} ratios is {math.exp(sum(logarithms) / len(logarithms)):.3f}.")


if __name__ == "__main__":
    main()
