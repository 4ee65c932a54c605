// Check values from the Forest Vegetation Simulator FS2025.1, Southern variant, run on invented plots with random
// error, tripling, calibration and regeneration off.

/** Records are "species dbh height crownRatio trees", with 0 for a missing height or crown. A sixth figure is `growth`. */
export function records(text, growth) {
  return text.split(";").map((record) => {
    const [species, ...figures] = record.trim().split(" ");
    const [dbh, height, crownRatio, trees, measured] = figures.map(Number);
    return { species, dbh, height, crownRatio, trees, ...(measured && { [growth]: measured }) };
  });
}

const PLANTATION = records(`
  LP 4.11 38.9 28 18; LP 4.81 39.3 30 18; LP 5.17 40.8 35 18; LP 5.44 44.6 32 18; LP 5.69 41.9 38 18;
  LP 5.96 44 34 18; LP 6.06 45.9 36 18; LP 6.28 43.7 41 18; LP 6.44 44.2 42 18; LP 6.56 45.3 42 18;
  LP 6.74 47.8 37 18; LP 6.82 46.4 44 18; LP 6.96 46 39 18; LP 7.18 48.4 42 18; LP 7.28 47.3 39 18;
  LP 7.43 47.2 46 18; LP 7.56 51.5 47 18; LP 7.72 50.7 48 18; LP 7.9 51.8 42 18; LP 8.1 49.3 46 18;
  LP 8.23 52.2 43 18; LP 8.55 53.8 47 18; LP 8.83 55.1 53 18; LP 9.14 53.5 50 18; LP 9.84 54.1 53 18`);

const MIXED = records(`
  LP 6.93 56.1 25 6; LP 8.39 62.9 28 6; LP 9.34 62.6 30 6; LP 9.99 65.4 38 6; LP 10.69 71.9 39 6;
  LP 11.28 70.7 40 6; LP 12 73.1 40 6; LP 12.67 76 40 6; LP 13.62 74.8 46 6; LP 15.11 82.6 45 6;
  SP 6.22 51.6 27 5; SP 7.7 57.4 28 5; SP 8.57 59.9 31 5; SP 9.4 61.1 34 5; SP 10.38 66.9 35 5;
  SP 11.76 72.8 43 5; WO 3.87 42.3 34 6.25; WO 5.81 50 36 6.25; WO 7 53.3 42 6.25; WO 8.05 54.8 43 6.25;
  WO 8.99 57.5 47 6.25; WO 9.97 62.4 45 6.25; WO 11.21 68.8 47 6.25; WO 13.12 72.2 52 6.25; SU 2.92 36.9 26 10;
  SU 4.2 44 31 10; SU 5.03 44.8 33 10; SU 5.71 47.3 41 10; SU 6.3 52.2 36 10; SU 7.01 54.4 42 10;
  SU 7.79 55 42 10; SU 9.12 62.2 53 10; YP 7.56 64.5 36 5; YP 10.06 74.9 42 5; YP 11.94 75.6 46 5;
  YP 14.4 86.6 51 5; RM 1.22 19.2 40 16.67; RM 2.08 24.6 40 16.67; RM 2.74 26.6 50 16.67; RM 3.27 29.3 45 16.67;
  RM 3.85 30.2 48 16.67; RM 4.76 33.9 60 16.67`);

const UNMEASURED = records(`
  LL 4.2 0 0 9.17; LL 5.64 0 0 9.17; LL 6.51 0 0 9.17; LL 7.17 0 0 9.17; LL 7.65 0 0 9.17;
  LL 8.24 0 0 9.17; LL 8.74 0 0 9.17; LL 9.29 0 0 9.17; LL 9.91 0 0 9.17; LL 10.48 0 0 9.17;
  LL 11.37 0 0 9.17; LL 12.78 0 0 9.17; SA 3.86 0 0 9; SA 5.22 0 0 9; SA 6 0 0 9;
  SA 6.66 0 0 9; SA 7.26 0 0 9; SA 7.78 0 0 9; SA 8.32 0 0 9; SA 8.95 0 0 9;
  SA 9.74 0 0 9; SA 11.11 0 0 9; SU 0.93 0 0 10; SU 1.71 0 0 10; SU 2.29 0 0 10;
  SU 3.01 0 0 10`);

