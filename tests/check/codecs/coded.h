/* Makes up frames of the vendor-compressed formats, with their pictures.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "codecs/bytes.h"
#include "codecs/decoder.h"

G_BEGIN_DECLS

/* For the samples that demosaicing makes up. */
#define CODED_ANY_VALUE (-1)

typedef struct
{
  V4l2PixLayout input, output;
  /* Different seeds give different pictures. */
  guint seed;
  GRand *random;
  GByteArray *bytes;
  /* Each byte of the picture, laid out as the output. */
  gint16 *expected;
  /* Above 0 where the decoder has rounding of its own to do. */
  gint tolerance;
  /* Of S5C_UYVY_JPG. */
  GByteArray *jpeg;
} Coded;

/* A frame that stands alone. For the webcam codecs the size is a multiple of
 * 32x16. PiSP pictures have the default black level. */
Coded *coded_new (const gchar *format, gint width, gint height, guint seed);
void coded_free (Coded *coded);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Coded, coded_free)

/* Says where @picture, laid out as @layout, differs; NULL if it does not. */
gchar *coded_compare (
    const Coded *coded, const V4l2PixLayout *layout, const guint8 *picture);

/* The parts of the above. */
void coded_put (GByteArray *bytes, guint32 big_endian_value, guint n_bytes);
void coded_put_tm6000_packet (
    GByteArray *bytes, guint32 header, const guint8 *payload);
void coded_write_webcam (Coded *coded);

G_END_DECLS
