/* Site-prepared loblolly pine plantations (PMRC 1996): the twelve entry points. pmrc.h has the equations. */
#include "loblolly.h"

GYST_REMARKS
GYST_EXPORT_PARAMETERS(PARAMETERS)

static int read_stand(gyst_call *call, Stand *s, const Region **r) {
  *s = Stand_read(call);
  *r = find_region(s->region);
  GYST_TRY(check_density(s));
  return complete_stand(call, s, *r);
}

/* Thins, then fertilizes. */
static int treat_stand(Stand *s, const Region *r) {
  Cut cut;
  const int treated =
      s->thin_to > 0 || s->thin_to_basal_area > 0 || s->thin_rows > 0 || s->nitrogen > 0 || s->phosphorus > 0;
  if (treated && s->age < FIRST_DIAMETER_AGE) return TOO_YOUNG_TO_TREAT;
  GYST_TRY(plan_cut(s, &cut));
  const double standing = s->trees - cut.in_rows;
  const double share = excess_basal_area(s, cut) / (s->basal_area * standing / s->trees);
  if (share > 0) GYST_TRY(deepen_cut(s, &cut, trees_from_below(standing, share)));
  apply_cut(s, r, cut, s->basal_area * thinned_share(s->trees, cut.in_rows, cut.from_below));
  return fertilize(s);
}

/* A young stand has no measurement to carry forward, so its new height and basal area are predicted afresh. */
static int project_young_stand(gyst_call *call, Stand *s, const Region *r, double years) {
  s->trees = survivors(s->trees, s->site_index, s->age, s->age + years, parameters.mortality);
  s->age += years;
  return complete_stand(call, s, r);
}

static int advance_stand(gyst_call *call, double years) {
  Stand s;
  const Region *r;
  GYST_TRY(read_stand(call, &s, &r));
  GYST_TRY(treat_stand(&s, r));
  if (years > 0)
    GYST_TRY(s.age < FIRST_DIAMETER_AGE ? project_young_stand(call, &s, r, years) : project_stand(&s, r, years));
  write_stand(call, &s, r);
  return OK;
}

GYST_ENTRY(stand_ini) { return advance_stand(call, 0); }
GYST_ENTRY(stand_grow) { return advance_stand(call, 1); }

GYST_ENTRY(dist_ini) {
  List list;
  GYST_TRY(read_list(call, &list, Record_read));
  GYST_TRY(treat_list(call, &list));
  write_list(call, &list, Record_write);
  return OK;
}

GYST_ENTRY(dist_grow) {
  List list;
  GYST_TRY(read_list(call, &list, Record_read));
  GYST_TRY(treat_list(call, &list));
  undo_class_rounding(&list);
  GYST_TRY(project_list(call, &list));
  GYST_TRY(group_into_classes(call, &list, 1));
  write_list(call, &list, Record_write);
  return OK;
}

GYST_ENTRY(tree_ini) {
  List list;
  GYST_TRY(read_list(call, &list, read_tree));
  GYST_TRY(treat_list(call, &list));
  write_list(call, &list, write_tree);
  return OK;
}

GYST_ENTRY(tree_grow) {
  List list;
  GYST_TRY(read_list(call, &list, read_tree));
  GYST_TRY(treat_list(call, &list));
  GYST_TRY(project_list(call, &list));
  write_list(call, &list, write_tree);
  return OK;
}

/* Conversions pass a waiting treatment on. Only a summary repeats the last step's removal. */

static int read_stand_as_list(gyst_call *call, List *list) {
  list->step = list->class_variance = GYST_BLANK;
  GYST_TRY(read_stand(call, &list->stand, &list->region));
  if (list->stand.age < FIRST_DIAMETER_AGE) return TOO_YOUNG_FOR_DIAMETERS;
  clear_removals(&list->stand);
  return OK;
}

GYST_ENTRY(stand_to_dist) {
  List list;
  GYST_TRY(read_stand_as_list(call, &list));
  GYST_TRY(classes_of_stand(call, &list));
  write_list(call, &list, Record_write);
  return OK;
}

GYST_ENTRY(stand_to_tree) {
  List list;
  GYST_TRY(read_stand_as_list(call, &list));
  GYST_TRY(trees_of_stand(call, &list));
  write_list(call, &list, write_tree);
  return OK;
}

GYST_ENTRY(dist_to_tree) {
  List list;
  GYST_TRY(read_list(call, &list, Record_read));
  clear_removals(&list.stand);
  GYST_TRY(split_into_trees(call, &list));
  write_list(call, &list, write_tree);
  return OK;
}

GYST_ENTRY(tree_to_dist) {
  List list;
  GYST_TRY(read_list(call, &list, read_tree));
  clear_removals(&list.stand);
  GYST_TRY(group_into_classes(call, &list, 0));
  write_list(call, &list, Record_write);
  return OK;
}

static int summarize(gyst_call *call, Record (*read)(gyst_call *)) {
  List list;
  GYST_TRY(read_list(call, &list, read));
  write_stand(call, &list.stand, list.region);
  return OK;
}

GYST_ENTRY(dist_to_stand) { return summarize(call, Record_read); }
GYST_ENTRY(tree_to_stand) { return summarize(call, read_tree); }
