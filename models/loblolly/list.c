/* Stand tables and tree lists: the stand is projected whole, and its deaths and growth are shared among the records. */
#include "loblolly.h"

/* Columns that a record repeats from its stand. */
#define SHARED_COLUMNS(NUMBER) \
  NUMBER(age, 0) NUMBER(site_index, 2) TREATMENT_COLUMNS(NUMBER) HISTORY_COLUMNS(NUMBER) LAST_COLUMNS(NUMBER)

void total_list(List *list) {
  Stand *s = &list->stand;
  s->trees = s->basal_area = 0;
  s->predicted_basal_area = GYST_BLANK;
  for (size_t i = 0; i < list->count; i++) {
    s->trees += list->records[i].trees;
    s->basal_area += basal_area_of(&list->records[i]);
  }
}

/* Each of the stand's values comes from the first record that has it. */
static int gather_stand(gyst_call *call, List *list) {
  Stand *s = &list->stand;
  *s = Stand_blank();
  list->given_in = Record_blank();
  list->step = list->class_variance = GYST_BLANK;
  for (size_t i = 0; i < list->count; i++) {
    const Record *record = &list->records[i];
    if (!gyst_within(record->dbh, 0.1, LARGEST_DBH)) return gyst_remark_number(call, BAD_DBH, i + 1, record->dbh);
    if (!gyst_within(record->trees, 0, 1500.5)) return gyst_remark_number(call, BAD_RECORD_TREES, i + 1, record->trees);
    if (record->height != record->predicted_height && (record->height < 1 || record->height > 200))
      return gyst_remark_number(call, BAD_TREE_HEIGHT, i + 1, record->height);
    if (!*s->stand) s->stand = record->stand;
    if (!*s->region && !find_region(s->region = record->region)) return gyst_remark(call, BAD_REGION, i + 1, s->region);
#define GATHER_AS(value, name) \
  if (gyst_is_blank(value) && !gyst_is_blank(record->name)) value = record->name, list->given_in.name = (double)(i + 1);
#define GATHER(name, decimals) GATHER_AS(s->name, name)
    SHARED_COLUMNS(GATHER)
    REMOVAL_COLUMNS(GATHER)
    GATHER_AS(s->height, dominant_height)
    GATHER_AS(list->step, step)
    s->predicted_height = gyst_or(s->predicted_height, record->predicted_dominant_height);
    list->class_variance = gyst_or(list->class_variance, record->class_variance);
    if (*record->stand && strcmp(record->stand, s->stand) != 0)
      return gyst_remark(call, MIXED_STANDS, i + 1, record->stand);
  }
  total_list(list);
  return gyst_within(s->trees, 0.01, 1500.5) ? OK : gyst_remark_number(call, BAD_TREES, 0, s->trees);
}

/* Passes a code on. If one of the stand's values caused it, names that value and the row that gave it. */
static int blame(gyst_call *call, const List *list, int code) {
  const Stand *s = &list->stand;
#define BLAME(value, name) gyst_remark_number(call, code, (size_t)gyst_or(list->given_in.name, 0), value)
#define BLAME_HISTORY(name, decimals) \
  if (is_bad_history(s->name)) return BLAME(s->name, name);
  switch (code) {
    case BAD_SITE_INDEX: return BLAME(s->site_index, site_index);
    case BAD_AGE:
    case TOO_YOUNG_FOR_DIAMETERS: return BLAME(s->age, age);
    case BAD_HEIGHT: return BLAME(s->height, dominant_height);
    case BAD_STEP: return BLAME(list->step, step);
    case BAD_THIN_TO: return BLAME(s->thin_to, thin_to);
    case BAD_THIN_TO_BASAL_AREA: return BLAME(s->thin_to_basal_area, thin_to_basal_area);
    case BAD_THIN_ROWS: return BLAME(s->thin_rows, thin_rows);
    case BAD_NITROGEN: return BLAME(s->nitrogen, nitrogen);
    case BAD_PHOSPHORUS: return BLAME(s->phosphorus, phosphorus);
    case BAD_TREES: return gyst_remark_number(call, code, 0, s->trees);
    case BAD_BASAL_AREA: return gyst_remark_number(call, code, 0, s->basal_area);
    case BAD_HISTORY: HISTORY_COLUMNS(BLAME_HISTORY)
  }
  return code;
}

