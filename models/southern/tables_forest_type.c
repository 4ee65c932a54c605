/* The national inventory's rules for forest type. They start at FIRST_RULES, near the end.
 * From the Forest Vegetation Simulator FS2025.1, Southern variant (USDA Forest Service, public domain). */
#include <stddef.h>

#include "tables.h"

#define OF(...) (const unsigned char[]){__VA_ARGS__, SPECIES_COUNT}
#define TYPE(code) code, NULL
#define THEN(rules) 0, rules

// clang-format off
static const Rule PINE_HEMLOCK_2[] = {
  {SHARE, 0.05, TYPE(104), OF(HM), NULL},
  {ELSE,  0,    TYPE(103), NULL, NULL},
};

static const Rule PINE_HEMLOCK[] = {
  {SHARE, 0.05, THEN(PINE_HEMLOCK_2), OF(WP), NULL},
  {ELSE,  0,    TYPE(105),            NULL, NULL},
};

static const Rule WHITE_PINE[] = {
  {SHARE, 0.5,  TYPE(103),          OF(WP), NULL},
  {SHARE, 0.5,  TYPE(105),          OF(HM), NULL},
  {SHARE, 0.5,  THEN(PINE_HEMLOCK), OF(WP, HM), NULL},
  {MOST,  0,    TYPE(103),          OF(WP), NULL},
  {MOST,  0,    TYPE(105),          OF(HM), NULL},
  {ELSE,  0,    TYPE(996),          NULL, NULL},
};

static const Rule LONGLEAF_SLASH[] = {
  {MOST,  0,    TYPE(141), OF(LL), NULL},
  {MOST,  0,    TYPE(142), OF(SA), NULL},
  {ELSE,  0,    TYPE(996), NULL, NULL},
};

static const Rule YELLOW_PINE[] = {
  {MOST,  0,    TYPE(161), OF(LP), NULL},
  {MOST,  0,    TYPE(162), OF(SP), NULL},
  {MOST,  0,    TYPE(163), OF(VP), NULL},
  {MOST,  0,    TYPE(164), OF(PU), NULL},
  {MOST,  0,    TYPE(165), OF(TM), NULL},
  {MOST,  0,    TYPE(166), OF(PD), NULL},
  {MOST,  0,    TYPE(167), OF(PP), NULL},
  {MOST,  0,    TYPE(168), OF(SR), NULL},
  {ELSE,  0,    TYPE(996), NULL, NULL},
};

static const Rule PINE[] = {
  {MOST,  0,    THEN(WHITE_PINE),     OF(WP, HM), NULL},
  {MOST,  0,    THEN(LONGLEAF_SLASH), OF(LL, SA), NULL},
  {MOST,  0,    THEN(YELLOW_PINE),    OF(PU, SP, SR, TM, PP, PD, LP, VP), NULL},
  {ELSE,  0,    TYPE(996),            NULL, NULL},
};

static const Rule SPRUCE_FIR[] = {
  {MOST,  0,    TYPE(121), OF(FR), NULL},
  {MOST,  0,    TYPE(122), OF(PI), NULL},
  {ELSE,  0,    TYPE(996), NULL, NULL},
};

static const Rule SOFTWOOD[] = {
  {MOST,  0,    THEN(PINE),       OF(PU, SP, SA, SR, LL, TM, PP, PD, WP, LP, VP, HM), NULL},
  {MOST,  0,    THEN(SPRUCE_FIR), OF(FR, PI), NULL},
  {MOST,  0,    TYPE(181),        OF(JU), NULL},
  {MOST,  0,    TYPE(996),        OF(OS), NULL},
  {ELSE,  0,    TYPE(996),        NULL, NULL},
};

