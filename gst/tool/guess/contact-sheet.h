/* A picture of every guess, for a person to choose from.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "tool/guess/guess.h"

G_BEGIN_DECLS

/* Writes a PNG that shows each guess with its number, and beside it the same
 * picture with red and blue swapped. */
gboolean v4l2pix_contact_sheet_write (const gchar *path,
    const V4l2PixFileHead *head, const V4l2PixGuess *guesses, guint count,
    GError **error);

G_END_DECLS
