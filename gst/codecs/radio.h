/* Radio samples to and from little-endian floats in -1..1.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/format.h"

G_BEGIN_DECLS

typedef struct
{
  const gchar *name;
  /* 2 for I and Q; 1 for a real signal. */
  guint channels;
  /* The size of one value. Values of 4 bytes are planar and big-endian. */
  guint bytes, bits;
  gboolean is_signed;
} V4l2PixRadio;

/* In order of preference, for when downstream leaves the format open. */
extern const V4l2PixRadio v4l2pix_radios[];
extern const guint v4l2pix_n_radios;

const V4l2PixRadio *v4l2pix_radio_from_name (const gchar *name);

/* Floats are interleaved. In a planar format, the Q values follow the I values
 * of all @n_samples. Either side may lie at any address. */
void v4l2pix_radio_to_floats (const V4l2PixRadio *radio, guint8 *floats,
    const guint8 *samples, gsize n_samples);

/* Rounds to the nearest code and clips; NaN becomes the zero level. */
void v4l2pix_radio_from_floats (const V4l2PixRadio *radio, guint8 *samples,
    const guint8 *floats, gsize n_samples);

G_END_DECLS
