/* A frame in memory, as both the product and the reference see it.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "image.h"

#include "format/lookup.h"

#include <math.h>
#include <string.h>

GPtrArray *
list_formats (gboolean referenced_only)
{
  GPtrArray *names = g_ptr_array_new ();

  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    const V4l2PixFormat *format = &v4l2pix_formats[i];

    if (format->support == V4L2PIX_SUPPORT_CONVERT &&
        (!referenced_only || ref_format (format->name)))
      g_ptr_array_add (names, (gpointer) format->name);
  }
  return names;
}

static const V4l2PixFormat *
find_row (const gchar *name)
{
  const V4l2PixFormat *format = v4l2pix_format_from_name (name);

  if (!format)
    format = v4l2pix_format_from_stock (name);
  if (!format)
    g_error ("the table has no %s", name);
  return format;
}

const gchar *
widest_format (const gchar *name)
{
  const V4l2PixFormat *format = find_row (name);
  gchar bayer[16];

  switch (format->model) {
    case V4L2PIX_MODEL_YUV:
      return "AYUV64";
    case V4L2PIX_MODEL_GREY:
      return v4l2pix_format_traits (format)->is_stereo ? "Y16I" : "Y16";
    case V4L2PIX_MODEL_BAYER:
      g_snprintf (bayer, sizeof bayer, "S%s16", format->mosaic);
      return find_row (bayer)->name;
    default:
      return "ARGB64";
  }
}

void
fit_size (const gchar *a, const gchar *b, gint *width, gint *height)
{
  const RefFormat *formats[] = {ref_format (a), ref_format (b)};

  for (gint i = 0; i < 3; i++)
    if (formats[i % 2])
      ref_fit_size (formats[i % 2], width, height);
}

static void
check_planes (const Image *image)
{
  const V4l2PixLayout *layout = &image->layout;
  const RefGeometry *geometry = &image->geometry;
  gboolean same = (gint) layout->n_planes == geometry->n_planes &&
      layout->size == ref_frame_size (geometry);

  for (gint p = 0; p < geometry->n_planes; p++)
    same &= layout->stride[p] == geometry->stride[p] &&
        layout->offset[p] == ref_plane_offset (geometry, p);
  if (!same)
    g_error ("%s %dx%d: strides %d and %d in %" G_GSIZE_FORMAT " bytes, but "
             "the reference has %d and %d in %" G_GSIZE_FORMAT,
        layout->format->name, layout->width, layout->height, layout->stride[0],
        layout->stride[1], layout->size, geometry->stride[0],
        geometry->stride[1], ref_frame_size (geometry));
}

static void
resolve (Image *image, const V4l2PixPlaneLayout *plane_layout)
{
  V4l2PixLayout *layout = &image->layout;
  g_autoptr (GError) error = NULL;

  if (!v4l2pix_layout_resolve (layout, plane_layout, &error))
    g_error ("%s %dx%d: %s", layout->format->name, layout->width,
        layout->height, error->message);
  if (image->geometry.format)
    check_planes (image);
  g_free (image->data);
  image->data = g_malloc0 (layout->size);
}

static V4l2PixColor
default_color (V4l2PixModel model)
{
  V4l2PixColor color = {GST_VIDEO_COLOR_PRIMARIES_BT709, V4L2PIX_TRANSFER_SRGB,
      .limited_range = model == V4L2PIX_MODEL_YUV};

  if (model == V4L2PIX_MODEL_YUV || model == V4L2PIX_MODEL_GREY)
    color.encoding = V4L2PIX_ENCODING_BT601;
  if (model == V4L2PIX_MODEL_HSV)
    color.encoding = V4L2PIX_ENCODING_HSV180;
  return color;
}

Image *
image_new (const gchar *format, gint width, gint height, gint padding)
{
  const RefFormat *reference = ref_format (format);
  Image *image = g_new0 (Image, 1);
  gint stride;

  v4l2pix_layout_init (&image->layout, find_row (format), width, height);
  image->color = default_color (image->layout.format->model);
  if (reference) {
    ref_geometry_init (&image->geometry, reference, width, height, padding);
    stride = image->geometry.stride[0];
  } else {
    stride = v4l2pix_layout_min_stride (&image->layout, 0) + padding;
  }
  resolve (image, &(V4l2PixPlaneLayout){.bytesperline = padding ? stride : 0});
  return image;
}

void
image_free (Image *image)
{
  g_free (image->variant);
  g_free (image->data);
  g_free (image);
}

void
image_set_strides (Image *image, const gint *strides)
{
  V4l2PixPlaneLayout plane_layout = {.n_strides = image->layout.n_planes};

  for (guint p = 0; p < plane_layout.n_strides; p++)
    plane_layout.strides[p] = image->geometry.stride[p] = strides[p];
  resolve (image, &plane_layout);
}

void
image_set_field (Image *image, V4l2PixField field)
{
  image->layout.field = field;
  if (field == V4L2PIX_FIELD_SEQ_TB)
    image->geometry.sequence = REF_TOP_FIELD_FIRST;
  if (field == V4L2PIX_FIELD_SEQ_BT)
    image->geometry.sequence = REF_BOTTOM_FIELD_FIRST;
  image_set_strides (image, image->layout.stride);
}

static RefFormat *
make_variant (Image *image)
{
  image->variant = g_new (RefFormat, 1);
  *image->variant = *image->geometry.format;
  image->geometry.format = image->variant;
  return image->variant;
}

void
image_set_shift (Image *image, gint sample_shift)
{
  RefFormat *format = make_variant (image);

  for (gint p = 0; p < format->n_planes; p++)
    ref_group_shift (&format->group[p], sample_shift);
  image->layout.sample_shift = sample_shift;
  image_set_strides (image, image->layout.stride);
}

void
image_set_packing (Image *image, V4l2PixPacking packing)
{
  RefGroup *group = make_variant (image)->group;
  g_autofree gchar *stream = ref_bit_stream (8 * group->bytes,
      group->samples[0], group->depth[0], packing == V4L2PIX_PACKING_MSB_FIRST);
  gboolean has_10_bits = group->depth[0] == 10;

  if (packing == V4L2PIX_PACKING_GIGE) {
    gint padding =
        image->geometry.stride[0] - ref_row_bytes (&image->geometry, 0);

    ref_group_parse (group,
        has_10_bits ? "Y0[9:2] le8{0:2 Y1[1:0] 0:2 Y0[1:0]} Y1[9:2]"
                    : "Y0[11:4] le8{Y1[3:0] Y0[3:0]} Y1[11:4]");
    image->layout.stride[0] = ref_row_bytes (&image->geometry, 0) + padding;
  } else {
    ref_group_parse (group, stream);
  }
  image->layout.packing = packing;
  image_set_strides (image, image->layout.stride);
}

V4l2PixFrame
image_frame (const Image *image)
{
  g_autoptr (GError) error = NULL;
  V4l2PixFrame frame;

  v4l2pix_frame_from_memory (
      &frame, &image->layout, image->data, image->layout.size, &error);
  g_assert_no_error (error);
  return frame;
}

gboolean
image_equal (const Image *a, const Image *b)
{
  return a->layout.size == b->layout.size &&
      memcmp (a->data, b->data, a->layout.size) == 0;
}

gdouble
image_psnr (const Image *a, const Image *b, gint border)
{
  gint stride = a->layout.stride[0];
  gdouble squares = 0, count = 0;

  for (gint y = border; y < a->layout.height - border; y++)
    for (gint i = 3 * border; i < stride - 3 * border; i++) {
      gint error = a->data[y * stride + i] - b->data[y * stride + i];

      squares += error * error;
      count++;
    }
  return 10 * log10 (255 * 255 * count / squares);
}

void
fill_random (guint8 *data, gsize size, guint32 seed)
{
  /* Knuth's 64-bit congruential generator; GRand is slow to seed. */
  guint64 state = (seed + 1) * G_GUINT64_CONSTANT (0x9e3779b97f4a7c15);

  for (gsize i = 0; i < size; i++) {
    state = state * G_GUINT64_CONSTANT (6364136223846793005) + 1;
    data[i] = state >> 56;
  }
}