static const Rule OAK_PINE[] = {
  {MOST,  0,    TYPE(402), OF(JU), NULL},
  {MOST,  0,    TYPE(404), OF(SP), NULL},
  {MOST,  0,    TYPE(401), OF(WP), NULL},
  {MOST,  0,    TYPE(403), OF(LL), NULL},
  {MOST,  0,    TYPE(405), OF(VP), NULL},
  {MOST,  0,    TYPE(406), OF(LP), NULL},
  {MOST,  0,    TYPE(407), OF(SA), NULL},
  {MOST,  0,    TYPE(409), OF(PU), NULL},
  {MOST,  0,    TYPE(409), OF(TM), NULL},
  {MOST,  0,    TYPE(409), OF(PP), NULL},
  {MOST,  0,    TYPE(409), OF(PD), NULL},
  {MOST,  0,    TYPE(409), OF(SR), NULL},
  {ELSE,  0,    TYPE(997), NULL, NULL},
};

static const Rule MAPLE_BEECH[] = {
  {SHARE, 0.5,  TYPE(802), OF(BC), NULL},
  {SHARE, 0.5,  TYPE(809), OF(RM), NULL},
  {MOST,  0,    TYPE(803), OF(WA, YP, BC), NULL},
  {MOST,  0,    TYPE(805), OF(SM, BD), NULL},
  {MOST,  0,    TYPE(807), OF(GA, BK, AE, RL), NULL},
  {MOST,  0,    TYPE(801), OF(HM, RM, SM, BB, SB, AB, GA, BN, WN, AE, RL), NULL},
  {ELSE,  0,    TYPE(997), NULL, NULL},
};

static const Rule ELM_ASH[] = {
  {SHARE, 0.5,  TYPE(703), OF(CW), NULL},
  {SHARE, 0.5,  TYPE(704), OF(WI), NULL},
  {SHARE, 0.5,  TYPE(708), OF(RM), NULL},
  {MOST,  0,    TYPE(702), OF(WN, SY, WI), NULL},
  {MOST,  0,    TYPE(705), OF(SU, SY, AE, RL), NULL},
  {MOST,  0,    TYPE(701), OF(BA), OF(RM, SV, WA, CW, AE, RL)},
  {MOST,  0,    TYPE(706), OF(BE, HB, GA, WE, AE, RL), NULL},
  {MOST,  0,    TYPE(707), OF(SV, AE, RL), NULL},
  {MOST,  0,    TYPE(709), OF(CW, WI), NULL},
  {ELSE,  0,    TYPE(997), NULL, NULL},
};

static const Rule MIXED_UPLAND[] = {
  {OVER,  0,    TYPE(520), OF(HL, HY, WN, BG, SK, LK, WK, LO, BK, AE, RL), NULL},
  {ELSE,  0,    TYPE(997), NULL, NULL},
};

static const Rule OAK_HICKORY[] = {
  {SHARE, 0.5,  TYPE(504),          OF(WO), NULL},
  {SHARE, 0.5,  TYPE(502),          OF(CO), OF(SK)},
  {SHARE, 0.5,  TYPE(505),          OF(RO), NULL},
  {SHARE, 0.5,  TYPE(510),          OF(SO), NULL},
  {SHARE, 0.5,  TYPE(511),          OF(YP), NULL},
  {SHARE, 0.5,  TYPE(512),          OF(WN), NULL},
  {SHARE, 0.5,  TYPE(513),          OF(BK), NULL},
  {SHARE, 0.5,  TYPE(519),          OF(RM), NULL},
  {WEAK,  0.25, THEN(MIXED_UPLAND), NULL, NULL},
  {MOST,  0,    TYPE(501),          OF(BJ, PO), OF(SK)},
  {MOST,  0,    TYPE(515),          OF(SO, CO, BO), NULL},
  {MOST,  0,    TYPE(503),          OF(HI, WO, CK, RO, BO, AE, RL), NULL},
  {MOST,  0,    TYPE(506),          OF(YP, WO, RO), NULL},
  {MOST,  0,    TYPE(514),          OF(TO, BJ, LO), NULL},
  {MOST,  0,    TYPE(508),          OF(SU, YP), NULL},
  {MOST,  0,    TYPE(507),          OF(PS, SS), NULL},
  {MOST,  0,    TYPE(520),          OF(HL, HY, WN, BG, SK, LK, WK, LO, BK, AE, RL), NULL},
  {ELSE,  0,    TYPE(997),          NULL, NULL},
};

