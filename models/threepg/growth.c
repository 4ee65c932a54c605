/* A year of 3-PG, month by month: modifiers, light, water, production and deaths. The equations are those of r3PG. */
#include "threepg.h"

static const double DAYS[12] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
static const double MIDDLE_DAY[12] = {15, 46, 74, 105, 135, 166, 196, 227, 258, 288, 319, 349};

/* A month's weather, and the stand at the start of it. */
typedef struct {
  Weather weather;
  double latitude, days, J;
  double T, vpd; /* the mean temperature; the vapour pressure deficit, mbar */
  double t;      /* the age */
  Structure stand;
  double L;   /* the leaf area index, which is 0 in a leafless month */
  double phi; /* the physiological modifier */
  double F;   /* the share of light that is absorbed */
} Month;

/* Weather and modifiers */

static double vapour_pressure(double x) { return 6.1078 * exp(17.269 * x / (237.3 + x)); }

static double seconds_of_daylight(const Month *m) {
  const double s = 0.4 * sin(0.0172 * (m->J - 80));
  return 86400 * acos(-s * tan(m->latitude * PI / 180) / sqrt(1 - s * s)) / PI;
}

static double temperature_modifier(const Species *p, double x) {
  if (x <= p->Tmin || x >= p->Tmax) return 0;
  return (x - p->Tmin) / (p->Topt - p->Tmin) *
         pow((p->Tmax - x) / (p->Tmax - p->Topt), (p->Tmax - p->Topt) / (p->Topt - p->Tmin));
}

static double physiological_modifier(const Species *p, const Stand *s, const Month *m) {
  const double fAge = 1 / (1 + pow(m->t / (p->MaxAge * p->rAge), p->nAge));
  const double fVpd = exp(-p->CoeffCond * m->vpd);
  const double fSoil = 1 / (1 + pow((1 - s->soil_water / s->soil_capacity) / (0.8 - 0.1 * s->soil), 11 - 2 * s->soil));
  return fAge * (p->form == 1 ? fmin(fVpd, fSoil) : fVpd * fSoil);
}

/* Light */

static double absorbed_by_canopy(const Species *p, const Month *m) {
  const double cover = m->t < p->fullCanAge ? (m->t + 0.01) / p->fullCanAge : 1;
  return cover * (1 - exp(-p->k * m->L / cover));
}

static double crown_length(const Species *p, const Structure *now) {
  const double D = now->D, C = now->C;
  const double length = p->heightForm == 1 ? p->aHL * pow(D, p->nHLB) * pow(C, p->nHLC)
                                           : 1.3 + p->aHL * exp(-p->nHLB / D) + p->nHLC * C * D;
  return fmax(0, fmin(now->H, length));
}

/* The true noon angle subtracts the declination. r3PG adds it, and the species' values go with that. */
static double zenith_angle(const Month *m) {
  const double y = 2 * PI * (m->J - 1) / 365;
  const double declination = 0.006918 - 0.399912 * cos(y) + 0.070257 * sin(y) - 0.006758 * cos(2 * y) +
                             0.000907 * sin(2 * y) - 0.002697 * cos(3 * y) + 0.00148 * sin(3 * y);
  return fabs(m->latitude + declination * 180 / PI);
}

static double absorbed_by_crowns(const Species *p, double N, const Month *m) {
  const double K = p->aK * pow(m->stand.D, p->nKB) * pow(m->stand.C, p->nKC);
  const double r = K / 2, CL = crown_length(p, &m->stand), power = 1.6075;
  const double area = PI * r * r + 2 * PI * pow((pow(r, 2 * power) + 2 * pow(r * CL, power)) / 3, 1 / power);
  const double kls = fmin(1, 10000 * p->k * m->L / (N * area));
  const double fill = PI * K * K * N / 60000;
  const double z = zenith_angle(m);
  const double lambda =
      0.8285 + (0.4235704 - 0.781928 * kls) * pow(0.1, fill) + (z > 30 ? 0.00097 * pow(1.08259, z) : 0);
  return lambda * (1 - exp(-p->k * m->L));
}

/* Water */

/* The Penman-Monteith equation, in mm for each second of daylight. */
static double penman_monteith(double gs, double gb, double R, double vpd) {
  return gs * (2.2 * R + 1.2 * 2460000 * 0.000622 * vpd * gb) / ((3.2 * gs + gb) * 2460000);
}

static double evaporation(const Species *p, const Stand *s, const Month *m) {
  const double g = p->fCg700 / (2 * p->fCg700 - 1), fCg = g / (1 + (g - 1) * s->co2 / 350);
  const double gc = p->MaxCond * fmin(1, m->L / p->LAIgcx) * m->phi * fCg;
  const double h = seconds_of_daylight(m), Rn = p->Qa + p->Qb * m->weather.sun * 1e6 / h;
  if (p->form == 1) return fmax(0, m->days * h * penman_monteith(gc, p->BLcond, Rn, m->vpd));

  const double daytime_gc = gc * temperature_modifier(p, (m->T + m->weather.tmax) / 2);
  const double from_canopy = penman_monteith(daytime_gc, p->BLcond, m->F * Rn, m->vpd);
  const double from_soil = penman_monteith(0.0025 * s->soil_water / s->soil_capacity, m->L > 0 ? 1 / (5 * m->L) : 1,
                                           (1 - m->F) * Rn, m->vpd * exp(-m->L * LN2 / 5));
  return m->days * h * (from_canopy + from_soil);
}

