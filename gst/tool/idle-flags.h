/* Notes for the flags that do nothing for this input and output.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "tool/args.h"
#include "tool/target.h"

G_BEGIN_DECLS

/* Covers the flags that describe the input, the fields of --to, and what a DNG
 * cannot show. The engine has the notes for the other settings. The file holds
 * @stored, which decodes to @in. */
void v4l2pix_note_idle_flags (const V4l2PixArgs *args,
    const V4l2PixFormat *stored, const V4l2PixLabel *in,
    const V4l2PixTarget *target, const V4l2PixSettings *settings);

G_END_DECLS
