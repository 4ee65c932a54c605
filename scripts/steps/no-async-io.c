/* Linked into prebuilt Fortran models on Linux, in place of one part of libgfortran.a: its asynchronous input and
 * output, which is compiled in a way that no shared library can hold. No bundled model uses it. */
#include <stdlib.h>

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
