#!/usr/bin/env python3
"""Packs Frank Lübeck's table of Conway polynomials into src/algebra/field/conway.bin.

The Python package `conway-polynomials` (version 0.10) ships the table as CPimport.txt.xz:

    python3 tools/pack_conway.py CPimport.txt.xz src/algebra/field/conway.bin

The output is a stream of unsigned LEB128 numbers. Each polynomial, by rising p, is: p minus the p before,
the degree, a count, and that many coefficients from the constant up. The others are 0, and the last is 1.
"""
import json
import lzma
import sys
from collections.abc import Iterator


def leb128(value: int) -> Iterator[int]:
    while value >= 128:
        yield value & 127 | 128
        value >>= 7
    yield value


source, target = sys.argv[1:]
with lzma.open(source, "rt") as lines:
    rows = [json.loads(line.strip().rstrip(",")) for line in lines if line.startswith("[")]
packed, last = bytearray(), 0
for p, degree, coefficients in sorted(rows):
    low = coefficients[:-1]
    while low[-1] == 0:
        low.pop()
    for value in [p - last, degree, len(low), *low]:
        packed.extend(leb128(value))
    last = p
with open(target, "wb") as out:
    out.write(packed)
print(f"{len(rows)} polynomials in {len(packed)} bytes")
