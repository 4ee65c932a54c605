/* From the codes and names that people use to the 90 species. */
#include "southern.h"

int find_name(const char *name, const char *const *names, int count) {
  for (int i = 0; i < count; i++) {
    if (gyst_same(name, names[i])) return i;
  }
  return -1;
}

/* A whole number such as 131, 068 or 131.0. Anything else gives 0. */
static int fia_number(const char *text) {
  int number = 0;
  for (; *text >= '0' && *text <= '9' && number < 100000; text++) number = 10 * number + (*text - '0');
  if (*text == '.') text += 1 + strspn(text + 1, "0");
  return *text ? 0 : number;
}

static int find_in_tables(const char *name) {
  // clang-format off
  static const struct { const char *name; int species; } OTHER_NAMES[] = {
      {"loblolly", LP}, {"shortleaf", SP}, {"slash", SA}, {"longleaf", LL}, {"tulip poplar", YP}, {"tuliptree", YP},
      {"eastern redcedar", JU}, {"eastern hemlock", HM}, {"white pine", WP},
  };
  // clang-format on
  if (gyst_same(name, "")) return -1;
  const int fia = fia_number(name);
  for (const Crosswalk *row = CROSSWALK; row < CROSSWALK + CROSSWALK_COUNT; row++) {
    if (fia ? row->fia == fia
            : gyst_same(name, row->fvs) || gyst_same(name, row->plants) || gyst_same(name, row->scientific_name))
      return row->species;
  }
  for (int species = 0; species < SPECIES_COUNT; species++) {
    if (gyst_same(name, SPECIES[species].name)) return species;
  }
  for (size_t i = 0; i < sizeof OTHER_NAMES / sizeof *OTHER_NAMES; i++) {
    if (gyst_same(name, OTHER_NAMES[i].name)) return OTHER_NAMES[i].species;
  }
  return -1;
}

/* "Carya spp." is the genus, and "Pinus taeda L." is the species whatever author or variety follows it. */
static int find_scientific_name(const char *name) {
  static const char *const ANY_SPECIES[] = {"sp", "sp.", "spp", "spp."};
  char words[64];
  snprintf(words, sizeof words, "%s", name);
  char *epithet = strchr(words, ' ');
  if (!epithet) return -1;
  epithet[1 + strcspn(epithet + 1, " ")] = '\0';
  if (find_name(epithet, ANY_SPECIES, 4) >= 0) *epithet = '\0';
  for (const Crosswalk *row = CROSSWALK; row < CROSSWALK + CROSSWALK_COUNT; row++) {
    if (*row->scientific_name && gyst_same(words, row->scientific_name)) return row->species;
  }
  return -1;
}

/* Gives -1 for a name that is in no table. */
int find_species(const char *name) {
  /* After the first call every row has its two-letter code, so that is tried first and without folding case. */
  if (name[0] && name[1] && !name[2]) {
    for (int species = 0; species < SPECIES_COUNT; species++) {
      if (memcmp(name, SPECIES[species].code, 2) == 0) return species;
    }
  }
  while (*name == ' ') name++;
  const int species = find_in_tables(name);
  return species >= 0 ? species : find_scientific_name(name);
}

/* In a list, Quercus is every oak, though a tree that is known only as Quercus grows as white oak. The crosswalk starts
 * with the 90 species themselves. */
static int add_genus(const char *name, SpeciesSet *set) {
  int found = 0;
  for (const Crosswalk *row = CROSSWALK; row < CROSSWALK + SPECIES_COUNT; row++) {
    char genus[32];
    snprintf(genus, sizeof genus, "%.*s", (int)strcspn(row->scientific_name, " "), row->scientific_name);
    if (*genus && gyst_same(name, genus)) found = set->has[row->species] = 1;
  }
  return found;
}

static int add_to_set(const char *name, SpeciesSet *set) {
  static const char *const KINDS[] = {"hardwood", "softwood", "hardwoods", "softwoods", "all"};
  const int kind = find_name(name, KINDS, 5);
  for (int species = 0; kind >= 0 && species < SPECIES_COUNT; species++)
    set->has[species] |= kind == 4 || SPECIES[species].softwood == kind % 2;
  if (kind >= 0 || add_genus(name, set)) return 1;
  const int species = find_in_tables(name);
  if (species >= 0) set->has[species] = 1;
  return species >= 0;
}

/* Names are separated by commas or semicolons, and codes by spaces too. A blank list is every species. Returns 0 if the
 * list has an unknown name, or none. */
int read_species_set(const char *list, SpeciesSet *set) {
  memset(set->has, !*list, sizeof set->has);
  if (!*list) return 1;
  char name[256];
  for (list += strspn(list, " ,;"); *list; list += strspn(list, " ,;")) {
    size_t length = strcspn(list, ",;");
    if (length >= sizeof name) return 0;
    snprintf(name, sizeof name, "%.*s", (int)length, list);
    while (name[length - 1] == ' ') name[--length] = '\0';
    if (!add_to_set(name, set)) {
      name[length = strcspn(name, " ")] = '\0';
      if (!add_to_set(name, set)) return 0;
    }
    list += length;
  }
  return memchr(set->has, 1, sizeof set->has) != NULL;
}