static const Rule OAK_GUM[] = {
  {MOST,  0,    TYPE(608), OF(RM, LB, MV, BG, TS, RA), NULL},
  {MOST,  0,    TYPE(601), OF(CB, SN, QS), NULL},
  {MOST,  0,    TYPE(602), OF(SU, LK, WK, LO), NULL},
  {MOST,  0,    TYPE(607), OF(BY, PC, WT), NULL},
  {MOST,  0,    TYPE(605), OF(OV), NULL},
  {ELSE,  0,    TYPE(997), NULL, NULL},
};

static const Rule BOTTOMLAND[] = {
  {MOST,  0,    THEN(MAPLE_BEECH), OF(HM, SM, BB, SB, BN, YP, BK, BD), NULL},
  {MOST,  0,    THEN(ELM_ASH),     OF(BE, SV, HB, BA, SY, CW, WI, WE, AE, RL), OF(RM, WA, GA, WN, SU)},
  {MOST,  0,    THEN(OAK_HICKORY), OF(HI, PS, HL, WN, YP, WO, SO, SK, TO, BJ, CK, CO, RO, PO, BO, BK, SS), NULL},
  {MOST,  0,    THEN(OAK_GUM),     OF(BY, PC, LB, MV, WT, TS, RA, CB, LK, OV, SN, WK, QS, LO), OF(RM, AB, WA, GA, HY,
                                      SU, BG, AE, RL)},
  {MOST,  0,    TYPE(901),         OF(BT), NULL},
  {MOST,  0,    TYPE(997),         OF(OH), NULL},
  {MOST,  0,    TYPE(998),         OF(OT), NULL},
  {ELSE,  0,    TYPE(997),         NULL, NULL},
};

static const Rule LOWLAND_MAPLE[] = {
  {MOST,  0,    THEN(MAPLE_BEECH), OF(HM, RM, SM, BB, SB, AB, WA, GA, BN, YP, BC, BK, BD), NULL},
  {MOST,  0,    THEN(ELM_ASH),     OF(BE, SV, HB, BA, SY, CW, WI, WE, AE, RL), NULL},
  {MOST,  0,    THEN(OAK_HICKORY), OF(HI, PS, HL, WN, YP, WO, SO, SK, TO, BJ, CK, CO, RO, PO, BO, BK, SS), NULL},
  {MOST,  0,    THEN(OAK_GUM),     OF(BY, PC, LB, MV, WT, TS, RA, CB, LK, OV, SN, WK, QS, LO), NULL},
  {MOST,  0,    TYPE(901),         OF(BT), NULL},
  {MOST,  0,    TYPE(997),         OF(OH), NULL},
  {MOST,  0,    TYPE(998),         OF(OT), NULL},
  {ELSE,  0,    TYPE(997),         NULL, NULL},
};

static const Rule LOWLAND_OAK[] = {
  {MOST,  0,    THEN(MAPLE_BEECH), OF(HM, SM, BB, SB, BN, YP, BK, BD), NULL},
  {MOST,  0,    THEN(ELM_ASH),     OF(BE, SV, HB, BA, SY, CW, WI, WE, AE, RL), NULL},
  {MOST,  0,    THEN(OAK_HICKORY), OF(RM, HI, PS, AB, WA, GA, HL, WN, YP, BC, WO, SO, SK, TO, BJ, CK, CO, RO, PO, BO,
                                      BK, SS), NULL},
  {MOST,  0,    THEN(OAK_GUM),     OF(BY, PC, LB, MV, WT, TS, RA, CB, LK, OV, SN, WK, QS, LO), NULL},
  {MOST,  0,    TYPE(901),         OF(BT), NULL},
  {MOST,  0,    TYPE(997),         OF(OH), NULL},
  {MOST,  0,    TYPE(998),         OF(OT), NULL},
  {ELSE,  0,    TYPE(997),         NULL, NULL},
};

