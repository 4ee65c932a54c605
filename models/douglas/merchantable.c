/* DFSIM's merchantable volumes. Each is a ratio to the whole stand, held within the volumes that contain it. A name
 * with 56 or 76 is for trees of at least 5.6 or 7.6 inches, and one that ends in 4 or 6 is to a top of that many
 * inches. */
#include "douglas.h"

Merchantable merchantable(const Stand *s) {
  const double D = s->qmd, H = s->height, B = s->basal_area, V = s->volume, RD = relative_density(B, D);
  const double O = planting_of(s), T = thinning_of(s);
  const double D2 = D * D, D3 = D2 * D, D4 = D3 * D, D5 = D4 * D, H3 = cube(H), H5 = H3 * H * H;

  const double d56 = 0.984357 - 0.583464 * O / D + 1.89968 * H / D3 - 12.3567 * H / D5 - 30.8412 * T / D3 +
                     662.059 * T / D5 - 0.0115069 * RD / D;
  const double b56 = 0.893313 + 1.47633 / D - 3055.41 / D5 + 0.00983207 * H / D - 2.03654 * H / D3 + 63.6836 * H / D5 +
                     37.5119 * O / D3 - 1412.33 * O / D5;
  const double v56 = 0.975949 + 0.255308 * O / D + 0.106148 * H / D2 - 2288.48 / D5 - 21.9646 * H / D4 +
                     121.832 * H / D5 + 2685.35 / (H * D3) - 81974.7 / (H * D5) - 435.843 * O / D5;
  const double cv4 = 0.961397 - 768.661 / D4 + 0.138938 * O / D + 0.0330124 * H / D2 + 42.8285 / D3 - 13.9873 * H / D4 +
                     99.8628 * H / D5 - 515.9 * O / D5 - 1.09081 * RD / D4 - 34.8689 * T / D4;
  double D56 = fmax(D, D * d56), B56 = fmin(B, B * b56), V56 = fmin(V, V * v56);
  if (D > 16 || D56 == D || B56 == B) D56 = D, B56 = B, V56 = V;
  const double cubic_feet = fmin(V * cv4, 0.96 * V56);

  const double d76 = 1.07445 - 0.609012 * O / D + 3.86485 * H / D3 - 124.037 * H / D5 - 2.48009 / D + 8786.25 / D5 -
                     20.0203 * T / D3 + 8368.65 / (H * D3) - 448096 / (H * D5) - 0.00821434 * RD / D;
  const double b76 = 1.36153 - 0.0237196 * H / D + 1.11498 * O / D - 79.8001 * O / D3 - 53.6643 / H + 23409.5 / H3 +
                     4116.87 / D5 + 639.163 / (H * D) - 41771.5 / (H * D3) + 556335 / (H * D5) - 687.478 * T / D5 -
                     0.428632 * RD / D3;
  const double v76 = 0.972557 + 0.37322 * O / D + 133.694 / (H * D) - 21229.9 / (H * D3) + 404110 / (H * D5) -
                     1912.74 * O / D5 - 0.249844 * RD / D3;
  const double cv476 = 1.23073 + 87.0257 / D3 - 36.3249 / H - 0.0204814 * H / D + 501.03 / (H * D) -
                       38884.7 / (H * D3) + 595741 / (H * D5) - 1060.09 * O / D5 - 11.7193 * T / D3 -
                       0.00805095 * RD / D + 22461400 / H5;
  const double D76 = fmax(D56, D * d76), B76 = fmin(B56, B * b76);
  double V76 = fmin(V56, V * v76), M76 = fmin(fmin(V * cv476, 0.96 * V76), cubic_feet);
  if (D > 18 || D76 == D56 || B76 == B56) V76 = V56, M76 = cubic_feet;

  const double cv6 = 0.984543 + 6.55643 * H / D5 - 19687.8 / (H * D3) + 393312 / (H * D5) - 28.83 * O / D3 -
                     13.588 * T / D3 - 0.00890657 * RD / D + 16376.3 / H3;
  const double int6 = 8.04286 - 1329.66 / D3 - 192.389 / H + 20839 / D5 + 106.122 * H / D5 - 139.485 * O / D3 -
                      66.0059 * T / D3 - 0.0556108 * RD / D + 98099100 / H5;
  const double scrib6 = 8.34551 - 15.541 / D - 232.834 / H - 5.55669 * H / D3 + 166.021 * H / D5 - 103.673 * O / D3 -
                        53.4672 * T / D3 - 0.0471846 * RD / D + 118540000 / H5;
  const double C6 = fmin(fmin(V * cv6, 0.96 * V76), 0.99 * M76), I6 = fmin(V * int6, 7.05 * C6);
  const double scribner = fmin(V * scrib6, 0.99 * I6);

  return (Merchantable){fmax(0, cubic_feet), D < 7 ? GYST_BLANK : fmax(0, scribner)};
}
