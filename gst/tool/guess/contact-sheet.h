/* A picture of every guess, for a person to choose from.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"

G_BEGIN_DECLS

typedef struct
{
  /* The format that the caption names. */
  const V4l2PixFormat *named;
  V4l2PixLabel label;
  /* The format with red and blue swapped, or NULL. */
  const V4l2PixFormat *swapped;
  const guint8 *data;
  gsize size;
} V4l2PixSheetEntry;

/* Writes a PNG that shows each entry with its number, and beside it the same
 * picture with red and blue swapped. All are drawn with look=natural. */
gboolean v4l2pix_contact_sheet_write (const gchar *path,
    const V4l2PixSheetEntry *entries, guint count, GError **error);

G_END_DECLS
