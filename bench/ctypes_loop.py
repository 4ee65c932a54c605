"""A shell in plain Python: call a library through ctypes, round each row to its decimals, and keep it.

ctypes_loop.py LIBRARY INPUTS STEPS STYLE. Prints the loop's milliseconds. The style "any" goes by a list of decimals
and allows blanks, as a shell for any model must. The style "fixed" is written for the plain library's six columns.
"""

import ctypes
import sys
import time
from typing import Optional, Sequence, Union

Row = Sequence[Union[str, float, None]]
DECIMALS: list[Optional[int]] = [None, 0, 0, 1, 1, 1]


def parse_any(line: bytes) -> Row:
    fields = line.decode().rstrip("\r\n").split("\t")
    return [None if not text else text if d is None else round(float(text), d) for text, d in zip(fields, DECIMALS)]


def print_any(row: Row) -> bytes:
    fields = ["" if cell is None else str(cell) if d is None else f"{cell:.{d}f}" for cell, d in zip(row, DECIMALS)]
    return ("\t".join(fields).rstrip("\t") + "\r\n").encode()


def parse_fixed(line: bytes) -> Row:
    name, site, age, height, trees, area = line.decode().rstrip("\r\n").split("\t")
    return name, int(site), int(age), round(float(height), 1), round(float(trees), 1), round(float(area), 1)


def print_fixed(row: Row) -> bytes:
    return ("%s\t%d\t%d\t%.1f\t%.1f\t%.1f\r\n" % row).encode()


def main(library: str, inputs: str, steps: str, style: str) -> None:
    parse, show = (parse_any, print_any) if style == "any" else (parse_fixed, print_fixed)
    grow = ctypes.CDLL(library).stand_grow
    data, work = ctypes.create_string_buffer(65536), ctypes.create_string_buffer(1025)
    with open(inputs, "rb") as file:
        stands = [parse(line) for line in file.read().split(b"\0") if line]

    start = time.perf_counter()
    kept: list[Row] = []
    for row in stands:
        for _ in range(int(steps)):
            data.value = show(row)
            if grow(data, work) != 0:
                sys.exit("refused")
            row = parse(data.value)
            kept.append(row)
    print((time.perf_counter() - start) * 1000)


main(*sys.argv[1:])
