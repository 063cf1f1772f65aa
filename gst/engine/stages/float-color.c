/* A stage that runs a list of floating-point steps on short strips.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/stages/float-color.h"

#include <math.h>
#include <float.h>

#include "format/transfer.h"

#define MAX_STEPS 20
/* How far xvYCC reaches, as a coded value and as light. */
#define EXTENDED_CODED 4.0f
#define EXTENDED_LIGHT 16.0f
/* SMPTE 2084's peak, with room for a change of primaries. */
#define BRIGHTEST_LIGHT 500.0f

typedef enum
{
  STEP_MATRIX,
  STEP_CLIP,
  STEP_CURVE,
  STEP_GAIN_BY_BRIGHTEST,
  STEP_GAIN_BY_LUMINANCE,
  STEP_CONSTANT_LUMINANCE,
  STEP_PREMULTIPLY,
  STEP_UNPREMULTIPLY,
  STEP_FROM_HSV,
  STEP_TO_HSV,
} StepKind;

typedef struct
{
  StepKind kind;
  V4l2PixMatrix exact;
  gfloat numbers[3][3];
  V4l2PixFloatCurve curve;
} Step;

/* word = zero + value * span; an input without a row is the constant @zero. */
typedef struct
{
  gfloat zero, factor;
} Port;

struct _V4l2PixFloatColor
{
  Step steps[MAX_STEPS];
  guint n_steps, n_inputs;
  Port in[4], out[3];
  /* The step whose matrix can be replaced, or NULL. */
  Step *changing;
  /* If set, one kernel loads, applies @to_rgb and decodes, before the steps. */
  const V4l2PixFloatFormula *formula;
  V4l2PixMatrix to_rgb;
  V4l2PixFloatDecoding decoding;
};

V4l2PixFloatColor *
v4l2pix_float_color_new (void)
{
  V4l2PixFloatColor *float_color = g_new0 (V4l2PixFloatColor, 1);

  float_color->n_inputs = 3;
  return float_color;
}

static void
free_float_color (gpointer data)
{
  V4l2PixFloatColor *float_color = data;

  for (guint i = 0; i < float_color->n_steps; i++)
    g_free (float_color->steps[i].curve.table);
  g_free (float_color);
}

static Step *
add_step (V4l2PixFloatColor *float_color, StepKind kind)
{
  Step *step = &float_color->steps[float_color->n_steps++];

  step->kind = kind;
  step->exact = v4l2pix_identity;
  return step;
}

/* Rounding errors become exact zeros, since a steep curve would magnify them. */
static gfloat
weight_of (gdouble exact)
{
  return fabs (exact) < 1e-12 ? 0 : (gfloat) exact;
}

static void
set_matrix (Step *step, const V4l2PixMatrix *matrix)
{
  step->exact = *matrix;
  for (guint i = 0; i < 9; i++)
    step->numbers[i / 3][i % 3] = weight_of (matrix->at[i / 3][i % 3]);
}

void
v4l2pix_float_color_add_matrix (
    V4l2PixFloatColor *float_color, const V4l2PixMatrix *matrix)
{
  Step *step = &float_color->steps[MAX (float_color->n_steps, 1) - 1];
  V4l2PixMatrix both;

  if (float_color->n_steps == 0 || step->kind != STEP_MATRIX ||
      step == float_color->changing)
    step = add_step (float_color, STEP_MATRIX);
  both = v4l2pix_matrix_chain (&step->exact, matrix);
  set_matrix (step, &both);
}

void
v4l2pix_float_color_add_changing_matrix (V4l2PixFloatColor *float_color)
{
  float_color->changing = add_step (float_color, STEP_MATRIX);
}

void
v4l2pix_float_color_set_matrix (
    V4l2PixStage *stage, const V4l2PixMatrix *matrix)
{
  set_matrix (((V4l2PixFloatColor *) stage->data)->changing, matrix);
}

void
v4l2pix_float_color_add_clip (V4l2PixFloatColor *float_color, gdouble high)
{
  add_step (float_color, STEP_CLIP)->numbers[0][0] = (gfloat) high;
}

/* Samples @func up to curve->high, with 2 ^ @octave_bits entries an octave. */
static void
tabulate (V4l2PixFloatCurve *curve, V4l2PixValueFunc func, gconstpointer data,
    gint lowest_octave, gint octave_bits)
{
  gint octaves, entries;

  curve->floor = ldexpf (1, lowest_octave);
  curve->shift = FLT_MANT_DIG - 1 - octave_bits;

  octaves = ilogbf (curve->high + curve->floor) + 1 - lowest_octave;
  entries = (octaves << octave_bits) + 1;
  curve->table = g_new (gfloat, entries);
  for (gint i = 0; i < entries; i++) {
    gdouble mantissa = 1 + ldexp (i % (1 << octave_bits), -octave_bits);

    curve->table[i] = (gfloat) func (
        ldexp (mantissa, lowest_octave + (i >> octave_bits)) - curve->floor,
        data);
  }
}

