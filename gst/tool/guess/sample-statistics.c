/* Statistics of a file's samples, when it is read with a given layout.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/guess/sample-statistics.h"

#include <math.h>
#include <stdlib.h>

#define PATCH_BYTES 60
#define MAX_PATCHES 320
#define POINT_SAMPLES 4096
#define MAX_DEPTH 16
#define VIVID_CHROMA 56
#define LEGAL_CHROMA 112

/* Bits of a sample that lie side by side in one byte. */
typedef struct
{
  guint8 byte, shift, bits;
} BitField;

typedef struct
{
  guint component, depth, n_bit_fields;
  BitField bit_fields[MAX_DEPTH];
} Sample;

typedef struct
{
  V4l2PixGroup group;
  Sample samples[V4L2PIX_MAX_GROUP_SAMPLES];
  guint8 unused_bits[V4L2PIX_MAX_GROUP_BYTES];
} Plane;

/* Counts prediction residuals by their length in bits. */
typedef struct
{
  guint count[MAX_DEPTH + 2];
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
  Plane planes[V4L2PIX_MAX_PLANES];
  Component components[V4L2PIX_MAX_COMPONENTS];
  /* The residuals of the previous sample, whole and of its top byte. */
  gint last_whole, last_top;
  guint bytes, other_bits, chroma;
  gdouble extreme_chroma;
} Estimator;

static void
prepare_plane (Plane *plane, const V4l2PixLayout *layout, guint index)
{
  *plane = (Plane){0};
  v4l2pix_group_parse (&plane->group, layout->format->planes, index,
      layout->sample_shift, layout->packing);
  for (guint i = 0; i < plane->group.bytes; i++)
    plane->unused_bits[i] = 0xff;

  for (guint s = 0; s < plane->group.n_samples; s++) {
    const V4l2PixSample *from = &plane->group.samples[s];
    Sample *sample = &plane->samples[s];

    sample->component = from->component;
    sample->depth = from->depth;
    for (guint k = 0; k < from->depth; k++) {
      guint bit = from->bit[k];
      BitField *bit_field;

      if (k == 0 || bit + 1 != from->bit[k - 1] || bit % 8 == 7)
        sample->n_bit_fields++;
      bit_field = &sample->bit_fields[sample->n_bit_fields - 1];
      *bit_field = (BitField){bit / 8, bit % 8, bit_field->bits + 1};
      plane->unused_bits[bit / 8] &= ~(1 << (bit % 8));
    }
  }
}

static gint
read_sample (const Sample *sample, const guint8 *group)
{
  gint value = 0;

  for (guint i = 0; i < sample->n_bit_fields; i++) {
    const BitField *bit_field = &sample->bit_fields[i];

    value = (value << bit_field->bits) |
        ((group[bit_field->byte] >> bit_field->shift) &
            ((1 << bit_field->bits) - 1));
  }
  return value;
}

/* Moves @group and @s left to the previous sample of the same component. */
static void
step_left (const Plane *plane, const guint8 **group, guint *s)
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
count_sample (Estimator *estimator, const Sample *sample, const gint near[4])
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

    estimator->chroma++;
    if (saturation > VIVID_CHROMA)
      estimator->extreme_chroma += saturation > LEGAL_CHROMA ? 1 : 0.4;
  }
}

static void
count_group (Estimator *estimator, guint p, const guint8 *group)
{
  const Plane *plane = &estimator->planes[p];
  guint reach = estimator->layout->format->mosaic ? 2 : 1;
  gsize up = (gsize) reach * estimator->layout->stride[p];

  if (plane->group.count[0] == 1 && plane->group.n_samples > 1)
    estimator->last_whole = estimator->last_top = 0;
  for (guint s = 0; s < plane->group.n_samples; s++) {
    const Sample *sample = &plane->samples[s];
    const guint8 *left_group = group;
    guint left = s;

    for (guint i = 0; i < reach; i++)
      step_left (plane, &left_group, &left);
    count_sample (estimator, sample,
        (gint[]){read_sample (sample, group),
            read_sample (&plane->samples[left], left_group),
            read_sample (sample, group - up),
            read_sample (&plane->samples[left], left_group - up)});
  }
  for (guint i = 0; i < plane->group.bytes; i++) {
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
    const V4l2PixFileHead *head, const V4l2PixLayout *layout)
{
  g_autofree Estimator *estimator = g_new0 (Estimator, 1);
  guint patches =
      CLAMP (head->size / (4 * (gsize) PATCH_BYTES), 1, MAX_PATCHES);
  gdouble bits;

  g_assert (layout->n_planes > 0);
  estimator->head = head;
  estimator->layout = layout;
  for (guint p = 0; p < layout->n_planes; p++)
    prepare_plane (&estimator->planes[p], layout, p);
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
      estimator->extreme_chroma / MAX (estimator->chroma, 1)};
}

static gint
available_rows (const V4l2PixFileHead *head, const V4l2PixLayout *layout)
{
  return (gint) MIN ((gsize) layout->height, head->size / layout->stride[0]);
}

/* For planes with one component. */
static gint
read_pixel (const Plane *plane, const guint8 *row, gsize x)
{
  guint per_group = plane->group.n_samples;

  return read_sample (
      &plane->samples[x % per_group], row + x / per_group * plane->group.bytes);
}

gboolean
v4l2pix_mosaic_starts_green (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout)
{
  gsize across = layout->width / 2, down = available_rows (head, layout) / 2;
  gint64 main_diagonal = 0, anti_diagonal = 0;
  Plane plane;

  prepare_plane (&plane, layout, 0);
  for (guint i = 0; i < MIN (across * down, POINT_SAMPLES); i++) {
    gsize cell = v4l2pix_sample_position (i, across * down),
          x = cell % across * 2;
    const guint8 *top = head->data + cell / across * 2 * layout->stride[0];
    const guint8 *bottom = top + layout->stride[0];

    main_diagonal +=
        abs (read_pixel (&plane, top, x) - read_pixel (&plane, bottom, x + 1));
    anti_diagonal +=
        abs (read_pixel (&plane, top, x + 1) - read_pixel (&plane, bottom, x));
  }
  return main_diagonal < anti_diagonal;
}

guint16
v4l2pix_used_word_bits (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout)
{
  gsize width = layout->width, words = width * available_rows (head, layout);
  guint count = MIN (words, POINT_SAMPLES), set[16] = {0};
  guint16 used = 0;

  for (guint i = 0; i < count; i++) {
    gsize word = v4l2pix_sample_position (i, words);
    const guint8 *bytes =
        head->data + word / width * layout->stride[0] + word % width * 2;

    for (guint bit = 0; bit < 16; bit++)
      set[bit] += (bytes[bit / 8] >> (bit % 8)) & 1;
  }
  /* A bit that is rarely set may come from padding or from a line of sensor
   * metadata, so it does not count. */
  for (guint bit = 0; bit < 16; bit++)
    used |= (set[bit] > count / 256) << bit;
  return used;
}
