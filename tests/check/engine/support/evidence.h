/* What each layout is checked against. The tests run these lists, and
 * docs/formats.md reports them.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/format.h"

G_BEGIN_DECLS

/* Wherever formats are named, ? stands for any letter. */
gboolean format_matches (const gchar *patterns, const gchar *name);

/* A small frame, worked out from the description of its layout. Numbers are
 * hexadecimal, and whatever is not listed is zero. */
typedef struct
{
  const gchar *formats;
  gint width, height;
  /* "@12" goes to that decimal offset. */
  const gchar *bytes;
  /* Each component's, from left to right; "@3,1" goes to that sample. */
  const gchar *samples[V4L2PIX_MAX_COMPONENTS];
} ByteVector;

/* The lists end with an entry without formats. */
extern const ByteVector byte_vectors[];

/* A peer converts @formats to @target, and so does the product. */
typedef struct
{
  const gchar *formats, *target;
  /* In the target's codes, for the peer's way of rounding. */
  gint allowed;
} PeerCase;

extern const PeerCase v4lconvert_cases[];
extern const PeerCase swscale_cases[];

/* The minor release of GStreamer whose unpacker checks @format, or 0. */
guint find_stock_unpacker (const V4l2PixFormat *format);

G_END_DECLS
