#!/usr/bin/env python3
"""Measures the thresholds at which agm changes from one method to another, and prints a Markdown table.

    tools/thresholds.py [--seconds 1] [WORD ...]

Each row of thresholds.tsv names a constant, some work of size n, and one n on each side of the constant. The project is
built once in target/thresholds, with a factor on each of these constants that is set at run time. The work below the
threshold is timed with the constant as it is and halved, and the work above with it as it is and doubled. So a ratio
above 1 says that the constant chooses the faster method for that n. The results must not change.
"""

import argparse
import csv
import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from against import ROOT, Program, Row, in_turns

COPY = ROOT / "target" / "thresholds"
SOURCES = ["Cargo.toml", "Cargo.lock", "README.md", "src", "grammar", "scripts", "benches"]

# The lines that name a constant without using it at run time.
NO_USE = re.compile(r" *(//|use |(pub )?const )")

FACTOR = """
/// The factor on threshold number `index`. `THRESHOLD` holds one number and its factor.
#[inline]
fn threshold_factor(index: usize) -> f64 {
    static CHOSEN: std::sync::LazyLock<(usize, f64)> = std::sync::LazyLock::new(|| {
        let text = std::env::var("THRESHOLD").unwrap();
        let (index, factor) = text.split_once(' ').unwrap();
        (index.parse().unwrap(), factor.parse().unwrap())
    });
    if CHOSEN.0 == index { CHOSEN.1 } else { 1.0 }
}
"""


@dataclass(frozen=True)
class Threshold:
    """A constant of a file under src/, and the work that depends on it. `timed` leaves its result in r."""

    file: str
    constant: str
    below: str
    above: str
    setup: str
    timed: str

    def work(self, n: str) -> Row:
        script = f"n = {n}; {self.setup}\nstarted = clock()\n{self.timed}\nprint(clock() - started, r)"
        return Row(self.constant, script, times_itself=True)


def thresholds() -> list[Threshold]:
    with (ROOT / "tools" / "thresholds.tsv").open(newline="") as file:
        return [Threshold(**row) for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)]


def put_factor(index: int, threshold: Threshold) -> None:
    """Multiplies each use of the constant by the factor, in its own file and in those that import it."""
    name = threshold.constant
    home = COPY / "src" / threshold.file
    definition = re.search(rf"const {name}: (\w+) =", home.read_text())
    if definition is None:
        raise SystemExit(f"{threshold.file} has no constant {name}")
    scaled = f"(({name} as f64 * crate::threshold_factor({index})) as {definition[1]})"
    for path in (COPY / "src").rglob("*.rs"):
        lines = path.read_text().splitlines(keepends=True)
        is_imported = any(re.match(rf"use .*\b{home.stem}::.*\b{name}\b", line) for line in lines)
        if path == home or is_imported:
            changed = [line if NO_USE.match(line) else re.sub(rf"\b{name}\b", scaled, line) for line in lines]
            path.write_text("".join(changed))


def build(every: list[Threshold]) -> Path:
    """The binary in which the constants have factors."""
    COPY.mkdir(parents=True, exist_ok=True)
    for name in SOURCES:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, COPY / name, dirs_exist_ok=True)
        else:
            shutil.copy2(ROOT / name, COPY / name)
    for index, threshold in enumerate(every):
        put_factor(index, threshold)
    library = COPY / "src" / "lib.rs"
    library.write_text("#![allow(unused_parens)]\n" + library.read_text() + FACTOR)
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=COPY, check=True)
    return COPY / "target" / "release" / "agm"


def ratio(binary: Path, index: int, factor: float, work: Row, seconds: float) -> float:
    """The time with this factor on the threshold, over the time without."""
    programs = [Program(str(binary), {**os.environ, "THRESHOLD": f"{index} {each}"}) for each in [1.0, factor]]
    unchanged, changed = in_turns(programs, work, seconds)
    return changed / unchanged


def main() -> None:
    parser = argparse.ArgumentParser(description="Measures the thresholds between methods.")
    parser.add_argument("words", nargs="*", help="parts of the names of files or constants")
    parser.add_argument("--seconds", type=float, default=1.0, help="the time spent on a ratio, beyond two rounds")
    parser.add_argument("--built", action="store_true", help="use the binary of the last run")
    options = parser.parse_intermixed_args()

    every = thresholds()
    binary = COPY / "target" / "release" / "agm" if options.built else build(every)
    print("| File | Constant | n below | Halved | n above | Doubled |\n| --- | --- | --- | --- | --- | --- |")
    for index, each in enumerate(every):
        if not options.words or any(word in each.file or word in each.constant for word in options.words):
            halved = ratio(binary, index, 0.5, each.work(each.below), options.seconds)
            doubled = ratio(binary, index, 2.0, each.work(each.above), options.seconds)
            cells = [f"`{each.file}`", f"`{each.constant}`", each.below, f"{halved:.2f}", each.above, f"{doubled:.2f}"]
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
