/* Finds a header before the first row of a dump.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "tool/guess/row-statistics.h"

G_BEGIN_DECLS

typedef struct
{
  /* In bytes; 0 if there seems to be none. */
  gsize size;
  /* Whether the data shows where it ends. If not, only the size of the file
   * speaks for it. */
  gboolean is_seen;
} V4l2PixHeader;

V4l2PixHeader v4l2pix_find_header (
    const V4l2PixFileHead *head, gint stride, gint height);

G_END_DECLS
