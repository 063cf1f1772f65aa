/* Statistics of a file's samples, when it is read with a given layout.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/guess/sample-statistics.h"

#include <math.h>

#include "caps/info.h"
#include "tool/guess/sample-reader.h"

#define PATCH_BYTES 60
#define MAX_PATCHES 320
#define CLEARLY_FEWER_BITS 0.95
#define FAINT_CHROMA 2
#define VIVID_CHROMA 56
#define LEGAL_CHROMA 112

/* Counts prediction residuals by their length in bits. */
typedef struct
{
  guint count[V4L2PIX_MAX_DEPTH + 2];
} Histogram;

/* In samples that were widened from 8 bits, the low bits follow from the top
 * ones. So each component is measured both whole and by its top byte, and the
 * smaller estimate counts. */
typedef struct
{
  Histogram whole, top;
  guint8 low_bits[256];
  gdouble low_bits_size;
} Component;

typedef struct
{
  const V4l2PixFileHead *head;
  const V4l2PixLayout *layout;
  /* How many pixels away the neighbours of a sample are. */
  guint reach;
  V4l2PixPlaneReader planes[V4L2PIX_MAX_PLANES];
  Component components[V4L2PIX_MAX_COMPONENTS];
  /* The residuals of the previous sample, whole and of its top byte. */
  gint last_whole, last_top;
  /* The first half of a pair of Cb and Cr; its component is 0 between pairs. */
  gint last_chroma;
  guint last_chroma_component;
  guint bytes, other_bits, chroma, chroma_pairs, equal_chroma;
  gdouble extreme_chroma;
} Estimator;

/* Moves @group and @s left to the previous sample of the same component. */
static void
step_left (const V4l2PixPlaneReader *plane, const guint8 **group, guint *s)
{
  guint component = plane->samples[*s].component;

  do {
    if (*s == 0) {
      *s = plane->group.n_samples;
      *group -= plane->group.bytes;
    }
  } while (plane->samples[--*s].component != component);
}

static void
count_residual (Histogram *histogram, gint residual, guint depth)
{
  guint size = ABS (residual) & ((1u << depth) - 1);

  size = MIN (size, (1u << depth) - size);
  histogram->count[size ? g_bit_storage (size) : 0]++;
}

static gdouble
histogram_bits (const Histogram *histogram)
{
  gdouble bits = 0, total = 0;

  for (guint i = 0; i < G_N_ELEMENTS (histogram->count); i++)
    total += histogram->count[i];
  for (guint i = 0; i < G_N_ELEMENTS (histogram->count); i++) {
    if (histogram->count[i])
      bits += histogram->count[i] * (i + log2 (total / histogram->count[i]));
  }
  return bits;
}

/* Returns the error in predicting a sample from its neighbours. @near holds the
 * sample, then those left, above and above left of it. */
static gint
residual_of (const gint near[4], guint shift)
{
  gint sides = (near[1] >> shift) + (near[2] >> shift);

  return (near[0] >> shift) - (3 * sides - 2 * (near[3] >> shift) + 2) / 4;
}

static void
count_sample (
    Estimator *estimator, const V4l2PixSampleReader *sample, const gint near[4])
{
  V4l2PixModel model = estimator->layout->format->model;
  Component *component = &estimator->components[sample->component];
  guint low = MAX (sample->depth, 8) - 8;
  gint whole = residual_of (near, 0), top = residual_of (near, low);
  guint8 *seen = &component->low_bits[near[0] >> low];
  guint8 low_bits = near[0] & ((1 << low) - 1);
  /* Colour channels are correlated, so the previous residual is subtracted: all
   * of it for RGB, and half for Bayer, where it is a neighbouring pixel's. */
  gint halves = model == V4L2PIX_MODEL_RGB ? 2 : model == V4L2PIX_MODEL_BAYER;

  count_residual (&component->whole, whole - estimator->last_whole * halves / 2,
      sample->depth);
  count_residual (&component->top, top - estimator->last_top * halves / 2,
      sample->depth - low);
  estimator->last_whole = whole;
  estimator->last_top = top;
  if (*seen != low_bits)
    component->low_bits_size += 2 * low;
  *seen = low_bits;

  if (model == V4L2PIX_MODEL_YUV && sample->component > 0) {
    gint saturation = ABS ((near[0] >> low) - 128);

    if (estimator->last_chroma_component + sample->component == 3) {
      estimator->chroma_pairs++;
      estimator->equal_chroma += saturation > FAINT_CHROMA &&
          ABS ((near[0] >> low) - estimator->last_chroma) <= 1;
      estimator->last_chroma_component = 0;
    } else {
      estimator->last_chroma_component = sample->component;
      estimator->last_chroma = near[0] >> low;
    }
    estimator->chroma++;
    if (saturation > VIVID_CHROMA)
      estimator->extreme_chroma += saturation > LEGAL_CHROMA ? 1 : 0.4;
  }
}

