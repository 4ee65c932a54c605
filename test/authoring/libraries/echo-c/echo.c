/* Reads rows with gyst.h and writes them back. */
#include "gyst.h"

#define COLUMNS(TEXT, NUMBER) TEXT(name) NUMBER(whole, 0) NUMBER(three, 3) NUMBER(eight, 8)
GYST_VIEW(Row, COLUMNS)

GYST_ENTRY(tree_ini) {
  size_t count;
  Row *rows = Row_read_all(call, &count);
  for (size_t i = 0; i < count; i++) Row_write(call, &rows[i]);
  return 0;
}

/* Writes the first row `whole` times, with a line break in its name and the square root of `three`. */
GYST_ENTRY(stand_to_tree) {
  Row row = Row_read(call);
  row.name = "one\ntwo";
  row.three = sqrt(row.three);
  for (int i = 0; i < row.whole; i++) Row_write(call, &row);
  return 0;
}