/* The dominant height at which the height curve runs through the measured trees. Blank if there are none. */
static double dominant_height_of_sample(const List *list, double Dq) {
  double measured = 0, relative = 0;
  for (size_t i = 0; i < list->count; i++) {
    const Record *record = &list->records[i];
    if (gyst_is_blank(record->height)) continue;
    measured += basal_area_of(record) * record->height;
    relative += basal_area_of(record) * relative_height(list->region, record->dbh, Dq);
  }
  return relative > 0 ? measured / relative : GYST_BLANK;
}

int read_list(gyst_call *call, List *list, Record (*read)(gyst_call *)) {
  Stand *s = &list->stand;
  list->count = gyst_rows_left(call);
  list->records = gyst_alloc(call, list->count, sizeof(Record));
  list->rows = gyst_alloc(call, list->count, sizeof(size_t));
  if (!list->records || !list->rows) return GYST_TOO_LARGE;
  for (size_t i = 0; i < list->count; i++) {
    list->records[i] = read(call);
    list->rows[i] = i + 1;
  }
  GYST_TRY(gather_stand(call, list));
  if (!gyst_within(gyst_or(list->step, 1), 1, 35)) return blame(call, list, BAD_STEP);
  if (s->age < FIRST_DIAMETER_AGE) return blame(call, list, TOO_YOUNG_FOR_DIAMETERS);
  list->region = find_region(s->region);
  const double Dq = quadratic_mean(s->trees, s->basal_area);
  Record *const first = list->records, *const end = first + list->count;
  for (Record *record = first; record < end; record++) {
    if (record->height == record->predicted_height) record->height = GYST_BLANK;
  }
  if (gyst_is_blank(s->height)) s->height = dominant_height_of_sample(list, Dq);
  GYST_TRY(blame(call, list, complete_stand(call, s, list->region)));
  for (Record *record = first; record < end; record++) {
    if (!gyst_is_blank(record->height)) record->height /= s->height * relative_height(list->region, record->dbh, Dq);
  }
  return OK;
}

/* Smallest first; equal diameters stay in their order. */
static int by_dbh(const void *a, const void *b) {
  const Record *x = *(Record *const *)a, *y = *(Record *const *)b;
  return x->dbh != y->dbh ? (x->dbh > y->dbh) - (x->dbh < y->dbh) : (x > y) - (x < y);
}

/* How many of the smallest trees hold the basal area that is to go, once the rows are out. */
static double trees_in_excess(const List *list, Record *const *order, Cut cut) {
  const double standing = 1 - cut.in_rows / list->stand.trees;
  double excess = excess_basal_area(&list->stand, cut), trees = 0;
  for (size_t i = 0; i < list->count && excess > 0; i++) {
    const double held = standing * basal_area_of(order[i]);
    trees += standing * order[i]->trees * (held > excess ? excess / held : 1);
    excess -= held;
  }
  return trees;
}

static int cut_records(gyst_call *call, List *list, Cut *cut, double *basal_area_cut) {
  Record **order = gyst_alloc(call, list->count, sizeof *order);
  if (!order) return GYST_TOO_LARGE;
  for (size_t i = 0; i < list->count; i++) order[i] = &list->records[i];
  qsort(order, list->count, sizeof *order, by_dbh);
  GYST_TRY(deepen_cut(&list->stand, cut, trees_in_excess(list, order, *cut)));
  double to_cut = cut->from_below;
  for (size_t i = 0; i < list->count; i++) {
    Record *record = order[i];
    const double before = basal_area_of(record);
    record->trees *= 1 - cut->in_rows / list->stand.trees;
    const double taken = fmin(record->trees, to_cut);
    record->trees -= taken;
    to_cut -= taken;
    *basal_area_cut += before - basal_area_of(record);
  }
  return OK;
}

