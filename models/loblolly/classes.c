/* Between a stand, its one-inch classes and its tree list. */
#include "loblolly.h"

enum { RECORDS_OF_A_STAND = 50, MOST_TREES_IN_A_RECORD = 10 };

/* A class at either end with fewer trees per acre than this joins its neighbour. */
#define FEWEST_TREES_IN_A_CLASS 0.01

static int make_records(gyst_call *call, List *list, size_t count) {
  if (!(list->records = gyst_alloc(call, count, sizeof(Record)))) return GYST_TOO_LARGE;
  list->count = count;
  for (size_t i = 0; i < count; i++) list->records[i].height = GYST_BLANK;
  return OK;
}

static void scale_to_basal_area(Record *records, size_t count, double basal_area) {
  double sum = 0;
  for (size_t i = 0; i < count; i++) sum += basal_area_of(&records[i]);
  for (size_t i = 0; i < count; i++) records[i].dbh *= sqrt(basal_area / sum);
}

static double squared_qmd(const Stand *s) { return s->basal_area / (BASAL_AREA_FACTOR * s->trees); }

/* By class, from 1 inch up. `heights` sums trees times their height factor. */
typedef struct {
  double trees[LARGEST_DBH + 1], heights[LARGEST_DBH + 1];
  int measured[LARGEST_DBH + 1];
} Tally;

static void tally(Tally *t, double dbh, double trees, const Record *from) {
  const int d = (int)fmin(fmax(dbh, 1), LARGEST_DBH);
  t->trees[d] += trees;
  t->heights[d] += trees * height_factor(from);
  t->measured[d] |= trees > 0 && !gyst_is_blank(from->height);
}

static void merge_class(Tally *t, int from, int into) {
  t->trees[into] += t->trees[from];
  t->heights[into] += t->heights[from];
  t->measured[into] |= t->measured[from];
}

static int list_classes(gyst_call *call, List *list, Tally *t) {
  const double true_squared_qmd = squared_qmd(&list->stand);
  int low = 1, high = LARGEST_DBH;
  for (; low < high && t->trees[low] < FEWEST_TREES_IN_A_CLASS; low++) merge_class(t, low, low + 1);
  for (; low < high && t->trees[high] < FEWEST_TREES_IN_A_CLASS; high--) merge_class(t, high, high - 1);
  GYST_TRY(make_records(call, list, (size_t)(high - low + 1)));
  list->count = 0;
  for (int d = low; d <= high; d++) {
    if (t->trees[d] == 0) continue;
    Record *record = &list->records[list->count++];
    record->dbh = d;
    record->trees = t->trees[d];
    if (t->measured[d]) record->height = t->heights[d] / t->trees[d];
  }
  total_list(list);
  list->class_variance = squared_qmd(&list->stand) - true_squared_qmd;
  return OK;
}

int classes_of_stand(gyst_call *call, List *list) {
  const Stand *s = &list->stand;
  const Record unmeasured = Record_blank();
  Weibull w;
  Tally t = {0};
  if (!recover_weibull(list->region, s->trees, s->basal_area, &w)) return NO_DISTRIBUTION;
  double below = 0;
  for (int d = 1; below < 1; d++) {
    const double up_to = d < LARGEST_DBH ? weibull_share_below(&w, d + 0.5) : 1;
    tally(&t, d, s->trees * (up_to - below), &unmeasured);
    below = up_to;
  }
  return list_classes(call, list, &t);
}

/* Records of equal weight at evenly spaced quantiles, scaled to the stand's basal area. */
int trees_of_stand(gyst_call *call, List *list) {
  const Stand *s = &list->stand;
  Weibull w;
  if (!recover_weibull(list->region, s->trees, s->basal_area, &w)) return NO_DISTRIBUTION;
  GYST_TRY(make_records(call, list, RECORDS_OF_A_STAND));
  for (size_t i = 0; i < list->count; i++) {
    list->records[i].dbh = weibull_quantile(&w, ((double)i + 0.5) / RECORDS_OF_A_STAND);
    list->records[i].trees = s->trees / RECORDS_OF_A_STAND;
  }
  scale_to_basal_area(list->records, list->count, s->basal_area);
  return OK;
}

/* A record's trees lie evenly over `spread` inches (0 or 1) around its dbh. */
int group_into_classes(gyst_call *call, List *list, double spread) {
  Tally t = {0};
  for (size_t i = 0; i < list->count; i++) {
    const Record *record = &list->records[i];
    const double lower = floor(record->dbh + 0.5 - spread / 2), above = spread * (record->dbh - lower);
    tally(&t, lower, record->trees * (1 - above), record);
    tally(&t, lower + 1, record->trees * above, record);
  }
  return list_classes(call, list, &t);
}

/* Each sorting into classes widens the table and adds basal area. Drawing the diameters back toward their mean
 * before the next step keeps that from building up year after year. */
void undo_class_rounding(List *list) {
  Stand *s = &list->stand;
  const double added = gyst_or(list->class_variance, 0), shown = squared_qmd(s);
  if (added == 0 || fabs(added) > shown / 2) return;
  double mean = 0;
  for (size_t i = 0; i < list->count; i++) mean += list->records[i].dbh * list->records[i].trees / s->trees;
  const double variance = shown - mean * mean;
  const double narrowing = added > 0 && added < variance ? sqrt(1 - added / variance) : 1;
  for (size_t i = 0; i < list->count; i++) list->records[i].dbh = mean + (list->records[i].dbh - mean) * narrowing;
  scale_to_basal_area(list->records, list->count, s->basal_area * (1 - added / shown));
  total_list(list);
}

static size_t records_of_class(const Record *class) { return (size_t)ceil(class->trees / MOST_TREES_IN_A_RECORD); }

/* Spreads each class over its inch, keeping its trees and its basal area. */
int split_into_trees(gyst_call *call, List *list) {
  const Record *const first = list->records, *const end = first + list->count;
  size_t count = 0;
  for (const Record *class = first; class < end; class++) count += records_of_class(class);
  GYST_TRY(make_records(call, list, count));
  Record *trees = list->records;
  for (const Record *class = first; class < end; class++) {
    const size_t n = records_of_class(class);
    for (size_t i = 0; i < n; i++) {
      trees[i].dbh = class->dbh + fmin(1, class->dbh) * (((double)i + 0.5) / (double)n - 0.5);
      trees[i].trees = class->trees / (double)n;
      trees[i].height = class->height;
    }
    scale_to_basal_area(trees, n, basal_area_of(class));
    trees += n;
  }
  return OK;
}
