/* Warns of every name, and refuses a size that is not 1 to 10. */
#include "remarks.h"

GYST_ENTRY(tree_ini) {
  size_t count;
  const Row *rows = Row_read_all(call, &count);
  for (size_t i = 0; i < count; i++) {
    if (*rows[i].name) gyst_remark(call, 2, i + 1, rows[i].name);
    if (!gyst_within(rows[i].size, 1, 10)) return gyst_remark_number(call, 1, i + 1, rows[i].size);
    Row_write(call, &rows[i]);
  }
  return 0;
}
