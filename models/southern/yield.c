/* The volume and biomass of one tree. Neither affects growth. */
#include "southern.h"

/* The southern inventory's combined-variable equations. Merchantable volume is from 5 in dbh, to a 4 in top. */
Volume volume_of(const Plot *plot, const Tree *t) {
  /* Burkhart 1977, whole stems of loblolly: a and b for natural stands, then for plantations. */
  static const double BURKHART[VOLUME_EQUATIONS][2][2] = {
      [BURKHART_INSIDE_BARK] = {{0.00828, 0.00205}, {0.11691, 0.00185}},
      [BURKHART_OUTSIDE_BARK] = {{0.27611, 0.00253}, {0.34864, 0.00232}},
  };
  const StemVolume *s = &STEM_VOLUME[t->species];
  const VolumeRatios *r = &VOLUME_RATIOS[t->species];
  const double D = t->D, D2H = D * D * t->H;
  Volume v = {0, 0, 0, 0};
  if (D < 1 || t->H < 4.5) return v;
  if (D < 5) {
    v.whole_stem = fmax(0, s->sap_a + s->sap_b * D2H);
  } else {
    v.merchantable = fmax(0, D < s->d_saw ? s->pole_a + s->pole_b * D2H : s->saw_a + s->saw_b * D2H);
    v.whole_stem = v.merchantable * (r->whole_a + r->whole_b / ((D - 3) * (D - 3)));
  }
  if (D >= s->d_saw) {
    v.sawlog = v.merchantable * clamp(r->sawlog_a + r->sawlog_b / ((D - 5) * (D - 5)), 0.6, 0.99);
    v.board_feet = v.merchantable * (r->board_a + r->board_b * (1 - 1 / D));
  }
  if (t->species == LP && plot->volume_equation != FIA) {
    const double *line = BURKHART[plot->volume_equation][plot->settings.planted != 0];
    v.whole_stem = line[0] + line[1] * D2H;
  }
  return v;
}

/* Jenkins and others 2003, in kg from cm. Under 2.5 cm, where they start, mass is in proportion to dbh. */
Biomass biomass_of(const Tree *t) {
  const BiomassGroup *g = &BIOMASS_GROUPS[BIOMASS_CLASS[t->species].group];
  const double tons_per_kg = 0.001102311, cm = 2.54 * t->D, fitted = fmax(cm, 2.5);
  const double above = tons_per_kg * exp(g->above_a + g->above_b * log(fitted)) * cm / fitted;
  return (Biomass){
      .above_ground = above,
      .merchantable_stem = t->D >= BIOMASS_CLASS[t->species].d_merch ? above * exp(g->stem_a + g->stem_b / cm) : 0,
      .roots = above * exp(g->root_a + g->root_b / fitted),
  };
}
