/* Reads single samples from plain rows of any format.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/layout.h"

G_BEGIN_DECLS

/* Bits of a sample that lie side by side in one byte. */
typedef struct
{
  guint8 byte, shift, bits;
} V4l2PixBitField;

typedef struct
{
  guint component, depth, n_bit_fields;
  V4l2PixBitField bit_fields[V4L2PIX_MAX_DEPTH];
} V4l2PixSampleReader;

typedef struct
{
  V4l2PixGroup group;
  V4l2PixSampleReader samples[V4L2PIX_MAX_GROUP_SAMPLES];
  /* Which of those belong to the first component, from the left. */
  guint8 pixels[V4L2PIX_MAX_GROUP_SAMPLES];
  guint8 unused_bits[V4L2PIX_MAX_GROUP_BYTES];
} V4l2PixPlaneReader;

void v4l2pix_plane_reader_init (
    V4l2PixPlaneReader *plane, const V4l2PixLayout *layout, guint index);

static inline gint
v4l2pix_read_sample (const V4l2PixSampleReader *sample, const guint8 *group)
{
  gint value = 0;

  for (guint i = 0; i < sample->n_bit_fields; i++) {
    const V4l2PixBitField *bit_field = &sample->bit_fields[i];

    value = (value << bit_field->bits) |
        ((group[bit_field->byte] >> bit_field->shift) &
            ((1 << bit_field->bits) - 1));
  }
  return value;
}

/* The sample at @x of the first component: luma, red, or a photosite. */
static inline gint
v4l2pix_read_pixel (const V4l2PixPlaneReader *plane, const guint8 *row, gsize x)
{
  guint count = plane->group.count[0];

  return v4l2pix_read_sample (&plane->samples[plane->pixels[x % count]],
      row + x / count * plane->group.bytes);
}

G_END_DECLS