/* Returns the share of the demand for water that the soil and the rain could meet. */
static double use_water(const Species *p, Stand *s, const Month *m) {
  const double rain = m->weather.rain;
  const double intercepted = rain * p->MaxIntcptn * (p->LAImaxIntcptn > 0 ? fmin(1, m->L / p->LAImaxIntcptn) : 1);
  const double demand = evaporation(p, s, m) + intercepted, supply = s->soil_water + rain;
  const double ET = fmin(supply, demand);
  s->soil_water = fmin(s->soil_capacity, supply - ET);
  s->evapotranspiration += ET;
  return demand == 0 ? 1 : ET / demand;
}

/* Production */

static double gross_production(const Species *p, const Stand *s, const Month *m) {
  const double fFrost = 1 - p->kF * fmin(m->weather.frost, m->days) / m->days;
  const double fNutr = p->fNn == 0 ? 1 : 1 - (1 - p->fN0) * pow(1 - s->fertility, p->fNn);
  const double a = p->fCalpha700 / (2 - p->fCalpha700), fCa = a * s->co2 / (350 * (a - 1) + s->co2);
  const double efficiency = p->alphaCx * fNutr * temperature_modifier(p, m->T) * fFrost * fCa * m->phi;
  return efficiency * p->gDM_mol * p->molPAR_MJ * m->weather.sun * m->days * m->F / 100;
}

static double litterfall_rate(const Species *p, double t) {
  if (p->gammaF1 * p->tgammaF == 0) return p->gammaF1;
  const double youth = exp(-12 * t * log(1 + p->gammaF1 / p->gammaF0) / p->tgammaF);
  return p->gammaF1 * p->gammaF0 / (p->gammaF0 + (p->gammaF1 - p->gammaF0) * youth);
}

static void allocate(const Species *p, Stand *s, const Month *m, double P) {
  const double etaR = p->pRx * p->pRn / (p->pRn + (p->pRx - p->pRn) * m->phi * (p->m0 + (1 - p->m0) * s->fertility));
  const double pFS = p->pFS2 * pow(m->stand.D / 2, log10(p->pFS20 / p->pFS2));
  const double etaS = (1 - etaR) / (1 + pFS), etaF = 1 - etaR - etaS;
  s->foliage_mass += etaF * P - litterfall_rate(p, m->t) * s->foliage_mass;
  s->root_mass += etaR * P - p->gammaR * s->root_mass;
  s->stem_mass += etaS * P;
}

/* Deaths */

static void kill_trees(const Species *p, Stand *s, double deaths) {
  s->foliage_mass *= 1 - p->mF * deaths / s->trees;
  s->root_mass *= 1 - p->mR * deaths / s->trees;
  s->stem_mass *= 1 - p->mS * deaths / s->trees;
  s->trees -= deaths;
}

/* Newton's method finds the number of trees, in thousands, that puts the stand back on the self-thinning line. */
static double survivors_of_self_thinning(const Species *p, double WS, double N) {
  const double x1 = 1000 * p->mS * WS / N;
  double n = N / 1000;
  for (int round = 0; round < 5 && n > 0; round++) {
    const double x2 = p->wSx1000 * pow(n, 1 - p->thinPower);
    const double dn = -(x2 - x1 * n - (1 - p->mS) * WS) / ((1 - p->thinPower) * x2 / n - x1);
    n += dn;
    if (fabs(dn) <= 0.001) break;
  }
  return 1000 * n;
}

static int thin_naturally(const Species *p, Stand *s) {
  kill_trees(p, s, s->trees * gyst_or(s->mortality, 0) / 1200);
  if (self_thinning_ratio(p, s) > 1) kill_trees(p, s, s->trees - survivors_of_self_thinning(p, s->stem_mass, s->trees));
  return s->trees >= FEWEST_TREES && s->stem_mass > 0 ? OK : STAND_DIED;
}

/* The year */

static int is_leafless(const Species *p, int number) {
  return p->leafgrow > 0 && (number < p->leafgrow || number >= p->leaffall);
}

/* Months are numbered from 1, starting with January in the north and July in the south. */
static Month begin_month(const Species *p, const Climate *climate, const Stand *s, int number) {
  const int calendar = (number - 1 + (climate->latitude < 0 ? 6 : 0)) % 12;
  Month m;
  m.weather = climate->months[calendar];
  m.latitude = climate->latitude;
  m.days = DAYS[calendar];
  m.J = MIDDLE_DAY[calendar];
  m.T = (m.weather.tmin + m.weather.tmax) / 2;
  m.vpd = (vapour_pressure(m.weather.tmax) - vapour_pressure(m.weather.tmin)) / 2;
  m.t = s->age + (number - 1) / 12.0;
  m.stand = structure_of(p, s, m.t);
  m.L = is_leafless(p, number) ? 0 : m.stand.lai;
  m.phi = physiological_modifier(p, s, &m);
  m.F = m.L == 0 ? 0 : p->form == 1 ? absorbed_by_canopy(p, &m) : absorbed_by_crowns(p, s->trees, &m);
  return m;
}

int grow_a_year(const Species *p, const Climate *climate, Stand *s) {
  /* A deciduous stand pays for its new leaves before it grows. */
  double debt = 0;
  s->soil_water = gyst_or(s->soil_water, s->soil_capacity);
  s->gpp = s->evapotranspiration = 0;
  for (int number = 1; number <= 12; number++) {
    const Month m = begin_month(p, climate, s, number);
    const double scale = use_water(p, s, &m);
    if (is_leafless(p, number)) continue;

    const double GPP = scale * gross_production(p, s, &m), NPP = p->Y * GPP;
    if (number == p->leafgrow) debt = s->foliage_mass;
    const double pay = fmin(NPP, debt);
    debt -= pay;
    s->gpp += GPP;
    allocate(p, s, &m, NPP - pay);
    GYST_TRY(thin_naturally(p, s));
  }
  s->npp = p->Y * s->gpp;
  s->age += 1;
  return OK;
}
