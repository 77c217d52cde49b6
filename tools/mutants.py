#!/usr/bin/env python3
"""Mutation testing on a seeded sample of the mutants that cargo-mutants lists.

A build for each mutant would take minutes. So the whole sample goes into one build of a copy of the project, where the
variable MUTANT switches one of them on. A first run notes which tests reach each mutant, and only those are then run
against it, quickest first, until one fails.
"""

import argparse
import json
import os
import random
import resource
import shutil
import signal
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

Json = dict[str, Any]

PROJECT = Path(__file__).resolve().parent.parent

MATHEMATICS = ["src/curve/**", "src/lift/**", "src/count/**", "src/algebra/padic/**", "src/algebra/series/**"]
MATHEMATICS += ["src/algebra/any/local.rs", "src/algebra/any/eisenstein.rs"]

# These look at the terminal and at the source, and not at results.
SKIPPED_TESTS = ["terminal", "layers"]

SWITCH = """
fn is_mutant(number: usize) -> bool {
    use std::io::Write;
    static CHOSEN: std::sync::OnceLock<Option<usize>> = std::sync::OnceLock::new();
    static REACHED: [std::sync::Once; COUNT] = [const { std::sync::Once::new() }; COUNT];
    REACHED[number].call_once(|| {
        if let Some(log) = std::env::var_os("MUTANT_LOG") {
            let mut log = std::fs::File::options().append(true).open(log).unwrap();
            log.write_all(format!("{number}\\n").as_bytes()).unwrap();
        }
    });
    *CHOSEN.get_or_init(|| std::env::var("MUTANT").ok()?.parse().ok()) == Some(number)
}
"""


@dataclass
class Mutant:
    name: str
    file: str
    body: tuple[int, int]  # Where the body of its function starts and ends.
    mutated_body: str
    lines: range = range(0)  # Where the mutated body is in the copy.


@dataclass
class Test:
    program: str
    name: str
    seconds: float = 0
    reached: set[int] = field(default_factory=set)


def offset(text: str, place: Json) -> int:
    lines = text.splitlines(keepends=True)
    return sum(map(len, lines[: place["line"] - 1])) + int(place["column"]) - 1


def read_mutant(listed: Json) -> Mutant | None:
    """The mutant, unless its function cannot choose between two bodies at run time."""
    if listed["function"] is None:
        return None
    text = (PROJECT / listed["file"]).read_text()
    function = listed["function"]["span"]
    signature = text.index("fn ", offset(text, function["start"]))
    while text[text.rfind("\n", 0, signature) : signature].strip().startswith("//"):
        signature = text.index("fn ", signature + 1)
    start = text.index("{", signature)
    end = offset(text, function["end"])
    if text[:signature].endswith("const ") or "impl " in listed["function"]["return_type"]:
        return None
    before = text[start : offset(text, listed["span"]["start"])]
    after = text[offset(text, listed["span"]["end"]) : end]
    return Mutant(listed["name"], listed["file"], (start, end), before + listed["replacement"] + after)


def draw(options: argparse.Namespace) -> dict[int, Mutant]:
    command = ["cargo", "mutants", "--list", "--json", "--no-shuffle"] + [f"--file={glob}" for glob in options.files]
    listed = json.loads(subprocess.check_output(command, cwd=PROJECT))
    random.Random(options.seed).shuffle(listed)
    mutants = [mutant for mutant in map(read_mutant, listed) if mutant]
    print(f"{len(listed)} mutants, of which {len(mutants)} can be switched at run time", flush=True)
    return dict(enumerate(mutants[: options.count]))


def write_copy(copy: Path, mutants: dict[int, Mutant], count: int) -> None:
    """Copies the project, with each function's mutated bodies in front of its own."""
    listing = ["git", "ls-files", "--cached", "--others", "--exclude-standard"]
    for file in subprocess.check_output(listing, cwd=PROJECT, text=True).splitlines():
        content = (PROJECT / file).read_bytes()
        own = {number: mutant for number, mutant in mutants.items() if mutant.file == file}
        if own:
            content = with_mutants(content.decode(), own).encode()
        if file == "src/lib.rs":
            content += SWITCH.replace("COUNT", str(count)).encode()
        target = copy / file
        if not target.exists() or target.read_bytes() != content:
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(content)
            shutil.copymode(PROJECT / file, target)


def with_mutants(text: str, mutants: dict[int, Mutant]) -> str:
    result = ""
    done = 0
    for number, mutant in sorted(mutants.items(), key=lambda item: item[1].body):
        inside = mutant.body[0] + 1
        result += text[done:inside] + "\n"
        done = inside
        first_line = result.count("\n") + 1
        result += f"if crate::is_mutant({number}) {{ return {mutant.mutated_body}; }}\n"
        mutant.lines = range(first_line, result.count("\n") + 1)
    return result + text[done:]


