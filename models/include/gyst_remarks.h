/* Remarks: how a model warns, and how it says which row and value made it refuse a block. gyst.h includes this file. */
#ifndef GYST_REMARKS_H
#define GYST_REMARKS_H

#include "gyst_cells.h"

#ifdef _WIN32
#define GYST_EXPORT __declspec(dllexport)
#define GYST_ONE_COPY_ __declspec(selectany)
#else
#define GYST_EXPORT __attribute__((visibility("default")))
#define GYST_ONE_COPY_ __attribute__((weak, visibility("hidden")))
#endif

enum { GYST_MOST_REMARKS = 100 };

typedef struct {
  int code;
  size_t row;
  char value[GYST_TEXT_BYTES_ + 1];
} gyst_remark_;

/* This points to gyst_remark_count from the first remark on. All of a model's files share it, so that an entry point in
 * any of them can clear the count, and a model that makes no remarks has no count to export. */
GYST_ONE_COPY_ int *gyst_count_to_clear_ = NULL;

static inline void gyst_clear_remarks_(void) {
  if (gyst_count_to_clear_) *gyst_count_to_clear_ = 0;
}

/* The name is what the linker shows to an author who has left the macro out. */
void gyst_write_GYST_REMARKS_in_one_c_file_(int code, size_t row, const char *value);

/* Notes a line of the .err file, with the row (from 1, or 0 for the whole block) and the cell that it is about. It
 * returns the code: return that to refuse the block, or carry on to make it a warning. */
static inline int gyst_remark(gyst_call *call, int code, size_t row, const char *value) {
  (void)call;
  gyst_write_GYST_REMARKS_in_one_c_file_(code, row, value);
  return code;
}

/* The same for a number, which is shown with up to six decimals. A blank is shown as no text. */
static inline int gyst_remark_number(gyst_call *call, int code, size_t row, double value) {
  char text[GYST_CELL_BYTES_], *end = gyst_write_number_(text, value, 6) - 1;
  if (isfinite(value)) {
    while (end[-1] == '0') end--;
    if (end[-1] == '.') end--;
  }
  *end = '\0';
  return gyst_remark(call, code, row, text);
}

/* A code and value are listed once, at their first row. In a full list the newest takes the last place, because it may
 * be the refusal. */
GYST_RARE_ void gyst_list_remark_(gyst_remark_ *list, int *count, int code, size_t row, const char *value) {
  gyst_remark_ remark;
  remark.code = code;
  remark.row = row;
  gyst_write_text_(remark.value, value)[-1] = '\0';
  for (int i = 0; i < *count; i++) {
    if (list[i].code == code && strcmp(list[i].value, remark.value) == 0) return;
  }
  if (*count < GYST_MOST_REMARKS) ++*count;
  list[*count - 1] = remark;
}

GYST_RARE_ const char *gyst_remark_lines_(const gyst_remark_ *list, int count) {
  enum { LINE_BYTES = GYST_TEXT_BYTES_ + 40 };
  static char lines[GYST_MOST_REMARKS * LINE_BYTES];
  char *out = lines;
  *out = '\0';
  for (int i = 0; i < count; i++)
    out += snprintf(out, LINE_BYTES, "%d\t%lu\t%.255s\n", list[i].code, (unsigned long)list[i].row, list[i].value);
  return lines;
}

/* A model that makes remarks has this on a line of its own, in one of its C files. It defines the two exports. */
#define GYST_REMARKS                                                                                              \
  static gyst_remark_ gyst_remark_list_[GYST_MOST_REMARKS];                                                       \
  GYST_EXPORT int gyst_remark_count = 0;                                                                          \
  GYST_EXPORT const char *gyst_remarks(void);                                                                     \
  GYST_EXPORT const char *gyst_remarks(void) { return gyst_remark_lines_(gyst_remark_list_, gyst_remark_count); } \
  void gyst_write_GYST_REMARKS_in_one_c_file_(int code, size_t row, const char *value) {                          \
    gyst_count_to_clear_ = &gyst_remark_count;                                                                    \
    gyst_list_remark_(gyst_remark_list_, &gyst_remark_count, code, row, value);                                   \
  }

#endif
