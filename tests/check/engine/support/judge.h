/* Runs conversions and holds them against the reference.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "image.h"
#include "reference/compare.h"

G_BEGIN_DECLS

/* Wherever settings are taken, NULL means the defaults. */
V4l2PixSettings default_settings (void);
V4l2PixSettings box_settings (void);

RefColor reference_color (const V4l2PixColor *color);

/* Plans on the process's one converter; a refusal aborts. */
V4l2PixConverter *configure (
    const Image *in, const Image *out, const V4l2PixSettings *settings);

/* Makes the next plan start on a new converter. */
void drop_converter (void);

/* These fill @out with junk first. */
void run (V4l2PixConverter *converter, const Image *in, Image *out);
void convert (const Image *in, Image *out, const V4l2PixSettings *settings);

typedef enum
{
  PART_TOP_FIELD,
  PART_BOTTOM_FIELD,
  PART_ALL,
} Part;

/* The samples of one part, by the tables in @settings. */
RefPicture *read_part (
    const Image *image, Part part, const V4l2PixSettings *settings);

/* Says what is wrong with @out_part of @out as a conversion of @in_part of
 * @in, or gives NULL. Covers samples, spare bits and padding. */
gchar *find_fault (const Image *in, Part in_part, const Image *out,
    Part out_part, const V4l2PixSettings *settings);

/* Names both sides and the settings that are not at their defaults. */
gchar *describe (
    const Image *in, const Image *out, const V4l2PixSettings *settings);

G_END_DECLS
