/* A picture of every guess, for a person to choose from.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "tool/guess/guess.h"

G_BEGIN_DECLS

/* Writes a PNG in which each guess has its number and, beside it, its twin with
 * red and blue exchanged. */
gboolean v4l2pix_sheet_write (const gchar *path, const V4l2PixDump *dump,
    const V4l2PixGuess *guesses, guint count, GError **error);

G_END_DECLS
