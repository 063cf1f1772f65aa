/* Recognises an MJPEG dump.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "tool/guess/contact-sheet.h"
#include "tool/guess/row-statistics.h"

G_BEGIN_DECLS

/* If the file is MJPEG, fills in @entry with its first whole picture and returns
 * the memory that holds that. Otherwise it returns NULL. */
guint8 *v4l2pix_guess_mjpeg (
    const V4l2PixFileHead *head, V4l2PixSheetEntry *entry);

G_END_DECLS