const SAPLINGS = records(`
  WO 1.98 0 0 166.67; WO 2.51 0 0 166.67; WO 2.89 0 0 166.67; WO 3.27 0 0 166.67; WO 3.86 0 0 166.67;
  LL 1.09 0 0 166.67; LL 1.38 0 0 166.67; LL 1.59 0 0 166.67; LL 1.86 0 0 166.67; LL 2.15 0 0 166.67;
  YP 2.27 0 0 208.33; YP 2.92 0 0 208.33; YP 3.43 0 0 208.33; YP 4.14 0 0 208.33`);

const SEEDLINGS = records(`
  RM 0.27 2.6 38 833.33; RM 0.33 3 45 833.33; RM 0.43 1.2 52 833.33`);

const OLD_SWEETGUM = records(`
  SU 20.22 87.9 18 11.44; SU 25.7 105.7 21 11.44; SU 29.31 103.7 25 11.44; SU 32.61 114.3 31 11.44; SU 36.18 121.3 30 11.44;
  SU 41.69 127.4 32 11.44`);

/** `after` has trees, basal area, QMD and top height, by years grown. */
export const PLOTS = {
  plantation: {
    records: PLANTATION,
    site: { siteSpecies: "LP", siteIndex: 85, ecounit: "231AA", planted: 1, slope: 5, aspect: 0, step: 5 },
    after: { 10: [385.242, 171.392, 9.0316, 68.094], 50: [187.725, 222.528, 14.7424, 91.504] },
  },
  annual: {
    records: PLANTATION,
    site: { siteSpecies: "LP", siteIndex: 85, ecounit: "231AA", planted: 1, slope: 5, aspect: 0, step: 1 },
    after: { 2: [437.508, 135.531, 7.5364, 56.985], 25: [329.153, 223.456, 11.1566, 80.049] },
  },
  thinned: {
    records: PLANTATION,
    site: { siteSpecies: "LP", siteIndex: 85, ecounit: "231AA", planted: 1, slope: 5, aspect: 0, step: 5 },
    thinning: { year: 5, to: 80 },
    after: { 10: [157.888, 99.936, 10.7727, 68.094], 50: [123.894, 205.1, 17.4219, 91.502] },
  },
  mixed: {
    records: MIXED,
    site: { siteSpecies: "LP", siteIndex: 85, ecounit: "231BA", planted: 0, slope: 10, aspect: 135, step: 5 },
    after: { 10: [319.61, 151.137, 9.3113, 83.59], 50: [177.602, 208.713, 14.6787, 94.914] },
  },
  unmeasured: {
    records: UNMEASURED,
    site: { siteSpecies: "SA", siteIndex: 75, ecounit: "232BA", planted: 0, slope: 0, aspect: 0, step: 5 },
    after: { 10: [235.382, 106.624, 9.1133, 77.671], 50: [153.182, 163.925, 14.0073, 102.212] },
  },
  saplings: {
    records: SAPLINGS,
    site: { siteSpecies: "SA", siteIndex: 69, ecounit: "223DI", planted: 1, slope: 29, aspect: 317, step: 10 },
    after: { 20: [790.123, 162.044, 6.13206, 69.1949], 100: [73.3932, 220.617, 23.4762, 90.6728] },
  },
  seedlings: {
    records: SEEDLINGS,
    site: { siteSpecies: "LP", siteIndex: 42, ecounit: "231EO", planted: 1, slope: 12, aspect: 198, step: 1 },
    after: { 2: [2471.67, 2.51313, 0.431766, 4.92942], 10: [2361.22, 17.6377, 1.17028, 12.5378] },
  },
  oldSweetgum: {
    records: OLD_SWEETGUM,
    site: { siteSpecies: "YP", siteIndex: 47, ecounit: "231ID", planted: 0, slope: 13, aspect: 321, step: 5 },
    after: { 10: [31.6044, 233.915, 36.8376, 119.352], 50: [21.6079, 194.254, 40.599, 122.914] },
  },
};
