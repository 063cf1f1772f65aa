/* The notation for the group of bytes that repeats along a row.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* A group is a list of bytes and words, lowest address first:
 *
 *   Y U Y V           one byte each
 *   le16{R5 G6 B5}    a little-endian word, its fields from the top bit down
 *   be16{...}         big-endian; ne16 is the host's order
 *   mipi40{Y10 ...}   the top byte of each sample, then all their low bits
 *
 * Components are R G B, Y U V, H S V, A for alpha, Z for a second view and P
 * for a photosite or palette index. X bits are written as ones and _ bits as
 * zeros; without a width they take the rest of the word. "..." repeats the
 * samples until the word is full. The leftmost pixel is at the low end of a
 * little-endian word and at the high end of the others.
 */

#include "format/format.h"

G_BEGIN_DECLS

#define V4L2PIX_MAX_GROUP_BYTES 32
#define V4L2PIX_MAX_GROUP_SAMPLES 25
#define V4L2PIX_MAX_DEPTH 20

/* A sample shift that leaves samples where their format puts them. */
#define V4L2PIX_OWN_SHIFT (-1)

typedef enum
{
  V4L2PIX_PACKING_MIPI,
  V4L2PIX_PACKING_LSB_FIRST,
  V4L2PIX_PACKING_MSB_FIRST,
  /* Two samples in three bytes, whether they have 10 bits or 12. */
  V4L2PIX_PACKING_GIGE,
} V4l2PixPacking;

/* The value of the `packing` property. */
const gchar *v4l2pix_packing_name (V4l2PixPacking packing);

typedef struct
{
  guint8 component;
  guint8 depth;
  /* Where each bit is, top bit first, as 8 * byte + bit in the group. */
  guint8 bit[V4L2PIX_MAX_DEPTH];
} V4l2PixSample;

typedef struct
{
  guint bytes;
  /* The samples of each component are in their order on the screen. */
  V4l2PixSample samples[V4L2PIX_MAX_GROUP_SAMPLES];
  guint n_samples;
  guint count[V4L2PIX_MAX_COMPONENTS];
  /* The group with every sample zero. */
  guint8 fill[V4L2PIX_MAX_GROUP_BYTES];
  /* Each sample has a 16-bit word to itself. */
  gboolean has_word_samples;
  gboolean is_mipi;
} V4l2PixGroup;

/* Reads one plane of a table row's notation; FALSE if it has no such plane. */
gboolean v4l2pix_group_parse (V4l2PixGroup *group, const gchar *planes,
    guint plane, gint sample_shift, V4l2PixPacking packing);

/* The sample of @component that is @index from the left. */
const V4l2PixSample *v4l2pix_group_sample (
    const V4l2PixGroup *group, guint component, guint index);

G_END_DECLS