/* Thins, then fertilizes. */
int treat_list(gyst_call *call, List *list) {
  Stand *s = &list->stand;
  const double Dq_before = quadratic_mean(s->trees, s->basal_area);
  Cut cut;
  double basal_area_cut = 0;
  GYST_TRY(blame(call, list, plan_cut(s, &cut)));
  const int cutting = cut.in_rows + cut.from_below > 0 || excess_basal_area(s, cut) > 0;
  if (cutting) GYST_TRY(blame(call, list, cut_records(call, list, &cut, &basal_area_cut)));
  apply_cut(s, list->region, cut, basal_area_cut);
  if (cutting) {
    /* Cutting raises Dq, which lowers the height curve; a measured tree keeps its height. */
    const double Dq = quadratic_mean(s->trees, s->basal_area);
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
      Record record = list->records[i];
      if (!gyst_is_blank(record.height))
        record.height *=
            relative_height(list->region, record.dbh, Dq_before) / relative_height(list->region, record.dbh, Dq);
      if (record.trees < 0.00005) continue;
      list->rows[kept] = list->rows[i];
      list->records[kept++] = record;
    }
    list->count = kept;
  }
  return blame(call, list, fertilize(s));
}

/* Deaths go by trees / dbh^2. What a record is too small to supply is shared again among the others. */
static void share_deaths(List *list, double deaths) {
  Record *const first = list->records, *const end = first + list->count;
  /* A record loses the fraction rate / dbh^2 of its trees, or all of them. Each pass finds more that lose all. */
  double rate = 0;
  for (;;) {
    double emptied = 0, weight = 0;
    for (const Record *record = first; record < end; record++) {
      if (record->dbh * record->dbh <= rate) emptied += record->trees;
      else weight += record->trees / (record->dbh * record->dbh);
    }
    if (weight == 0 || (deaths - emptied) / weight <= rate) break;
    rate = (deaths - emptied) / weight;
  }
  for (Record *record = first; record < end; record++) record->trees *= fmax(0, 1 - rate / (record->dbh * record->dbh));
}

int project_list(gyst_call *call, List *list) {
  Stand *s = &list->stand;
  Record *const first = list->records, *const end = first + list->count;
  const double A1 = s->age, N1 = s->trees;
  GYST_TRY(blame(call, list, check_density(s)));
  GYST_TRY(project_stand(s, list->region, gyst_or(list->step, 1)));
  share_deaths(list, N1 - s->trees);
  const double power = relative_size_power(list->region, A1, s->age);
  double basal_area = 0;
  for (Record *record = first; record < end; record++) {
    record->dbh = pow(record->dbh, power);
    basal_area += basal_area_of(record);
  }
  for (Record *record = first; record < end; record++) {
    record->dbh *= sqrt(s->basal_area / basal_area);
    if (!(record->dbh <= LARGEST_DBH))
      return gyst_remark_number(call, BAD_DBH, list->rows[record - first], record->dbh);
  }
  return OK;
}

void write_list(gyst_call *call, List *list, void (*write)(gyst_call *, const Record *)) {
  Stand *s = &list->stand;
  total_list(list);
  const double Dq = quadratic_mean(s->trees, s->basal_area);
  Record row = Record_blank();
#define REPEAT(name, decimals) row.name = s->name;
  SHARED_COLUMNS(REPEAT)
  row.stand = s->stand;
  row.region = list->region->code;
  row.dominant_height = s->height;
  row.predicted_dominant_height = s->predicted_height;
  row.step = list->step;
  row.class_variance = list->class_variance;
  for (size_t i = 0; i < list->count; i++) {
    const Record *record = &list->records[i];
    row.dbh = record->dbh;
    row.trees = record->trees;
    row.height = height_factor(record) * s->height * relative_height(list->region, record->dbh, Dq);
    row.predicted_height = gyst_is_blank(record->height) ? row.height : GYST_BLANK;
    row.basal_area = basal_area_of(record);
    if (s->age >= FIRST_YIELD_AGE)
      row.green_weight = parameters.yieldScale * row.trees * tree_weight(list->region, row.dbh, row.height) / 2000;
    /* Only the first row reports the removal, so that the column adds up. */
    REMOVAL_COLUMNS(REPEAT)
    clear_removals(s);
    write(call, &row);
  }
}