static void
count_group (Estimator *estimator, guint p, const guint8 *group)
{
  const V4l2PixPlaneReader *plane = &estimator->planes[p];
  guint reach = estimator->reach;
  gsize up = (gsize) reach * estimator->layout->stride[p];

  if (plane->group.count[0] == 1 && plane->group.n_samples > 1)
    estimator->last_whole = estimator->last_top = 0;
  estimator->last_chroma_component = 0;
  for (guint s = 0; s < plane->group.n_samples; s++) {
    const V4l2PixSampleReader *sample = &plane->samples[s];
    const guint8 *left_group = group;
    guint left = s;

    for (guint i = 0; i < reach; i++)
      step_left (plane, &left_group, &left);
    count_sample (estimator, sample,
        (gint[]){v4l2pix_read_sample (sample, group),
            v4l2pix_read_sample (&plane->samples[left], left_group),
            v4l2pix_read_sample (sample, group - up),
            v4l2pix_read_sample (&plane->samples[left], left_group - up)});
  }
  /* A shift is only guessed where the bits below follow from the sample. */
  for (guint i = 0;
       estimator->layout->sample_shift <= 0 && i < plane->group.bytes; i++) {
    if ((group[i] ^ (group - plane->group.bytes)[i]) & plane->unused_bits[i])
      estimator->other_bits += 10;
  }
  estimator->bytes += plane->group.bytes;
}

/* Adds the pixel group or byte of padding at offset @at to the estimate.
 * Returns the number of bytes to advance by. */
static guint
count_at (Estimator *estimator, gsize at)
{
  const V4l2PixLayout *layout = estimator->layout;
  const guint8 *byte = estimator->head->data + at;
  gsize in_frame = at % layout->size, column, stride;
  guint p = layout->n_planes - 1, bytes;

  while (in_frame < layout->offset[p])
    p--;
  stride = layout->stride[p];
  column = (in_frame - layout->offset[p]) % stride;
  bytes = estimator->planes[p].group.bytes;

  if (at < 2 * (stride + bytes) || at + bytes > estimator->head->size)
    return 1;
  if ((in_frame - layout->offset[p]) / stride >=
      (gsize) v4l2pix_layout_plain_rows (layout, p))
    return PATCH_BYTES;
  if (column >= (gsize) v4l2pix_layout_plain_row_bytes (layout, p)) {
    estimator->other_bits += byte[0] == byte[-1] ? 0 : 8;
    estimator->bytes++;
    return 1;
  }
  if (column % bytes != 0)
    return 1;
  count_group (estimator, p, byte);
  return bytes;
}

V4l2PixLayoutStatistics
v4l2pix_measure_layout (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout, guint reach)
{
  g_autofree Estimator *estimator = g_new0 (Estimator, 1);
  guint patches =
      CLAMP (head->size / (4 * (gsize) PATCH_BYTES), 1, MAX_PATCHES);
  gdouble bits;

  g_assert (layout->n_planes > 0);
  estimator->head = head;
  estimator->layout = layout;
  estimator->reach = reach;
  for (guint p = 0; p < layout->n_planes; p++)
    v4l2pix_plane_reader_init (&estimator->planes[p], layout, p);
  for (guint i = 0; i < patches; i++) {
    gsize start = v4l2pix_sample_position (i, head->size);

    for (gsize at = start; at < start + PATCH_BYTES;)
      at += count_at (estimator, at);
  }

  bits = estimator->other_bits;
  for (guint c = 0; c < V4L2PIX_MAX_COMPONENTS; c++) {
    const Component *component = &estimator->components[c];

    bits += fmin (histogram_bits (&component->whole),
        histogram_bits (&component->top) + component->low_bits_size);
  }
  return (V4l2PixLayoutStatistics){
      estimator->bytes ? bits / estimator->bytes : 8,
      estimator->extreme_chroma / MAX (estimator->chroma, 1),
      (gdouble) estimator->equal_chroma / MAX (estimator->chroma_pairs, 1)};
}

V4l2PixPacking
v4l2pix_likeliest_packing (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout)
{
  const V4l2PixPlaneLayout planes = v4l2pix_plane_layout_in_full (layout);
  guint reach = layout->format->mosaic ? 2 : 1;
  gdouble least = CLEARLY_FEWER_BITS *
      v4l2pix_measure_layout (head, layout, reach).bits_per_byte;
  V4l2PixPacking best = layout->packing;

  for (guint packing = 0; packing <= V4L2PIX_PACKING_GIGE; packing++) {
    V4l2PixLayout other = *layout;
    gdouble bits;

    other.packing = packing;
    if (!v4l2pix_layout_resolve (&other, &planes, NULL))
      continue;
    bits = v4l2pix_measure_layout (head, &other, reach).bits_per_byte;
    if (bits < least) {
      least = bits;
      best = packing;
    }
  }
  return best;
}
