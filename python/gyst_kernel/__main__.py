"""python -m gyst_kernel is the gyst command, for when pip's folder of programs is not on PATH."""

from .command import main

main()
