/* Corrects what drivers are known to misreport about their format.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"

G_BEGIN_DECLS

/* @label is what a driver reported, as v4l2pix_label_from_v4l2_format() reads
 * it. These are corrected:
 *
 * - 10 to 14 bits in 16-bit words, with a stride that only packed samples fit;
 * - a bytesperline that cannot be true, where sizeimage can;
 * - Bayer that is said to be limited range.
 *
 * Anything else stays, so @label may still fail to resolve. Unless @notes is
 * NULL, it gets a new string for each correction: a sentence with no capital
 * and no full stop, like the text of an error. */
void v4l2pix_label_correct_misreports (V4l2PixLabel *label, GPtrArray *notes);

/* Returns the first plane's stride with which a frame of @label's format and
 * size takes exactly @size bytes, or 0 if there is none. */
gint v4l2pix_label_find_stride (const V4l2PixLabel *label, gint64 size);

G_END_DECLS
