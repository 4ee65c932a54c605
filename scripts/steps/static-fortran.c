/* Linked into the prebuilt Fortran models on Linux. Debian compiles libgfortran.a for programs, and two parts of it
 * cannot go into a shared library without these stand-ins. */
#include <stdio.h>
#include <stdlib.h>

/* It expects the standard streams to be variables of the same file. The linker's --wrap points it at these. */
extern FILE *__real_stdin, *__real_stdout, *__real_stderr;
FILE *__wrap_stdin, *__wrap_stdout, *__wrap_stderr;

__attribute__((constructor(101))) static void copy_streams(void) {
  __wrap_stdin = __real_stdin;
  __wrap_stdout = __real_stdout;
  __wrap_stderr = __real_stderr;
}

/* Its asynchronous input and output, which no bundled model uses, is left out. */
__thread void *thread_unit;

#define UNUSED(name) \
  void _gfortrani_##name(void) { abort(); }

UNUSED(async_close)
UNUSED(async_wait)
UNUSED(async_wait_id)
UNUSED(collect_async_errors)
UNUSED(enqueue_close)
UNUSED(enqueue_data_transfer_init)
UNUSED(enqueue_done)
UNUSED(enqueue_done_id)
UNUSED(enqueue_transfer)
UNUSED(init_async_unit)
