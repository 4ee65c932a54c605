"""What a Python user would write: call the plain library through ctypes, round each row, and keep it.

ctypes_loop.py LIBRARY INPUTS STEPS. Prints the loop's milliseconds.
"""

import ctypes
import sys
import time

Row = tuple[str, int, int, float, float, float]


def parse(line: bytes) -> Row:
    name, site, age, height, trees, area = line.decode().rstrip("\r\n").split("\t")
    return name, int(site), int(age), round(float(height), 1), round(float(trees), 1), round(float(area), 1)


def main(library: str, inputs: str, steps: str) -> None:
    grow = ctypes.CDLL(library).stand_grow
    data, work = ctypes.create_string_buffer(65536), ctypes.create_string_buffer(1025)
    with open(inputs, "rb") as file:
        stands = [parse(line) for line in file.read().split(b"\0") if line]

    start = time.perf_counter()
    kept: list[Row] = []
    for row in stands:
        for _ in range(int(steps)):
            data.value = ("%s\t%d\t%d\t%.1f\t%.1f\t%.1f\r\n" % row).encode()
            if grow(data, work) != 0:
                sys.exit("refused")
            row = parse(data.value)
            kept.append(row)
    print((time.perf_counter() - start) * 1000)


main(*sys.argv[1:])
