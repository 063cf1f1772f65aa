/* Finds the black level, matrices and white-balance curve in a tuning file.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <stdio.h>
#include "engine/tuning/tuning.h"

G_BEGIN_DECLS

/* Fills in a @tuning of all zeros. It exists only in builds with libyaml. */
gboolean v4l2pix_tuning_parse (
    V4l2PixTuning *tuning, FILE *stream, GError **error);

G_END_DECLS
