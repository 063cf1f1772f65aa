/* What each bit in a row's repeating group of bytes stands for.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* A group is written as bytes and words, lowest address first:
 *
 *   R G B                  one byte each
 *   le16{R:5 G:6 B:5}      a word's fields from the top bit down; also be, and
 *                          ne for the host's order
 *   Y1:10                  10 bits of the group's second Y sample
 *   Y1[9:2]                bits 9 to 2 of it
 *
 * The components are R G B, Y U V or H S V, A for alpha and Z for a second
 * view. X bits are ones, 0 bits are zeros, and - bits are not stored at all.
 */

#include <glib.h>

G_BEGIN_DECLS

#define REF_MAX_GROUP_BITS 256

enum
{
  REF_SECOND_VIEW = 1,
  REF_ALPHA = 3,
  REF_COMPONENTS,
  REF_ONE = REF_COMPONENTS,
  REF_ZERO,
  REF_NOT_STORED,
};

typedef struct
{
  guint8 component, sample, place;
} RefBit;

typedef struct
{
  gint bytes;
  /* At 8 * byte + bit. */
  RefBit bit[REF_MAX_GROUP_BITS];
  /* How many bits of the byte, from each one up, continue its field. */
  guint8 run[REF_MAX_GROUP_BITS];
  gint samples[REF_COMPONENTS], depth[REF_COMPONENTS];
  gboolean big_endian;
} RefGroup;

void ref_group_parse (RefGroup *group, const gchar *text);

/* Moves the sample of each 16-bit word so that @shift bits lie below it. */
void ref_group_shift (RefGroup *group, gint shift);

/* A word of @bits that holds @samples grey samples from its low end up, or
 * from its high end down. */
gchar *ref_bit_stream (gint bits, gint samples, gint depth, gboolean msb_first);

G_END_DECLS
