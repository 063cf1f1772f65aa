/* Converts frames of one format and colorimetry to another.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/conversion.h"
#include "engine/measured.h"
#include "engine/settings.h"
#include "format/frame.h"

G_BEGIN_DECLS

/* A converter may be used by only one thread at a time. */
typedef struct _V4l2PixConverter V4l2PixConverter;

V4l2PixConverter *v4l2pix_converter_new (void);
void v4l2pix_converter_free (V4l2PixConverter *converter);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (V4l2PixConverter, v4l2pix_converter_free)

/* Plans a conversion, replacing any earlier one but keeping the threads, and
 * the smoothed automatic levels while the input format stays. After a failure
 * the earlier plan still holds. */
gboolean v4l2pix_converter_configure (V4l2PixConverter *converter,
    const V4l2PixConversion *conversion, const V4l2PixSettings *settings,
    GError **error);

/* Checks both frames, then writes every byte of the output's planes: padding
 * becomes zeros. */
gboolean v4l2pix_converter_convert (V4l2PixConverter *converter,
    const V4l2PixFrame *in, const V4l2PixFrame *out, GError **error);

/* The same for single fields to a frame, and for a frame to `alternate`. */
gboolean v4l2pix_converter_weave (V4l2PixConverter *converter,
    const V4l2PixFrame *top, const V4l2PixFrame *bottom,
    const V4l2PixFrame *out, GError **error);
gboolean v4l2pix_converter_split (V4l2PixConverter *converter,
    const V4l2PixFrame *in, gboolean bottom, const V4l2PixFrame *out,
    GError **error);

/* The steps and kernels in use, valid until the next configure. */
const gchar *v4l2pix_converter_get_plan (const V4l2PixConverter *converter);

/* The values in use after the last frame. Before the first, automatic ones are
 * still at their defaults. */
V4l2PixMeasured v4l2pix_converter_get_measured (
    const V4l2PixConverter *converter);

/* For each stated option that does nothing for this conversion, a sentence that
 * starts with its name. The list ends with NULL, and is valid until the next
 * configure. */
const gchar *const *v4l2pix_converter_get_notes (
    const V4l2PixConverter *converter);

/* The working memory of each thread, in bytes, without colour tables. */
gsize v4l2pix_converter_get_scratch_size (const V4l2PixConverter *converter);

/* Whether the input's bytes, at their own strides, are already a valid
 * output, so that only the caps need to change. */
gboolean v4l2pix_converter_is_relabel (const V4l2PixConverter *converter);

/* Two reasons for a conversion to be slow: it changes the curve or the
 * gamut, or ORC cannot generate machine code here. */
gboolean v4l2pix_converter_uses_linear_light (
    const V4l2PixConverter *converter);
gboolean v4l2pix_converter_lacks_native_code (
    const V4l2PixConverter *converter);

/* Whether going from @in to @out means going through linear light. */
gboolean v4l2pix_color_needs_linear_light (
    const V4l2PixColor *in, const V4l2PixColor *out);

G_END_DECLS