void
v4l2pix_float_color_add_curve (V4l2PixFloatColor *float_color,
    V4l2PixTransfer transfer, gboolean encode, gboolean extended)
{
  V4l2PixFloatCurve *curve = &add_step (float_color, STEP_CURVE)->curve;

  curve->high = encode ? (gfloat) v4l2pix_transfer_peak (transfer) : 1;
  if (extended)
    curve->high = encode ? EXTENDED_LIGHT : EXTENDED_CODED;
  curve->low = extended ? -curve->high : 0;
  /* Encoding is steep over many octaves near black; decoding curves most
   * near white. */
  if (encode)
    tabulate (curve, v4l2pix_transfer_encode_func, &transfer, -30, 6);
  else
    tabulate (curve, v4l2pix_transfer_decode_func, &transfer, -6, 9);
}

void
v4l2pix_float_color_add_quick_decoding (V4l2PixFloatColor *float_color,
    const V4l2PixMatrix *to_rgb, V4l2PixTransfer transfer)
{
  /* Minimax fits. The error in light is under 4e-5 times (light + 0.5). */
  static const V4l2PixFloatFormula pq = {0, {2.1272172f, 0.4746723f},
      {-4.7761832f, 8.3299302f}, {2.7749536f, -3.2945828f}};
  static const V4l2PixFloatFormula hlg = {0.5f, {-1.9710611f, -0.6455568f},
      {-2.1100322f, -3.7699546f}, {-0.8279781f, -1.2697875f}};

  if (transfer == V4L2PIX_TRANSFER_SMPTE2084 ||
      transfer == V4L2PIX_TRANSFER_HLG) {
    float_color->formula = transfer == V4L2PIX_TRANSFER_HLG ? &hlg : &pq;
    float_color->to_rgb = *to_rgb;
  } else {
    v4l2pix_float_color_add_matrix (float_color, to_rgb);
    v4l2pix_float_color_add_curve (float_color, transfer, FALSE, FALSE);
  }
}

void
v4l2pix_float_color_add_gain_by_brightest (
    V4l2PixFloatColor *float_color, V4l2PixValueFunc gain, gconstpointer data)
{
  Step *step = add_step (float_color, STEP_GAIN_BY_BRIGHTEST);

  step->curve.high = BRIGHTEST_LIGHT;
  tabulate (&step->curve, gain, data, -1, 9);
}

void
v4l2pix_float_color_add_gain_by_luminance (
    V4l2PixFloatColor *float_color, V4l2PixValueFunc gain, gconstpointer data)
{
  const V4l2PixMatrix weights =
      v4l2pix_matrix_of_encoding (V4L2PIX_ENCODING_BT2020);
  Step *step = add_step (float_color, STEP_GAIN_BY_LUMINANCE);

  set_matrix (step, &weights);
  step->curve.high = 1;
  tabulate (&step->curve, gain, data, -24, 8);
}

void
v4l2pix_float_color_add_constant_luminance (
    V4l2PixFloatColor *float_color, gboolean encode)
{
  /* BT.2020's divisors for Cb and Cr, when negative and when positive. */
  static const gfloat divisors[2][2] = {{1.9404f, 1.5816f}, {1.7184f, 0.9936f}};
  Step *step = add_step (float_color, STEP_CONSTANT_LUMINANCE);

  for (guint i = 0; i < 4; i++)
    step->numbers[1 + i / 2][i % 2] =
        encode ? 1 / divisors[i / 2][i % 2] : divisors[i / 2][i % 2];
}

void
v4l2pix_float_color_add_premultiply (
    V4l2PixFloatColor *float_color, gboolean undo)
{
  add_step (float_color, undo ? STEP_UNPREMULTIPLY : STEP_PREMULTIPLY);
  float_color->n_inputs = 4;
}

void
v4l2pix_float_color_add_from_hsv (V4l2PixFloatColor *float_color)
{
  add_step (float_color, STEP_FROM_HSV);
}

void
v4l2pix_float_color_add_to_hsv (
    V4l2PixFloatColor *float_color, const V4l2PixRange *hue)
{
  /* One unit is left spare, so that rounding in floats cannot reach a full
   * turn of hue. */
  add_step (float_color, STEP_TO_HSV)->numbers[0][0] =
      (gfloat) (1 - (v4l2pix_range_half_code (hue) + 1) / hue->span);
}