def cargo(copy: Path, *arguments: str) -> tuple[bool, list[Json]]:
    command = ["cargo", *arguments, "--message-format=json"]
    run = subprocess.run(command, cwd=copy, stdout=subprocess.PIPE, text=True, check=False)
    return run.returncode == 0, [json.loads(line) for line in run.stdout.splitlines()]


def place_of(span: Json) -> tuple[str, int]:
    """The file and the line of an error, outside any macro."""
    while span["expansion"]:
        span = span["expansion"]["span"]
    return span["file_name"], span["line_start"]


def build(copy: Path, mutants: dict[int, Mutant]) -> list[Test]:
    """Takes out the mutants that do not compile, and lists the tests."""
    count = len(mutants)
    while True:
        write_copy(copy, mutants, count)
        is_built, messages = cargo(copy, "test", "--no-run")
        if is_built:
            break
        errors = [m["message"] for m in messages if "message" in m and m["message"]["level"] == "error"]
        places = [place_of(span) for error in errors for span in error["spans"]]
        unviable = [n for n, m in mutants.items() if any(file == m.file and line in m.lines for file, line in places)]
        if not unviable:
            raise SystemExit("".join(error["rendered"] for error in errors))
        for number in unviable:
            print(f"unviable {number}: {mutants.pop(number).name}", flush=True)
    tests = []
    for message in messages:
        if message.get("executable") and message["profile"]["test"] and message["target"]["name"] not in SKIPPED_TESTS:
            names = subprocess.check_output([message["executable"], "--list", "--format=terse"], text=True)
            tests += [Test(message["executable"], line.removesuffix(": test")) for line in names.splitlines()]
    return tests


def processor_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_test(copy: Path, test: Test, variables: dict[str, str], seconds: int) -> str:
    """Gives "survived", "caught" or "timed out". The limit is on processor time, which other work does not change."""
    start = processor_time()
    process = subprocess.Popen(
        ["sh", "-c", f'ulimit -t {seconds}; exec "$0" --exact "$1"', test.program, test.name],
        cwd=copy,
        env=os.environ | {"LAW_SHRINK": "1", "INSTA_UPDATE": "no", "CARGO_MANIFEST_DIR": str(copy)} | variables,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        process_group=0,
    )
    try:
        if process.wait(20 * seconds) == 0:
            return "survived"
    except subprocess.TimeoutExpired:
        os.killpg(process.pid, signal.SIGKILL)
        return "timed out"
    return "timed out" if processor_time() - start > 0.95 * seconds else "caught"


def survey(copy: Path, tests: list[Test]) -> list[Test]:
    """The tests that pass without a mutant, quickest first, with the mutants that each reaches."""
    log = copy / "reached.log"
    passing = []
    for test in tests:
        log.write_text("")
        start = processor_time()
        if run_test(copy, test, {"MUTANT_LOG": str(log)}, 600) != "survived":
            print(f"left out, since it fails without a mutant: {test.name}", flush=True)
            continue
        test.seconds = processor_time() - start
        test.reached = set(map(int, log.read_text().split()))
        passing.append(test)
    print(f"{len(passing)} tests take {sum(test.seconds for test in passing):.0f} s", flush=True)
    return sorted(passing, key=lambda test: test.seconds)


def judge(copy: Path, number: int, tests: list[Test]) -> tuple[str, str]:
    reaching = [test for test in tests if number in test.reached]
    for test in reaching:
        outcome = run_test(copy, test, {"MUTANT": str(number)}, int(5 * test.seconds) + 5)
        if outcome != "survived":
            return outcome, test.name
    return "survived", f"{len(reaching)} tests"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", default=MATHEMATICS, help="globs of the files to mutate")
    parser.add_argument("--count", type=int, default=60, help="the size of the sample")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", type=int, nargs="+", help="judge only the mutants with these numbers")
    parser.add_argument("--tests", default="", help="run only the tests whose names contain this")
    parser.add_argument("--copy", type=Path, default=PROJECT / "target/mutants", help="where to build")
    options = parser.parse_args()
    copy = options.copy.resolve()
    mutants = draw(options)
    tests = survey(copy, [test for test in build(copy, mutants) if options.tests in test.name])
    for number in [number for number in mutants if not options.only or number in options.only]:
        outcome, where = judge(copy, number, tests)
        print(f"{outcome} {number}: {mutants[number].name} ({where})", flush=True)


if __name__ == "__main__":
    main()
