/* What the table says about each format.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/error.h"

G_BEGIN_DECLS

#define V4L2PIX_MAX_PLANES 4
#define V4L2PIX_MAX_COMPONENTS 4

/* Components 0 to 2 are R G B, Y U V or H S V. A stereo pair of grey
 * pictures has its second view in component 1. */
#define V4L2PIX_SECOND_VIEW 1
#define V4L2PIX_ALPHA 3

typedef enum
{
  /* Uncompressed pictures, read and written. */
  V4L2PIX_SUPPORT_CONVERT,
  /* Vendor compression, which v4l2pixdec reads. */
  V4L2PIX_SUPPORT_DECODE,
  /* Standard compression, handed to stock decoders. */
  V4L2PIX_SUPPORT_CODEC,
  /* Recognised, captured and stored, but not readable by software. */
  V4L2PIX_SUPPORT_NAME_ONLY,
  V4L2PIX_SUPPORT_RADIO,
} V4l2PixSupport;

typedef enum
{
  V4L2PIX_MODEL_NONE,
  V4L2PIX_MODEL_RGB,
  V4L2PIX_MODEL_YUV,
  /* Also depth, confidence and stereo pairs. */
  V4L2PIX_MODEL_GREY,
  V4L2PIX_MODEL_BAYER,
  V4L2PIX_MODEL_HSV,
} V4l2PixModel;

/* How a stored byte is decoded into the samples that it stands for. */
typedef enum
{
  V4L2PIX_CODING_NONE,
  /* Two's complement, read with 0 in the middle of the range. */
  V4L2PIX_CODING_SIGNED,
  V4L2PIX_CODING_DPCM,
  V4L2PIX_CODING_ALAW,
  V4L2PIX_CODING_PALETTE,
  /* A fixed palette of 5 reds, 9 greens and 5 blues. */
  V4L2PIX_CODING_CUBE,
} V4l2PixCoding;

/* Whether encoding can change a sample. */
static inline gboolean
v4l2pix_coding_is_lossy (V4l2PixCoding coding)
{
  return coding != V4L2PIX_CODING_NONE && coding != V4L2PIX_CODING_SIGNED;
}

typedef struct _V4l2PixStorage V4l2PixStorage;

typedef struct
{
  /* V4L2's name without its prefix; GStreamer's if there is no FourCC. */
  const gchar *name;
  /* 0 for the formats that only GStreamer has. */
  guint32 fourcc;
  V4l2PixModel model;
  /* The repeating group of each plane, in the notation of group.h, with " | "
   * between planes. NULL if frames have no fixed size. */
  const gchar *planes;
  /* The video/x-raw or video/x-bayer format with the same samples on this
   * host, which the running GStreamer may lack. Where table rows share one,
   * looking it up finds the first. For V4L2PIX_SUPPORT_CODEC, whole caps. */
  const gchar *stock;
  /* Pixels across and down for each chroma sample; 0 counts as 1. */
  guint8 chroma_width, chroma_height;
  /* The multi-planar API gives each plane a buffer of its own. */
  gboolean separate_buffers;
  /* A row ends with the last 32-bit word in use, not with a whole group. */
  gboolean ends_at_word;
  /* The samples are distances; of two views, those of the second. */
  gboolean has_distances;
  /* NULL if each plane is plain rows. */
  const V4l2PixStorage *storage;
  /* The colours at (0,0), (1,0), (0,1) and (1,1), such as "RGGB". */
  const gchar *mosaic;
  V4l2PixCoding coding;
  V4l2PixSupport support;
  /* An older name. */
  const gchar *alias;
  /* For V4L2PIX_SUPPORT_NAME_ONLY, why software cannot read it. */
  const gchar *obstacle;
} V4l2PixFormat;

/* Facts that are computed from the notation in a format's table row. */
typedef struct
{
  /* Bits of each component once its coding is undone; 0 if it is absent. */
  guint depth[V4L2PIX_MAX_COMPONENTS];
  guint max_depth;
  gboolean has_alpha;
  gboolean is_stereo;
  /* Whether `sample-shift` and `packing` apply. */
  gboolean has_word_samples;
  gboolean is_mipi;
  /* The planes of the notation; a storage may keep them all in one. */
  guint n_planes;
  struct
  {
    guint group_bytes;
    guint group_pixels;
    /* Picture rows for each row of the plane: 2 for the chroma of NV12. */
    guint row_height;
  } plane[V4L2PIX_MAX_PLANES];
} V4l2PixTraits;

extern const V4l2PixFormat v4l2pix_formats[];
extern const guint v4l2pix_n_formats;

const V4l2PixTraits *v4l2pix_format_traits (const V4l2PixFormat *format);

/* Pixels across and down for each sample of @component. */
guint v4l2pix_format_sample_width (
    const V4l2PixFormat *format, guint component);
guint v4l2pix_format_sample_height (
    const V4l2PixFormat *format, guint component);

/* Whether equal bytes at equal strides mean equal samples in both. */
gboolean v4l2pix_format_same_bytes (
    const V4l2PixFormat *a, const V4l2PixFormat *b);

/* Fails, saying what to do instead, unless it is an uncompressed picture. */
gboolean v4l2pix_format_check_convertible (
    const V4l2PixFormat *format, GError **error);

G_END_DECLS
