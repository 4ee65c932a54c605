/* The values that describe a species, under the names that 3-PG gives them. */
#ifndef THREEPG_SPECIES_H
#define THREEPG_SPECIES_H

typedef struct {
  const char *name, *latin_name;
  /* Form 1 is 3-PGpjs, and form 2 is 3-PGmix for one species. A height form of 0 means that there is no equation. */
  int form, heightForm;
  /* A deciduous tree is in leaf from month leafgrow of the step until month leaffall. Both are 0 for an evergreen. */
  int leafgrow, leaffall;

  double pFS2, pFS20, aWS, nWS, pRx, pRn;           /* allocation and stem mass */
  double gammaF1, gammaF0, tgammaF, gammaR;         /* litterfall and root turnover */
  double Tmin, Topt, Tmax, kF;                      /* temperature and frost */
  double fCalpha700, fCg700;                        /* carbon dioxide */
  double m0, fN0, fNn;                              /* fertility */
  double MaxAge, nAge, rAge;                        /* age */
  double wSx1000, thinPower, mF, mR, mS;            /* self-thinning */
  double SLA0, SLA1, tSLA, k, fullCanAge;           /* leaf area and light */
  double MaxIntcptn, LAImaxIntcptn;                 /* interception of rain */
  double alphaCx, Y;                                /* production and respiration */
  double MaxCond, LAIgcx, CoeffCond, BLcond;        /* conductance */
  double fracBB0, fracBB1, tBB;                     /* branches and bark */
  double rhoMin, rhoMax, tRho;                      /* wood density */
  double aH, nHB, nHC;                              /* height */
  double aV, nVB, nVH, nVBH;                        /* volume */
  double aK, nKB, nKC, aHL, nHLB, nHLC;             /* crown width and length */
  double Qa, Qb, gDM_mol, molPAR_MJ;                /* conversions of radiation */
} Species;

/* Copies the values of the named species for one call, or returns 0 if there is no such species. */
int load_species(const char *name, Species *species);

#endif
