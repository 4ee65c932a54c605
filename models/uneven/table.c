/* Sums over a stand table. */
#include "uneven.h"

double trees_in_class(const Table *table, int j) {
  double trees = 0;
  for (int i = 0; i < SPECIES; i++) trees += table->n[i][j];
  return trees;
}

Totals totals_of(const Table *table) {
  Totals sum = {0};
  for (int i = 0; i < SPECIES; i++) {
    for (int j = 0; j < CLASSES; j++) {
      const double n = table->n[i][j];
      sum.trees += n;
      sum.basal_area += n * basal_area_of_a_tree(midpoint(j));
      sum.volume_of[i] += n * tree_volume(i, j);
    }
    sum.volume += sum.volume_of[i];
  }
  return sum;
}
