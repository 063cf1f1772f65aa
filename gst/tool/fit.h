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
 * no option states them, and says so in notes. @input stays where it is. With
 * @may_wait, a pipe gets the time to show that it ends after a few frames. */
gboolean v4l2pix_fit_label (V4l2PixLabel *label, V4l2PixInput *input,
    const V4l2PixArgs *args, gboolean may_wait, GError **error);

G_END_DECLS
