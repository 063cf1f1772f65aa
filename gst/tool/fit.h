/* Completes a dump's description from the dump itself.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "tool/args.h"
#include "tool/input.h"

G_BEGIN_DECLS

/* Fills in or corrects the stride, stored height and packing of @label, where
 * no option states them, and says so in notes. @input stays where it is. */
gboolean v4l2pix_fit_label (V4l2PixLabel *label, V4l2PixInput *input,
    const V4l2PixArgs *args, GError **error);

G_END_DECLS
