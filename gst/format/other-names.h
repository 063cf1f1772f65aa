/* What other libraries call the formats.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/group.h"

G_BEGIN_DECLS

typedef enum
{
  V4L2PIX_LIBRARY_GSTREAMER,
  V4L2PIX_LIBRARY_DRM,
  V4L2PIX_LIBRARY_LIBCAMERA,
  V4L2PIX_LIBRARY_FFMPEG,
  V4L2PIX_LIBRARY_GENICAM,
  /* Its Bayer names are also those of other industrial sources' caps. */
  V4L2PIX_LIBRARY_TISCAMERA,
  V4L2PIX_LIBRARY_COUNT,
} V4l2PixLibraryId;

typedef struct
{
  const gchar *title;
  /* What its headers put before a name. */
  const gchar *prefix;
} V4l2PixLibrary;

extern const V4l2PixLibrary v4l2pix_libraries[V4L2PIX_LIBRARY_COUNT];

/* What a name stands for. Some say more than a format. */
typedef struct
{
  const V4l2PixFormat *format;
  V4l2PixPacking packing;
  gint sample_shift;
  gboolean full_range;
} V4l2PixFormatSpec;

typedef struct
{
  const gchar *name;
  V4l2PixLibraryId library;
  V4l2PixFormatSpec spec;
} V4l2PixOtherName;

/* Every name that is not V4L2's, GStreamer's first. The list ends with an entry
 * without a name. */
const V4l2PixOtherName *v4l2pix_other_names (void);

/* The name of @library in just this case, or NULL. */
const V4l2PixOtherName *v4l2pix_other_name_find (
    V4l2PixLibraryId library, const gchar *name);

/* Whether both stand for the same bytes. */
gboolean v4l2pix_format_spec_same_bytes (
    const V4l2PixFormatSpec *a, const V4l2PixFormatSpec *b);

/* Such as "SRGGB12P packing=lsb-first". */
gchar *v4l2pix_format_spec_to_string (const V4l2PixFormatSpec *spec);

G_END_DECLS