static void
run_step (
    const Step *step, const V4l2PixFloatKernels *kernels, V4l2PixStrip *strip)
{
  switch (step->kind) {
    case STEP_MATRIX:
      kernels->matrix (strip, step->numbers);
      break;
    case STEP_CLIP:
      kernels->clip (strip, step->numbers[0][0]);
      break;
    case STEP_CURVE:
      for (guint c = 0; c < 3; c++)
        kernels->curve (strip->c[c], &step->curve);
      break;
    case STEP_GAIN_BY_BRIGHTEST:
      kernels->gain (strip, NULL, &step->curve);
      break;
    case STEP_GAIN_BY_LUMINANCE:
      kernels->gain (strip, step->numbers[0], &step->curve);
      break;
    case STEP_CONSTANT_LUMINANCE:
      for (guint c = 1; c < 3; c++)
        kernels->constant_luminance (
            strip->c[c], step->numbers[c][0], step->numbers[c][1]);
      break;
    case STEP_PREMULTIPLY:
      kernels->premultiply (strip);
      break;
    case STEP_UNPREMULTIPLY:
      kernels->unpremultiply (strip);
      break;
    case STEP_FROM_HSV:
      kernels->from_hsv (strip);
      break;
    case STEP_TO_HSV:
      kernels->to_hsv (strip, step->numbers[0][0]);
      break;
  }
}

static void
load_strip (const V4l2PixFloatColor *float_color,
    const V4l2PixFloatKernels *kernels, const V4l2PixRows *rows, gint x,
    V4l2PixStrip *strip)
{
  const guint16 *const *in = (const guint16 *const *) rows->in;

  if (float_color->formula) {
    kernels->decode (strip,
        (const guint16 *[]){in[0] + x, in[1] + x, in[2] + x},
        &float_color->decoding);
    return;
  }
  for (guint c = 0; c < float_color->n_inputs; c++) {
    if (in[c])
      kernels->load (strip->c[c], in[c] + x, float_color->in[c].zero,
          float_color->in[c].factor);
    for (guint i = 0; !in[c] && i < V4L2PIX_STRIP_PIXELS; i++)
      strip->c[c][i] = float_color->in[c].zero;
  }
}

static void
run_float_color (const V4l2PixStage *stage, const V4l2PixRows *rows)
{
  const V4l2PixFloatKernels *kernels = stage->kernels->floats;
  const V4l2PixFloatColor *float_color = stage->data;
  _Alignas(V4L2PIX_VECTOR_SIZE) V4l2PixStrip strip;

  for (gint x = 0; x < stage->width; x += V4L2PIX_STRIP_PIXELS) {
    load_strip (float_color, kernels, rows, x, &strip);
    for (guint i = 0; i < float_color->n_steps; i++)
      run_step (&float_color->steps[i], kernels, &strip);
    for (guint c = 0; c < 3; c++)
      kernels->store ((guint16 *) rows->out[c] + x, strip.c[c],
          float_color->out[c].zero, float_color->out[c].factor);
  }
}

/* Folds the inputs' ranges into the matrix. The chroma of grey has no row and no
 * weight, so luma's row stands in for it. */
static void
prepare_decoding (V4l2PixFloatColor *float_color, V4l2PixLink links[3])
{
  V4l2PixFloatDecoding *decoding = &float_color->decoding;

  decoding->formula = *float_color->formula;
  for (guint i = 0; i < 3; i++) {
    decoding->zero[i] = (gint32) float_color->in[i].zero;
    for (guint c = 0; c < 3; c++)
      decoding->weights[c][i] =
          weight_of (float_color->to_rgb.at[c][i]) * float_color->in[i].factor;
    if (!links[i].stage)
      links[i] = links[0];
  }
}

void
v4l2pix_float_color_finish (V4l2PixFloatColor *float_color, V4l2PixGraph *graph,
    const gchar *step, const V4l2PixChannel in[4], const V4l2PixRange ranges[3],
    V4l2PixChannel out[3])
{
  V4l2PixLink links[4] = {{0}};
  V4l2PixStage *stage;

  for (guint c = 0; c < float_color->n_inputs; c++) {
    const V4l2PixChannel words = v4l2pix_channel_unpack (graph, &in[c]);

    links[c] = words.link;
    float_color->in[c] = words.link.stage
        ? (Port){(gfloat) words.range.zero, (gfloat) (1 / words.range.span)}
        : (Port){(gfloat) words.value};
  }
  if (float_color->formula)
    prepare_decoding (float_color, links);
  stage = v4l2pix_graph_add (graph, V4L2PIX_STAGE_COMPUTE, step, in->x.count,
      in->y.count, links, float_color->n_inputs);
  stage->run = run_float_color;
  V4L2PIX_STAGE_USE_KERNEL (stage, floats);
  stage->data = float_color;
  stage->free_data = free_float_color;
  stage->n_outputs = 3;
  stage->cost = 20 * (float_color->n_steps + (float_color->formula ? 2 : 0));

  for (guint c = 0; c < 3; c++) {
    float_color->out[c] =
        (Port){(gfloat) (ranges[c].zero + v4l2pix_range_half_code (&ranges[c])),
            (gfloat) ranges[c].span};
    out[c] = v4l2pix_channel_from_stage (in, stage);
    out[c].link.output = c;
    out[c].range = ranges[c];
  }
}