static const Rule LOWLAND[] = {
  {OVER,  0.01, THEN(BOTTOMLAND),    OF(BE, SV, HB, BA, SY, CW, WI, WE, AE, RL), NULL},
  {OVER,  0.01, THEN(BOTTOMLAND),    OF(BY, PC, LB, MV, WT, TS, RA, CB, LK, OV, SN, WK, QS, LO), NULL},
  {MOST,  0,    THEN(LOWLAND_MAPLE), OF(HM, SM, BB, SB, BN, YP, BK, BD), NULL},
  {MOST,  0,    THEN(LOWLAND_OAK),   OF(HI, PS, HL, WN, YP, WO, SO, SK, TO, BJ, CK, CO, RO, PO, BO, BK, SS), NULL},
  {ELSE,  0,    THEN(LOWLAND_MAPLE), NULL, NULL},
};

static const Rule UPLAND[] = {
  {MOST,  0,    THEN(MAPLE_BEECH), OF(HM, SM, BB, SB, BN, YP, BK, BD), NULL},
  {MOST,  0,    THEN(ELM_ASH),     OF(BE, SV, HB, BA, SY, CW, WI), NULL},
  {MOST,  0,    THEN(OAK_HICKORY), OF(RM, HI, PS, AB, WA, GA, HL, HY, WN, SU, YP, BG, BC, WO, SO, SK, TO, LK, BJ, CK,
                                      WK, CO, RO, PO, BO, LO, BK, SS, WE, AE, RL), NULL},
  {MOST,  0,    THEN(OAK_GUM),     OF(BY, PC, LB, MV, WT, TS, RA, CB, OV, SN, QS), NULL},
  {MOST,  0,    TYPE(901),         OF(BT), NULL},
  {MOST,  0,    TYPE(997),         OF(OH), NULL},
  {MOST,  0,    TYPE(998),         OF(OT), NULL},
  {ELSE,  0,    TYPE(997),         NULL, NULL},
};

const Rule FIRST_RULES[] = {
  {SHARE, 0.5,  THEN(SOFTWOOD), OF(FR, JU, PI, PU, SP, SA, SR, LL, TM, PP, PD, WP, LP, VP, HM, OS), NULL},
  {SHARE, 0.25, THEN(OAK_PINE), OF(JU, PU, SP, SA, SR, LL, TM, PP, PD, WP, LP, VP), NULL},
  {MOST,  0,    THEN(LOWLAND),  OF(BE, RM, SV, HB, WA, BA, GA, WN, SU, SY, CW, WI, WE, AE, RL), NULL},
  {MOST,  0,    THEN(LOWLAND),  OF(BY, PC, RM, AB, WA, GA, LB, HY, SU, MV, WT, BG, TS, RA, CB, LK, OV, SN, WK, QS, LO,
                                   AE, RL), NULL},
  {MOST,  0,    THEN(UPLAND),   OF(HM, RM, SM, BB, SB, AB, WA, GA, BN, WN, YP, BC, RO, BK, BD, AE, RL), NULL},
  {MOST,  0,    THEN(UPLAND),   OF(RM, HI, PS, AB, WA, GA, HL, HY, WN, SU, YP, BG, BC, WO, SO, SK, TO, LK, BJ, CK, WK,
                                   CO, RO, PO, BO, LO, BK, SS, WE, AE, RL), NULL},
  {ELSE,  0,    THEN(LOWLAND),  NULL, NULL},
};

int group_of_forest_type(int code) {
  switch (code) {
    case 168: case 508: case 601: case 602: case 605: case 606: case 607: case 608: case 702: case 703: case 704:
    case 705: case 706: case 708:
      return LOHD;
    case 701: case 801: case 805:
      return NOHD;
    case 165: case 403: case 404: case 405: case 406: case 407: case 409:
      return OKPN;
    case 104: case 105: case 121: case 124:
      return SFHP;
    case 103: case 167: case 181: case 401: case 402: case 506: case 507: case 511: case 512: case 513: case 519:
    case 520: case 802: case 803: case 807: case 809:
      return UPHD;
    case 501: case 502: case 503: case 504: case 505: case 510: case 514: case 515:
      return UPOK;
    case 141: case 142: case 161: case 162: case 163: case 164: case 166:
      return YLPN;
  }
  return NO_TYPE;
}
// clang-format on
