/* A frame in memory, as both the product and the reference see it.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/converter.h"
#include "reference/coding.h"
#include "reference/frame.h"

G_BEGIN_DECLS

typedef struct
{
  V4l2PixLayout layout;
  /* Starts as sRGB, with the 601 matrix, limited for Y'CbCr. */
  V4l2PixColor color;
  /* For an output, where in the input it starts. */
  gint crop_x, crop_y;
  /* For an input, its brightest light in cd/m², or 0. */
  gdouble peak;
  guint8 *data;

  /* The format is NULL for the stock formats that the reference lacks. */
  RefGeometry geometry;
  RefFormat *variant;
} Image;

/* The names of the table's uncompressed formats: all of them, or those that the
 * reference knows. */
GPtrArray *list_formats (gboolean referenced_only);

/* The format with 16 bits a sample that holds all that this one does. */
const gchar *widest_format (const gchar *name);

/* Grows a size until both formats can have it. */
void fit_size (const gchar *a, const gchar *b, gint *width, gint *height);

/* Rows get at least @padding spare bytes if the format allows any. Aborts if
 * the product places the planes otherwise than the reference. */
Image *image_new (const gchar *format, gint width, gint height, gint padding);
void image_free (Image *image);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Image, image_free)

void image_set_field (Image *image, V4l2PixField field);
void image_set_strides (Image *image, const gint *strides);
void image_set_shift (Image *image, gint sample_shift);
void image_set_packing (Image *image, V4l2PixPacking packing);

static inline gboolean
image_has_two_fields (const Image *image)
{
  return image->layout.field != V4L2PIX_FIELD_NONE &&
      !v4l2pix_field_is_single (image->layout.field);
}

V4l2PixFrame image_frame (const Image *image);
gboolean image_equal (const Image *a, const Image *b);

/* Of two unpadded RGB24 images, without @border pixels at each edge. */
gdouble image_psnr (const Image *a, const Image *b, gint border);

/* The same bytes on every machine. */
void fill_random (guint8 *data, gsize size, guint32 seed);

/* Fills spare bits and padding too, but avoids codes without a meaning. */
void image_randomize (Image *image, guint32 seed);

/* The reference's reading and writing, with the default tables. */
RefPicture *image_read (const Image *image);
void image_write (Image *image, const RefPicture *samples);

/* Sets pixel after pixel of a format without subsampling, @n_components codes
 * each. */
void image_set_pixels (Image *image, const gint *codes, gint n_components);

G_END_DECLS
