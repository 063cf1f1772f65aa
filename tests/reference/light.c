/* Transfer functions and primaries.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "light.h"

#include <math.h>
#include <string.h>

struct _RefCurve
{
  const gchar *name;
  enum
  {
    POWER,
    LOGARITHM,
    PERCEPTUAL,
    HYBRID,
  } kind;
  /* For a logarithm, its decades. */
  gdouble exponent;
  /* A power curve may be lifted, and start with a straight piece. */
  gdouble lift, slope, light_knee, signal_knee;
};

static const RefCurve curves[] = {
    {"linear", POWER, 1},
    {"709", POWER, 1 / 0.45, 0.099, 4.5, 0.018, 0.081},
    {"2020-12", POWER, 1 / 0.45, 0.0993, 4.5, 0.0181, 0.08145},
    {"srgb", POWER, 2.4, 0.055, 12.92, 0.0031308, 0.04045},
    {"240m", POWER, 1 / 0.45, 0.1115, 4, 0.0228, 0.0913},
    {"oprgb", POWER, 2.19921875},
    {"dci", POWER, 2.6},
    {"1.8", POWER, 1.8},
    {"2.0", POWER, 2.0},
    {"2.2", POWER, 2.2},
    {"2.8", POWER, 2.8},
    {"log100", LOGARITHM, 2},
    {"log316", LOGARITHM, 2.5},
    {"2084", PERCEPTUAL},
    {"hlg", HYBRID},
};

struct _RefPrimaries
{
  const gchar *name;
  /* Red, green, blue and white. */
  gdouble xy[4][2];
};

#define D65 0.3127, 0.3290
#define ILLUMINANT_C 0.310, 0.316

static const RefPrimaries all_primaries[] = {
    {"709", {{0.640, 0.330}, {0.300, 0.600}, {0.150, 0.060}, {D65}}},
    {"170m", {{0.630, 0.340}, {0.310, 0.595}, {0.155, 0.070}, {D65}}},
    {"470m", {{0.670, 0.330}, {0.210, 0.710}, {0.140, 0.080}, {ILLUMINANT_C}}},
    {"470bg", {{0.640, 0.330}, {0.290, 0.600}, {0.150, 0.060}, {D65}}},
    {"oprgb", {{0.640, 0.330}, {0.210, 0.710}, {0.150, 0.060}, {D65}}},
    {"2020", {{0.708, 0.292}, {0.170, 0.797}, {0.131, 0.046}, {D65}}},
    {"dci", {{0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}, {0.314, 0.351}}},
    {"p3-d65", {{0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}, {D65}}},
    {"film", {{0.681, 0.319}, {0.243, 0.692}, {0.145, 0.049}, {ILLUMINANT_C}}},
    {"xyz", {{1, 0}, {0, 1}, {0, 0}, {1 / 3.0, 1 / 3.0}}},
    {"3213", {{0.630, 0.340}, {0.295, 0.605}, {0.155, 0.077}, {D65}}},
};

const RefCurve *
ref_curve (const gchar *name)
{
  for (guint i = 0; name && i < G_N_ELEMENTS (curves); i++)
    if (strcmp (curves[i].name, name) == 0)
      return &curves[i];
  g_assert_null (name);
  return NULL;
}

const RefPrimaries *
ref_primaries (const gchar *name)
{
  for (guint i = 0; name && i < G_N_ELEMENTS (all_primaries); i++)
    if (strcmp (all_primaries[i].name, name) == 0)
      return &all_primaries[i];
  g_assert_null (name);
  return NULL;
}

#define M1 (2610 / 16384.0)
#define M2 (2523 / 32.0)
#define C1 (3424 / 4096.0)
#define C2 (2413 / 128.0)
#define C3 (2392 / 128.0)

#define HLG_A 0.17883277
#define HLG_B 0.28466892
#define HLG_C 0.55991073

