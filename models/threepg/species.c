/* The eleven species, from the table of published values in r3PG 0.1.7. A value that is left out is 0. */
#include "threepg.h"

// clang-format off
static const Species SPECIES[] = {
  /* Australia: Sands and Landsberg 2002 */
  {.name = "globulus", .latin_name = "Eucalyptus globulus",
   .form = 1, .pFS2 = 1, .pFS20 = 0.15, .aWS = 0.095, .nWS = 2.4, .pRx = 0.8, .pRn = 0.25, .gammaF1 = 0.027,
   .gammaF0 = 0.001, .tgammaF = 12, .gammaR = 0.015, .Tmin = 8.5, .Topt = 16, .Tmax = 40, .fCalpha700 = 1.4,
   .fCg700 = 0.7, .fN0 = 1, .MaxAge = 50, .nAge = 4, .rAge = 0.95, .wSx1000 = 300, .thinPower = 1.5, .mR = 0.2,
   .mS = 0.2, .SLA0 = 11, .SLA1 = 4, .tSLA = 2.5, .k = 0.5, .fullCanAge = 3, .MaxIntcptn = 0.15, .alphaCx = 0.06,
   .Y = 0.47, .MaxCond = 0.02, .LAIgcx = 3.33, .CoeffCond = 0.05, .BLcond = 0.2, .fracBB0 = 0.75, .fracBB1 = 0.15,
   .tBB = 2, .rhoMin = 0.45, .rhoMax = 0.45, .tRho = 4, .Qa = -90, .Qb = 0.8, .gDM_mol = 24, .molPAR_MJ = 2.3},
  /* Brazil: Almeida and Sands 2016 */
  {.name = "grandis", .latin_name = "Eucalyptus grandis",
   .form = 1, .heightForm = 1, .pFS2 = 0.7, .pFS20 = 0.1, .aWS = 0.049, .nWS = 2.822, .pRx = 0.6, .pRn = 0.07,
   .gammaF1 = 0.12, .gammaF0 = 0.00169, .tgammaF = 13, .gammaR = 0.02, .Tmin = 8, .Topt = 25, .Tmax = 36,
   .fCalpha700 = 1.4, .fCg700 = 0.7, .fN0 = 0.6, .fNn = 1, .MaxAge = 20, .nAge = 4, .rAge = 0.95, .wSx1000 = 300,
   .thinPower = 1.5, .mR = 0.2, .mS = 0.5, .SLA0 = 11, .SLA1 = 8, .tSLA = 2.5, .k = 0.5, .fullCanAge = 3,
   .MaxIntcptn = 0.15, .LAImaxIntcptn = 3, .alphaCx = 0.068, .Y = 0.47, .MaxCond = 0.024, .LAIgcx = 3,
   .CoeffCond = 0.045, .BLcond = 0.2, .rhoMin = 0.48, .rhoMax = 0.52, .tRho = 5, .aH = 0.42, .nHB = 1.5, .Qa = -8.85,
   .Qb = 0.82, .gDM_mol = 24, .molPAR_MJ = 2.3},
  /* Vietnam: Hung et al. 2016 */
  {.name = "acacia", .latin_name = "Acacia hybrid",
   .form = 1, .pFS2 = 0.75, .pFS20 = 0.1, .aWS = 0.0835, .nWS = 2.6171, .pRx = 0.6, .pRn = 0.1, .gammaF1 = 0.03,
   .gammaF0 = 0.001, .tgammaF = 12, .gammaR = 0.015, .Tmin = 16, .Topt = 23, .Tmax = 34, .fCalpha700 = 1.4,
   .fCg700 = 0.7, .fN0 = 0.6, .fNn = 1, .MaxAge = 30, .nAge = 4, .rAge = 0.95, .wSx1000 = 300, .thinPower = 1.5,
   .mR = 0.2, .mS = 0.2, .SLA0 = 12.5, .SLA1 = 4, .tSLA = 2.5, .k = 0.5, .fullCanAge = 1.5, .MaxIntcptn = 0.15,
   .alphaCx = 0.068, .Y = 0.47, .MaxCond = 0.0208, .LAIgcx = 3.33, .CoeffCond = 0.05, .BLcond = 0.2, .fracBB0 = 0.7,
   .fracBB1 = 0.1, .tBB = 2, .rhoMin = 0.455, .rhoMax = 0.542, .tRho = 4, .Qa = -90, .Qb = 0.8, .gDM_mol = 24,
   .molPAR_MJ = 2.3},
  /* Canberra: derived from the experiment of Raison and Myers 1992 */
  {.name = "radiata", .latin_name = "Pinus radiata",
   .form = 1, .pFS2 = 0.8, .pFS20 = 0.4, .aWS = 0.0243, .nWS = 2.72, .pRx = 0.6, .pRn = 0.25, .gammaF1 = 0.03,
   .gammaF0 = 0.001, .tgammaF = 36, .gammaR = 0.015, .Topt = 20, .Tmax = 32, .kF = 1, .fCalpha700 = 1.4,
   .fCg700 = 0.7, .fN0 = 0.6, .fNn = 1, .MaxAge = 50, .nAge = 4, .rAge = 0.5, .wSx1000 = 160, .thinPower = 1.5,
   .mR = 0.2, .mS = 0.2, .SLA0 = 5, .SLA1 = 5, .tSLA = 2, .k = 0.5, .fullCanAge = 3, .MaxIntcptn = 0.15,
   .LAImaxIntcptn = 5, .alphaCx = 0.05, .Y = 0.47, .MaxCond = 0.02, .LAIgcx = 3.33, .CoeffCond = 0.05, .BLcond = 0.2,
   .fracBB0 = 0.5, .fracBB1 = 0.1, .tBB = 5, .rhoMin = 0.48, .rhoMax = 0.48, .tRho = 4, .Qa = -90, .Qb = 0.8,
   .gDM_mol = 24, .molPAR_MJ = 2.3},
  /* British Columbia: Meyer et al. 2017 */
  {.name = "lodgepole", .latin_name = "Pinus contorta",
   .form = 1, .heightForm = 1, .pFS2 = 1.53, .pFS20 = 0.55, .aWS = 0.0073, .nWS = 3.282, .pRx = 0.8, .pRn = 0.25,
   .gammaF1 = 0.015, .gammaF0 = 0.01, .tgammaF = 120, .gammaR = 0.015, .Tmin = -7, .Topt = 15, .Tmax = 30, .kF = 1,
   .fCalpha700 = 1.4, .fCg700 = 0.7, .fN0 = 0.6, .fNn = 1, .MaxAge = 150, .nAge = 4, .rAge = 0.95, .wSx1000 = 220,
   .thinPower = 1.5, .mF = 1, .mR = 1, .mS = 1, .SLA0 = 5.79, .SLA1 = 3.1, .tSLA = 2, .k = 0.6, .fullCanAge = 20,
   .MaxIntcptn = 0.15, .LAImaxIntcptn = 3.1, .alphaCx = 0.047, .Y = 0.47, .MaxCond = 0.02, .LAIgcx = 3,
   .CoeffCond = 0.055, .BLcond = 0.2, .fracBB0 = 0.5, .fracBB1 = 0.1, .tBB = 5, .rhoMin = 0.48, .rhoMax = 0.48,
   .tRho = 4, .aH = 0.6, .nHB = 1.2, .Qa = -60, .Qb = 0.6, .gDM_mol = 24, .molPAR_MJ = 1.95},
  /* Anhui: Forrester and Tang 2016 */
  {.name = "chinesefir", .latin_name = "Cunninghamia lanceolata",
   .form = 2, .heightForm = 1, .pFS2 = 0.75, .pFS20 = 0.6, .aWS = 0.05, .nWS = 2.51, .pRx = 0.6, .pRn = 0.2,
   .gammaF1 = 0.049, .gammaF0 = 0.001, .tgammaF = 48, .gammaR = 0.015, .Topt = 17.5, .Tmax = 40, .kF = 1,
   .fCalpha700 = 1, .fCg700 = 1, .fN0 = 0.6, .fNn = 1, .MaxAge = 200, .nAge = 4, .rAge = 0.95, .wSx1000 = 200,
   .thinPower = 1.5, .mR = 0.2, .mS = 0.2, .SLA0 = 7.11, .SLA1 = 5.5, .tSLA = 3, .k = 0.2921, .fullCanAge = 3,
   .MaxIntcptn = 0.25, .LAImaxIntcptn = 5, .alphaCx = 0.0421212910146, .Y = 0.47, .MaxCond = 0.02, .LAIgcx = 3.33,
   .CoeffCond = 0.05, .BLcond = 0.2, .fracBB0 = 0.75, .fracBB1 = 0.15, .tBB = 2, .rhoMin = 0.353, .rhoMax = 0.353,
   .tRho = 1, .aH = 2.00573225578, .nHB = 0.6089126, .aV = 0.0000777796103041, .nVBH = 0.91389, .aK = 0.761152799244,
   .nKB = 0.5797, .aHL = 0.281912350348, .nHLB = 1.11143, .Qa = -90, .Qb = 0.8, .gDM_mol = 24, .molPAR_MJ = 2.3},
  /* Switzerland: Forrester et al. 2021 */
  {.name = "spruce", .latin_name = "Picea abies",
   .form = 2, .heightForm = 2, .pFS2 = 0.8297, .pFS20 = 0.148, .aWS = 0.133, .nWS = 2.305, .pRx = 0.7151,
   .pRn = 0.0824, .gammaF1 = 0.0008, .gammaF0 = 0.001, .tgammaF = 60, .Tmin = 2.4727, .Topt = 24.9494,
   .Tmax = 30.1378, .kF = 1, .fCalpha700 = 1.004, .fCg700 = 0.9584, .fN0 = 0.6, .fNn = 1, .MaxAge = 400, .nAge = 4,
   .rAge = 0.95, .wSx1000 = 376.0843, .thinPower = 1.874, .mF = 0.488, .mR = 0.436, .mS = 0.437, .SLA0 = 8.71,
   .SLA1 = 3.85, .tSLA = 25.1, .k = 0.6378, .fullCanAge = 3, .MaxIntcptn = 0.2237, .LAImaxIntcptn = 3,
   .alphaCx = 0.027, .Y = 0.47, .MaxCond = 0.0246, .LAIgcx = 3.33, .CoeffCond = 0.0896, .BLcond = 0.2, .rhoMin = 0.4,
   .rhoMax = 0.4, .tRho = 1, .aH = 37.73, .nHB = 17.85, .nHC = 0.00636, .aV = 0.000115, .nVB = 2.31, .nVH = 0.33,
   .aK = 0.63, .nKB = 0.64, .nKC = -0.069, .aHL = 35.18, .nHLB = 27.18, .nHLC = -0.005, .Qa = -90, .Qb = 0.8,
   .gDM_mol = 24, .molPAR_MJ = 2.3},
  /* Switzerland: Forrester et al. 2021 */
  {.name = "scots", .latin_name = "Pinus sylvestris",
   .form = 2, .heightForm = 2, .pFS2 = 0.1673, .pFS20 = 0.0457, .aWS = 0.126, .nWS = 2.268, .pRx = 0.3303,
   .pRn = 0.1619, .gammaF1 = 0.0004, .gammaF0 = 0.001, .tgammaF = 60, .gammaR = 0.0009, .Tmin = 0.1138,
   .Topt = 22.2742, .Tmax = 37.4242, .kF = 1, .fCalpha700 = 1.0246, .fCg700 = 0.8914, .fN0 = 0.6, .fNn = 1,
   .MaxAge = 600, .nAge = 4, .rAge = 0.95, .wSx1000 = 202.3125, .thinPower = 1.6025, .mF = 0.558, .mR = 0.48,
   .mS = 0.481, .SLA0 = 4.29, .SLA1 = 4.29, .tSLA = 1, .k = 0.3247, .fullCanAge = 3, .MaxIntcptn = 0.3669,
   .LAImaxIntcptn = 3, .alphaCx = 0.0257, .Y = 0.47, .MaxCond = 0.0178, .LAIgcx = 3.33, .CoeffCond = 0.0825,
   .BLcond = 0.2, .rhoMin = 0.44, .rhoMax = 0.44, .tRho = 1, .aH = 45.69, .nHB = 23.01, .aV = 0.000118, .nVB = 2.05,
   .nVH = 0.58, .aK = 0.65, .nKB = 0.83, .nKC = -0.267, .aHL = 11.77, .nHLB = 17.01, .Qa = -90, .Qb = 0.8,
   .gDM_mol = 24, .molPAR_MJ = 2.3},
  /* Switzerland: Forrester et al. 2021 */
  {.name = "fir", .latin_name = "Abies alba",
   .form = 2, .heightForm = 2, .pFS2 = 0.3745, .pFS20 = 0.1084, .aWS = 0.082, .nWS = 2.459, .pRx = 0.3714,
   .pRn = 0.0946, .gammaF1 = 0.0041, .gammaF0 = 0.001, .tgammaF = 60, .Tmin = 2.3251, .Topt = 22.178, .Tmax = 36.8918,
   .kF = 1, .fCalpha700 = 1.1877, .fCg700 = 0.7116, .fN0 = 0.6, .fNn = 1, .MaxAge = 550, .nAge = 4, .rAge = 0.95,
   .wSx1000 = 316.1296, .thinPower = 1.9833, .mF = 0.492, .mR = 0.446, .mS = 0.444, .SLA0 = 12.32, .SLA1 = 5.85,
   .tSLA = 18.1, .k = 0.6024, .fullCanAge = 3, .MaxIntcptn = 0.3381, .LAImaxIntcptn = 3, .alphaCx = 0.0289, .Y = 0.47,
   .MaxCond = 0.0137, .LAIgcx = 3.33, .CoeffCond = 0.0889, .BLcond = 0.2, .rhoMin = 0.37, .rhoMax = 0.37, .tRho = 1,
   .aH = 30.91, .nHB = 16.78, .nHC = 0.00925, .aV = 0.000128, .nVB = 1.92, .nVH = 0.75, .aK = 0.83, .nKB = 0.53,
   .aHL = 24.93, .nHLB = 25.09, .nHLC = -0.002, .Qa = -90, .Qb = 0.8, .gDM_mol = 24, .molPAR_MJ = 2.3},
  /* Switzerland: Forrester et al. 2021 */
  {.name = "douglas", .latin_name = "Pseudotsuga menziesii",
   .form = 2, .heightForm = 2, .pFS2 = 0.1936, .pFS20 = 0.19, .aWS = 0.082, .nWS = 2.523, .pRx = 0.2261,
   .pRn = 0.1009, .gammaF1 = 0.0139, .gammaF0 = 0.001, .tgammaF = 60, .gammaR = 0.0001, .Tmin = 2.0218,
   .Topt = 23.8252, .Tmax = 35.0977, .kF = 1, .fCalpha700 = 1.1786, .fCg700 = 0.6487, .fN0 = 0.6, .fNn = 1,
   .MaxAge = 600, .nAge = 4, .rAge = 0.95, .wSx1000 = 204.1674, .thinPower = 1.6539, .mF = 0.464, .mR = 0.391,
   .mS = 0.409, .SLA0 = 6.56, .SLA1 = 5, .tSLA = 44.7, .k = 0.6153, .fullCanAge = 3, .MaxIntcptn = 0.3504,
   .LAImaxIntcptn = 3, .alphaCx = 0.0653, .Y = 0.47, .MaxCond = 0.0233, .LAIgcx = 3.33, .CoeffCond = 0.0533,
   .BLcond = 0.2, .rhoMin = 0.44, .rhoMax = 0.44, .tRho = 1, .aH = 46.09, .nHB = 24.57, .nHC = 0.00576,
   .aV = 0.000139, .nVB = 2.04, .nVH = 0.54, .aK = 0.65, .nKB = 0.69, .nKC = -0.037, .aHL = 21.18, .nHLB = 24.73,
   .nHLC = 0.002, .Qa = -90, .Qb = 0.8, .gDM_mol = 24, .molPAR_MJ = 2.3},
  /* Switzerland: Forrester et al. 2021 */
  {.name = "beech", .latin_name = "Fagus sylvatica",
   .form = 2, .heightForm = 2, .pFS2 = 0.0404, .pFS20 = 0.0102, .aWS = 0.183, .nWS = 2.39, .pRx = 0.36, .pRn = 0.0737,
   .leafgrow = 5, .leaffall = 11, .Tmin = 5.6101, .Topt = 24.3224, .Tmax = 33.7392, .kF = 1, .fCalpha700 = 1.0109,
   .fCg700 = 0.9319, .fN0 = 0.6, .fNn = 1, .MaxAge = 400, .nAge = 4, .rAge = 0.95, .wSx1000 = 350.1602,
   .thinPower = 2.0169, .mF = 0.487, .mR = 0.416, .mS = 0.418, .SLA0 = 24.72, .SLA1 = 19.4, .tSLA = 35, .k = 0.626,
   .fullCanAge = 3, .MaxIntcptn = 0.2389, .LAImaxIntcptn = 3, .alphaCx = 0.0367, .Y = 0.47, .MaxCond = 0.0175,
   .LAIgcx = 3.33, .CoeffCond = 0.0511, .BLcond = 0.2, .rhoMin = 0.57, .rhoMax = 0.57, .tRho = 1, .aH = 30.42,
   .nHB = 11.65, .nHC = 0.00825, .aV = 0.000038, .nVB = 1.99, .nVH = 1.02, .aK = 0.43, .nKB = 0.73, .nKC = 0.122,
   .aHL = 23.32, .nHLB = 14.95, .Qa = -90, .Qb = 0.8, .gDM_mol = 24, .molPAR_MJ = 2.3},
};
// clang-format on

GYST_EXPORT_PARAMETERS(SPECIES_VALUES)

int load_species(const char *name, Species *species) {
  for (size_t i = 0; i < sizeof SPECIES / sizeof *SPECIES; i++) {
    if (!gyst_same(name, SPECIES[i].name) && !gyst_same(name, SPECIES[i].latin_name)) continue;
    *species = SPECIES[i];
#define OVERRIDE(name, usual) species->name = gyst_or(parameters.name, species->name);
    SPECIES_VALUES(OVERRIDE)
    return 1;
  }
  return 0;
}
