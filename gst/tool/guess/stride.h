/* Works out the stride from the size of a file.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "tool/guess/row-statistics.h"

G_BEGIN_DECLS

/* Sets the stride and the stored height that @label leaves open, from the size
 * of the file and from its bytes. Fails with a list if they leave several. @note
 * is set to a message for the user, or NULL. */
gboolean v4l2pix_infer_stride (const V4l2PixFileHead *head, V4l2PixLabel *label,
    gchar **note, GError **error);

/* `v4l2-ctl --stream-to` leaves out the bytes between planes and, on some
 * devices, those after rows. If the file fits only without them, this removes
 * them from @label and returns a message for the user. Otherwise it returns
 * NULL. */
gchar *v4l2pix_drop_unsaved_padding (
    const V4l2PixFileHead *head, V4l2PixLabel *label);

G_END_DECLS
