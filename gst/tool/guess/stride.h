/* Works out the padding that a description leaves open.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "tool/guess/row-statistics.h"

G_BEGIN_DECLS

/* With no padding in @label, sets the stride at which whole frames fill the
 * file, and fails with the list if there are several. @note gets what the user
 * should be told, or NULL. */
gboolean v4l2pix_infer_stride (
    const V4l2PixDump *dump, V4l2PixLabel *label, gchar **note, GError **error);

/* For a label from the driver: `v4l2-ctl --stream-to` leaves out the bytes
 * between planes and, on some devices, those after rows. Returns a note if the
 * file calls for such a change, or NULL. */
gchar *v4l2pix_drop_unsaved_padding (
    const V4l2PixDump *dump, V4l2PixLabel *label);

G_END_DECLS