void
image_randomize (Image *image, guint32 seed)
{
  const RefFormat *format = image->geometry.format;
  gboolean hues = image->color.encoding == V4L2PIX_ENCODING_HSV180;

  fill_random (image->data, image->layout.size, seed);
  if (format && (hues || format->coding == REF_CUBE)) {
    g_autoptr (RefPicture) codes = ref_read (&image->geometry, image->data);

    for (gint i = 0; i < ref_plane_length (codes->plane); i++) {
      gint code = (gint) codes->plane[0].values[i];

      codes->plane[0].values[i] = hues ? code % 180 : 16 + code % 225;
    }
    ref_write (&image->geometry, codes, image->data);
  }
}

RefPicture *
image_read (const Image *image)
{
  g_autoptr (RefPicture) codes = ref_read (&image->geometry, image->data);

  return ref_decode (codes, ref_default_tables ());
}

void
image_write (Image *image, const RefPicture *samples)
{
  g_autoptr (RefPicture) codes = ref_encode (samples, ref_default_tables ());

  ref_write (&image->geometry, codes, image->data);
}

void
image_set_pixels (Image *image, const gint *codes, gint n_components)
{
  g_autoptr (RefPicture) samples = image_read (image);

  ref_picture_set_pixels (samples, codes, n_components);
  image_write (image, samples);
}
