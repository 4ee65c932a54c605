/* Reads and writes a GYST model's rows, so that the model is only its equations. C99, with no use of the locale.
 *
 *   #define STAND_COLUMNS(TEXT, NUMBER) TEXT(plot) NUMBER(age, 0) NUMBER(height, 2)
 *   GYST_VIEW(Stand, STAND_COLUMNS)
 *
 *   GYST_ENTRY(stand_grow) {
 *     Stand s = Stand_read(call);
 *     if (!gyst_within(s.age, 1, 99)) return 1;
 *     s.age += 1;
 *     Stand_write(call, &s);
 *     return 0;
 *   }
 *
 * docs/writing-a-model.md is the guide. */
#ifndef GYST_H
#define GYST_H

#include "gyst_cells.h"
#include "gyst_parameters.h"
#include "gyst_remarks.h"

/* True for a blank cell. */
static inline int gyst_is_blank(double x) { return isnan(x); }

/* False for a blank, so one test rejects both a missing value and a wild one. */
static inline int gyst_within(double x, double low, double high) { return x >= low && x <= high; }

/* A cell's value, or the default if it is blank. */
static inline double gyst_or(double x, double otherwise) { return isnan(x) ? otherwise : x; }

static inline int gyst_lower_(char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; }

/* Compares names, ignoring letter case, spaces, hyphens and underscores. */
static inline int gyst_same(const char *a, const char *b) {
  for (;; a++, b++) {
    while (*a == ' ' || *a == '-' || *a == '_') a++;
    while (*b == ' ' || *b == '-' || *b == '_') b++;
    if (gyst_lower_(*a) != gyst_lower_(*b)) return 0;
    if (!*a) return 1;
  }
}

/* Returns a helper's code from this function too, unless it is 0. */
#define GYST_TRY(action)               \
  do {                                 \
    int gyst_code_ = (action);         \
    if (gyst_code_) return gyst_code_; \
  } while (0)

/* Defines an entry point. Its body has `call`, and returns 0 or a code from the .err file. The two exports after it let
 * GYST make the same call with no arguments, which costs it less. */
#define GYST_ENTRY(name)                                                                \
  static int name##_body_(gyst_call *call);                                             \
  GYST_EXPORT int name(char *data, char *work);                                         \
  GYST_EXPORT int name(char *data, char *work) {                                        \
    gyst_call call;                                                                     \
    gyst_clear_remarks_();                                                              \
    return gyst_close_(&call, gyst_open_(&call, data, work) ? name##_body_(&call) : 0); \
  }                                                                                     \
  GYST_EXPORT char *gyst_strings_##name[2] = {NULL, NULL};                              \
  GYST_EXPORT int gyst_call_##name(void);                                               \
  GYST_EXPORT int gyst_call_##name(void) {                                              \
    return name(gyst_strings_##name[0], gyst_strings_##name[1]);                        \
  }                                                                                     \
  static int name##_body_(gyst_call *call)

/* From a list of TEXT(name) and NUMBER(name, decimals), in the order of the .dsc, defines:
 *
 *   Row                                   a struct with a `const char *` or a `double` for each column
 *   Row Row_blank(void)                   a row of blank cells
 *   Row Row_read(call)                    the next input row; missing cells are blank
 *   Row *Row_read_all(call, &count)       all the input rows that are left, or NULL if memory ran out
 *   void Row_write(call, &row)            adds a row to the output
 *
 * Text and lists last until the entry point returns, and are freed then. */
#define GYST_VIEW(Row, COLUMNS)                                                         \
  typedef struct {                                                                      \
    COLUMNS(GYST_TEXT_FIELD_, GYST_NUMBER_FIELD_)                                       \
  } Row;                                                                                \
  GYST_HELPER_ Row Row##_blank(void) {                                                  \
    Row row = {COLUMNS(GYST_TEXT_BLANK_, GYST_NUMBER_BLANK_)};                          \
    return row;                                                                         \
  }                                                                                     \
  GYST_READER(Row##_read, Row, COLUMNS)                                                 \
  GYST_HELPER_ Row *Row##_read_all(gyst_call *call, size_t *count) {                    \
    size_t lines = gyst_rows_left(call);                                                \
    Row *rows = (Row *)gyst_alloc(call, lines, sizeof(Row));                            \
    for (*count = 0; rows && *count < lines; ++*count) rows[*count] = Row##_read(call); \
    return rows;                                                                        \
  }                                                                                     \
  GYST_WRITER(Row##_write, Row, COLUMNS)

/* Defines `void function(call, &row)`, for a second view that shows the same struct with other columns or decimals. */
#define GYST_WRITER(function, Row, COLUMNS)                           \
  GYST_HELPER_ void function(gyst_call *call, const Row *row) {       \
    char *out = gyst_begin_line_(call, sizeof(Row) / sizeof(char *)); \
    if (!out) return;                                                 \
    if (gyst_unrounded_ != 0) {                                       \
      COLUMNS(GYST_TEXT_WRITE_, GYST_UNROUNDED_WRITE_)                \
    } else {                                                          \
      COLUMNS(GYST_TEXT_WRITE_, GYST_NUMBER_WRITE_)                   \
    }                                                                 \
    gyst_end_line_(call, out);                                        \
  }

/* Defines `Row function(call)`, which reads such a view. Fields that the view lacks are blank. */
#define GYST_READER(function, Row, COLUMNS)       \
  GYST_HELPER_ Row function(gyst_call *call) {    \
    Row row = Row##_blank();                      \
    do {                                          \
      COLUMNS(GYST_TEXT_READ_, GYST_NUMBER_READ_) \
    } while (0);                                  \
    gyst_next_line_(call);                        \
    return row;                                   \
  }

#define GYST_TEXT_FIELD_(name) const char *name;
#define GYST_NUMBER_FIELD_(name, decimals) double name;
#define GYST_TEXT_BLANK_(name) "",
#define GYST_NUMBER_BLANK_(name, decimals) GYST_BLANK,
/* A short line ends the reading early, since the rest of the row is already blank. */
#define GYST_TEXT_READ_(name)       \
  if (call->line_ended_) break;     \
  row.name = gyst_read_text_(call);
#define GYST_NUMBER_READ_(name, decimals) \
  if (call->line_ended_) break;           \
  row.name = gyst_read_number_(call);
#define GYST_TEXT_WRITE_(name) out = gyst_write_text_(out, row->name);
#define GYST_NUMBER_WRITE_(name, decimals) out = gyst_write_number_(out, row->name, decimals);
#define GYST_UNROUNDED_WRITE_(name, decimals) out = gyst_write_unrounded_(out, row->name);

#endif