gdouble
ref_to_light (const RefCurve *curve, gdouble signal)
{
  gdouble e = fabs (signal), light;

  if (curve->kind == PERCEPTUAL) {
    e = pow (e, 1 / M2);
    light = 100 * pow (fmax (e - C1, 0) / (C2 - C3 * e), 1 / M1);
  } else if (curve->kind == HYBRID) {
    light = e <= 0.5 ? e * e / 3 : (exp ((e - HLG_C) / HLG_A) + HLG_B) / 12;
  } else if (curve->kind == LOGARITHM) {
    light = e > 0 ? pow (10, curve->exponent * (e - 1)) : 0;
  } else if (e < curve->signal_knee) {
    light = e / curve->slope;
  } else {
    light = pow ((e + curve->lift) / (1 + curve->lift), curve->exponent);
  }
  return copysign (light, signal);
}

gdouble
ref_from_light (const RefCurve *curve, gdouble light)
{
  gdouble l = fabs (light), signal;

  if (curve->kind == PERCEPTUAL) {
    l = pow (l / 100, M1);
    signal = pow ((C1 + C2 * l) / (1 + C3 * l), M2);
  } else if (curve->kind == HYBRID) {
    signal =
        l <= 1 / 12.0 ? sqrt (3 * l) : HLG_A * log (12 * l - HLG_B) + HLG_C;
  } else if (curve->kind == LOGARITHM) {
    signal = fmax (1 + log10 (l) / curve->exponent, 0);
  } else if (l < curve->light_knee) {
    signal = l * curve->slope;
  } else {
    signal = (1 + curve->lift) * pow (l, 1 / curve->exponent) - curve->lift;
  }
  return copysign (signal, light);
}

void
ref_matrix_apply (const RefMatrix *matrix, gdouble vector[3])
{
  gdouble a = vector[0], b = vector[1], c = vector[2];

  for (gint i = 0; i < 3; i++)
    vector[i] =
        matrix->at[i][0] * a + matrix->at[i][1] * b + matrix->at[i][2] * c;
}

static gdouble
determinant (const RefMatrix *m)
{
  gdouble sum = 0;

  for (gint i = 0; i < 3; i++)
    sum += m->at[0][i] *
        (m->at[1][(i + 1) % 3] * m->at[2][(i + 2) % 3] -
            m->at[1][(i + 2) % 3] * m->at[2][(i + 1) % 3]);
  return sum;
}

/* Undoes ref_matrix_apply(), by Cramer's rule. */
static void
solve (const RefMatrix *matrix, gdouble vector[3])
{
  RefMatrix replaced[3] = {*matrix, *matrix, *matrix};

  for (gint column = 0; column < 3; column++)
    for (gint row = 0; row < 3; row++)
      replaced[column].at[row][column] = vector[row];
  for (gint column = 0; column < 3; column++)
    vector[column] = determinant (&replaced[column]) / determinant (matrix);
}

/* From linear RGB to Bradford's cone responses, each relative to the white's.
 * In these terms all whites are the same, which is the adaptation. */
static RefMatrix
to_adapted_cones (const RefPrimaries *primaries)
{
  static const RefMatrix bradford = {{{0.8951, 0.2664, -0.1614},
      {-0.7502, 1.7135, 0.0367}, {0.0389, -0.0685, 1.0296}}};
  gdouble cones[4][3], weights[3] = {1, 1, 1};
  RefMatrix matrix;

  for (gint i = 0; i < 4; i++) {
    cones[i][0] = primaries->xy[i][0];
    cones[i][1] = primaries->xy[i][1];
    cones[i][2] = 1 - cones[i][0] - cones[i][1];
    ref_matrix_apply (&bradford, cones[i]);
  }
  for (gint i = 0; i < 9; i++)
    matrix.at[i / 3][i % 3] = cones[i % 3][i / 3] / cones[3][i / 3];
  solve (&matrix, weights);
  for (gint i = 0; i < 9; i++)
    matrix.at[i / 3][i % 3] *= weights[i % 3];
  return matrix;
}

RefMatrix
ref_gamut (const RefPrimaries *from, const RefPrimaries *to)
{
  RefMatrix source = to_adapted_cones (from), target = to_adapted_cones (to);
  RefMatrix gamut;

  for (gint column = 0; column < 3; column++) {
    gdouble primary[3] = {column == 0, column == 1, column == 2};

    ref_matrix_apply (&source, primary);
    solve (&target, primary);
    for (gint row = 0; row < 3; row++)
      gamut.at[row][column] = primary[row];
  }
  return gamut;
}
