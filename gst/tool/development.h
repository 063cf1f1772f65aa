/* The levels, balance and matrix of a picture, for DNG and for the user.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/info.h"
#include "engine/measured.h"
#include "engine/settings.h"

G_BEGIN_DECLS

/* What a raw editor is told to do with undeveloped samples. */
typedef struct
{
  /* The levels are in the units of the samples that are written. */
  V4l2PixMeasured values;
  /* In stops. */
  gdouble exposure;
} V4l2PixDevelopment;

/* Returns @settings without all that would change a sample's value. */
V4l2PixSettings v4l2pix_settings_undeveloped (const V4l2PixSettings *settings);

/* @measured comes from converting @in under @settings. The samples are written
 * as @out. */
V4l2PixDevelopment v4l2pix_development_of (const V4l2PixMeasured *measured,
    const V4l2PixSettings *settings, const V4l2PixInfo *in,
    const V4l2PixFormat *out);

/* Prints the values that were taken from the picture, if any, as flags. With
 * @has_exposure the white level is left out, since stating it would clip a DNG. */
void v4l2pix_note_automatic_values (const V4l2PixMeasured *measured,
    const V4l2PixSettings *settings, const V4l2PixInfo *in,
    const V4l2PixFormat *out, gboolean has_exposure);

G_END_DECLS
