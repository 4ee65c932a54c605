/* The values that describe a species, under the names that 3-PG gives them. */
#ifndef THREEPG_SPECIES_H
#define THREEPG_SPECIES_H

#include "gyst.h"

/* Each value is also a parameter. One that a user sets holds for every species; NAN leaves each species its own. */
// clang-format off
#define SPECIES_VALUES(VALUE) \
  /* allocation and stem mass */ \
  VALUE(pFS2, NAN) VALUE(pFS20, NAN) VALUE(aWS, NAN) VALUE(nWS, NAN) VALUE(pRx, NAN) VALUE(pRn, NAN) \
  /* litterfall and root turnover */ VALUE(gammaF1, NAN) VALUE(gammaF0, NAN) VALUE(tgammaF, NAN) VALUE(gammaR, NAN) \
  /* temperature and frost */ VALUE(Tmin, NAN) VALUE(Topt, NAN) VALUE(Tmax, NAN) VALUE(kF, NAN) \
  /* carbon dioxide */ VALUE(fCalpha700, NAN) VALUE(fCg700, NAN) \
  /* fertility */ VALUE(m0, NAN) VALUE(fN0, NAN) VALUE(fNn, NAN) \
  /* age */ VALUE(MaxAge, NAN) VALUE(nAge, NAN) VALUE(rAge, NAN) \
  /* self-thinning */ VALUE(wSx1000, NAN) VALUE(thinPower, NAN) VALUE(mF, NAN) VALUE(mR, NAN) VALUE(mS, NAN) \
  /* leaf area and light */ VALUE(SLA0, NAN) VALUE(SLA1, NAN) VALUE(tSLA, NAN) VALUE(k, NAN) VALUE(fullCanAge, NAN) \
  /* interception of rain */ VALUE(MaxIntcptn, NAN) VALUE(LAImaxIntcptn, NAN) \
  /* production and respiration */ VALUE(alphaCx, NAN) VALUE(Y, NAN) \
  /* conductance */ VALUE(MaxCond, NAN) VALUE(LAIgcx, NAN) VALUE(CoeffCond, NAN) VALUE(BLcond, NAN) \
  /* branches and bark */ VALUE(fracBB0, NAN) VALUE(fracBB1, NAN) VALUE(tBB, NAN) \
  /* wood density */ VALUE(rhoMin, NAN) VALUE(rhoMax, NAN) VALUE(tRho, NAN) \
  /* height */ VALUE(aH, NAN) VALUE(nHB, NAN) VALUE(nHC, NAN) \
  /* volume */ VALUE(aV, NAN) VALUE(nVB, NAN) VALUE(nVH, NAN) VALUE(nVBH, NAN) \
  /* crown width and length */ \
  VALUE(aK, NAN) VALUE(nKB, NAN) VALUE(nKC, NAN) VALUE(aHL, NAN) VALUE(nHLB, NAN) VALUE(nHLC, NAN) \
  /* conversions of radiation */ VALUE(Qa, NAN) VALUE(Qb, NAN) VALUE(gDM_mol, NAN) VALUE(molPAR_MJ, NAN)
// clang-format on
GYST_PARAMETERS(SPECIES_VALUES)

typedef struct {
  const char *name, *latin_name;
  /* Form 1 is 3-PGpjs, and form 2 is 3-PGmix for one species. A height form of 0 means that there is no equation. */
  int form, heightForm;
  /* A deciduous tree is in leaf from month leafgrow of the step until month leaffall. Both are 0 for an evergreen. */
  int leafgrow, leaffall;
#define FIELD(name, usual) double name;
  SPECIES_VALUES(FIELD)
} Species;

/* Copies the values of the named species for one call, or returns 0 if there is no such species. */
int load_species(const char *name, Species *species);

#endif
