/* The two strings that an entry point is given, and the guards behind them. */

enum {
  WORK_BYTES = 1024,
  GUARD_BYTES = 4096,
  GUARD_PATTERN = 0xa5,
  SLACK_BYTES = 16 << 20, /* Untouched memory that takes a long overrun. */
  ALLOCATION_STEP = 1 << 16
};

/* The data string is exactly as long as the work string's address is large: call_entry says why. */
struct buffers {
  char *data;
  char *work;
};

static uint32_t data_bytes(const struct buffers *buffers) { return (uintptr_t)buffers->work; }

static char *allocate(uintptr_t address, uint32_t bytes) {
  return VirtualAlloc((void *)address, bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
}

/* A NUL, so that a string that fills its buffer still ends, then a pattern that an overrun spoils. */
static void set_guard(char *guard) { memset(guard + 1, GUARD_PATTERN, GUARD_BYTES - 1); }

static BOOL is_spoiled(const char *guard) {
  return guard[0] != 0 || guard[1] != (char)GUARD_PATTERN || memcmp(guard + 1, guard + 2, GUARD_BYTES - 2) != 0;
}

static BOOL data_overran(const struct buffers *buffers) { return is_spoiled(buffers->data + data_bytes(buffers)); }

static BOOL work_overran(const struct buffers *buffers) { return is_spoiled(buffers->work + WORK_BYTES); }

static BOOL replace_buffers(struct buffers *buffers, uint32_t least_bytes) {
  if (buffers->data) VirtualFree(buffers->data, 0, MEM_RELEASE);
  if (buffers->work) VirtualFree(buffers->work, 0, MEM_RELEASE);
  buffers->work = NULL;
  for (uintptr_t address = least_bytes; !buffers->work && address < INT32_MAX; address += ALLOCATION_STEP) {
    buffers->work = allocate(address, SLACK_BYTES);
  }
  buffers->data = buffers->work ? allocate(0, data_bytes(buffers) + SLACK_BYTES) : NULL;
  if (!buffers->data) return FALSE;
  set_guard(buffers->data + data_bytes(buffers));
  set_guard(buffers->work + WORK_BYTES);
  return TRUE;
}

/* Leaves the data string all zeros, and at least this long. Pages that are given back return zeroed when touched. */
static BOOL empty_buffers(struct buffers *buffers, uint32_t least_bytes) {
  if (data_bytes(buffers) < least_bytes) return replace_buffers(buffers, least_bytes);
  return VirtualFree(buffers->data, data_bytes(buffers), MEM_DECOMMIT) &&
         VirtualAlloc(buffers->data, data_bytes(buffers), MEM_COMMIT, PAGE_READWRITE);
}

/* Without the blanks with which Fortran fills a string. */
static uint32_t output_length(const struct buffers *buffers) {
  const char *end = memchr(buffers->data, 0, data_bytes(buffers));
  if (!end) end = buffers->data + data_bytes(buffers);
  while (end > buffers->data && end[-1] == ' ') end--;
  return end - buffers->data;
}
