/* The reference's own list of formats, independent of the product's table.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "bits.h"

G_BEGIN_DECLS

#define REF_MAX_PLANES 4

typedef enum
{
  REF_RGB,
  REF_YUV,
  REF_GREY,
  REF_BAYER,
  REF_HSV,
} RefModel;

typedef enum
{
  REF_UNCODED,
  REF_DPCM,
  REF_ALAW,
  REF_PALETTE,
  REF_CUBE,
} RefCoding;

/* Where the bytes of the plain rows are kept. */
typedef enum
{
  REF_ROWS,
  REF_TILES,
  REF_Z_TILES,
  REF_MT2110T,
  REF_MT2110R,
  REF_COLUMNS,
  /* The rest have one plane in memory, and those after M420 no padding. */
  REF_JOINT_COLUMNS,
  REF_M420,
  REF_SPCA501,
  REF_SPCA505,
  REF_SPCA508,
  REF_CIT,
  REF_KONICA,
  REF_SN9C20X,
  REF_STV0680,
} RefOrder;

typedef struct
{
  /* The component at [y % 2][x % 2]. */
  gint at[2][2];
} RefMosaic;

typedef struct
{
  const gchar *name;
  RefModel model;
  /* Pixels across and down for each chroma sample. */
  gint across, down;
  gint n_planes;
  RefGroup group[REF_MAX_PLANES];
  /* Of the stored samples; 0 for a component that is absent. */
  gint depth[REF_COMPONENTS];
  RefOrder order;
  gint tile_bytes, tile_rows[2];
  RefCoding coding;
  RefMosaic mosaic;
  /* Samples are two's complement, and their codes count from the lowest. */
  gboolean is_signed;
  /* A row stops after the last 32-bit word that holds a sample. */
  gboolean ends_at_word;
} RefFormat;

/* By V4L2's name, or GStreamer's for what V4L2 lacks; NULL if unknown. */
const RefFormat *ref_format (const gchar *name);

/* Every RefFormat. */
const GPtrArray *ref_formats (void);

static inline gboolean
ref_is_chroma (const RefFormat *format, gint component)
{
  return format->model == REF_YUV && (component == 1 || component == 2);
}

static inline gint
ref_divide_up (gint value, gint divisor)
{
  return (value + divisor - 1) / divisor;
}

G_END_DECLS
