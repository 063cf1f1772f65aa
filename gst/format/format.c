/* What the table says about each format.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "format/format.h"

#include <string.h>

#include "format/group.h"

static gboolean
is_chroma (const V4l2PixFormat *format, guint component)
{
  return format->model == V4L2PIX_MODEL_YUV &&
      (component == 1 || component == 2);
}

guint
v4l2pix_format_sample_width (const V4l2PixFormat *format, guint component)
{
  return is_chroma (format, component) ? MAX (format->chroma_width, 1) : 1;
}

guint
v4l2pix_format_sample_height (const V4l2PixFormat *format, guint component)
{
  return is_chroma (format, component) ? MAX (format->chroma_height, 1) : 1;
}

static void
apply_coding (V4l2PixCoding coding, V4l2PixTraits *traits)
{
  if (coding == V4L2PIX_CODING_DPCM || coding == V4L2PIX_CODING_ALAW)
    traits->depth[0] = 10;
  if (coding == V4L2PIX_CODING_PALETTE || coding == V4L2PIX_CODING_CUBE)
    traits->depth[1] = traits->depth[2] = 8;
  if (coding == V4L2PIX_CODING_PALETTE)
    traits->depth[V4L2PIX_ALPHA] = 8;
}

static void
derive_traits (const V4l2PixFormat *format, V4l2PixTraits *traits)
{
  V4l2PixGroup group;

  traits->has_word_samples = format->planes != NULL;
  for (guint p = 0; v4l2pix_group_parse (
           &group, format->planes, p, V4L2PIX_OWN_SHIFT, V4L2PIX_PACKING_MIPI);
       p++) {
    guint first = group.samples[0].component;

    traits->n_planes++;
    traits->plane[p].group_bytes = group.bytes;
    traits->plane[p].group_pixels =
        group.count[first] * v4l2pix_format_sample_width (format, first);
    traits->plane[p].row_height = v4l2pix_format_sample_height (format, first);
    traits->has_word_samples &= group.has_word_samples;
    traits->is_mipi |= group.is_mipi && !format->storage;
    for (guint s = 0; s < group.n_samples; s++)
      traits->depth[group.samples[s].component] = group.samples[s].depth;
  }
  apply_coding (format->coding, traits);
  for (guint c = 0; c < V4L2PIX_MAX_COMPONENTS; c++)
    traits->max_depth = MAX (traits->max_depth, traits->depth[c]);
  traits->has_alpha = traits->depth[V4L2PIX_ALPHA] > 0;
  traits->is_stereo = format->model == V4L2PIX_MODEL_GREY &&
      traits->depth[V4L2PIX_SECOND_VIEW] > 0;
}

static gpointer
derive_all_traits (gpointer unused)
{
  V4l2PixTraits *all = g_new0 (V4l2PixTraits, v4l2pix_n_formats);

  for (guint i = 0; i < v4l2pix_n_formats; i++)
    derive_traits (&v4l2pix_formats[i], &all[i]);
  return all;
}

const V4l2PixTraits *
v4l2pix_format_traits (const V4l2PixFormat *format)
{
  static GOnce once = G_ONCE_INIT;
  const V4l2PixTraits *all = g_once (&once, derive_all_traits, NULL);

  return &all[format - v4l2pix_formats];
}

/* In a layout, "ne" means this processor's own byte order. */
static gchar
with_native_order (gchar letter)
{
  if (letter != 'n')
    return letter;
  return G_BYTE_ORDER == G_BIG_ENDIAN ? 'b' : 'l';
}

static gboolean
has_same_planes (const V4l2PixFormat *a, const V4l2PixFormat *b)
{
  gsize i = 0;

  while (a->planes[i] &&
      with_native_order (a->planes[i]) == with_native_order (b->planes[i]))
    i++;
  return a->planes[i] == b->planes[i];
}

gboolean
v4l2pix_format_same_bytes (const V4l2PixFormat *a, const V4l2PixFormat *b)
{
  return a == b ||
      (a->support == V4L2PIX_SUPPORT_CONVERT && b->support == a->support &&
          a->model == b->model && has_same_planes (a, b) &&
          a->chroma_width == b->chroma_width &&
          a->chroma_height == b->chroma_height && a->storage == b->storage &&
          a->coding == b->coding && g_strcmp0 (a->mosaic, b->mosaic) == 0);
}

gboolean
v4l2pix_format_check_convertible (const V4l2PixFormat *format, GError **error)
{
  switch (format->support) {
    case V4L2PIX_SUPPORT_CONVERT:
      return TRUE;
    case V4L2PIX_SUPPORT_DECODE:
      return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
          "%s is compressed; insert v4l2pixdec to decode it first",
          format->name);
    case V4L2PIX_SUPPORT_CODEC:
      return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
          "%s is compressed; insert decodebin, or a decoder for %s, first",
          format->name, format->stock);
    case V4L2PIX_SUPPORT_NAME_ONLY:
      return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
          "%s cannot be converted in software: %s", format->name,
          format->obstacle);
    default:
      return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
          "%s holds radio samples, not pictures; use v4l2pixsdr", format->name);
  }
}
