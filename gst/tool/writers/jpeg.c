/* Writes JPEG, where libjpeg was found.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/writers/writer.h"

#ifdef HAVE_JPEG

#include <jpeglib.h>
#include <setjmp.h>

#include "tool/console.h"

#define QUALITY 95

typedef struct
{
  struct jpeg_compress_struct jpeg;
  struct jpeg_error_mgr errors;
  jmp_buf escape;
} Encoder;

static void
escape (j_common_ptr jpeg)
{
  longjmp (((Encoder *) jpeg)->escape, 1);
}

static gboolean
encode (
    Encoder *encoder, FILE *stream, const V4l2PixInfo *info, const guint8 *data)
{
  const V4l2PixLayout *layout = &info->layout;
  struct jpeg_compress_struct *jpeg = &encoder->jpeg;

  if (setjmp (encoder->escape))
    return FALSE;
  jpeg_create_compress (jpeg);
  jpeg_stdio_dest (jpeg, stream);
  jpeg->image_width = layout->width;
  jpeg->image_height = layout->height;
  jpeg->input_components = layout->stride[0] / layout->width;
  jpeg->in_color_space = jpeg->input_components == 1 ? JCS_GRAYSCALE : JCS_RGB;
  jpeg_set_defaults (jpeg);
  jpeg_set_quality (jpeg, QUALITY, TRUE);
  /* Subsampling would hide chroma faults that are in the input. */
  jpeg->comp_info[0].h_samp_factor = jpeg->comp_info[0].v_samp_factor = 1;
  /* JFIF holds pixels per unit, which is the inverse of a pixel's size. */
  if (MAX (info->par_n, info->par_d) <= G_MAXUINT16) {
    jpeg->X_density = info->par_d;
    jpeg->Y_density = info->par_n;
  }

  jpeg_start_compress (jpeg, TRUE);
  while (jpeg->next_scanline < jpeg->image_height) {
    JSAMPROW row =
        (JSAMPROW) data + (gsize) jpeg->next_scanline * layout->stride[0];

    jpeg_write_scanlines (jpeg, &row, 1);
  }
  jpeg_finish_compress (jpeg);
  return TRUE;
}

static gboolean
write_jpeg (
    V4l2PixOutput *output, const V4l2PixPicture *picture, GError **error)
{
  Encoder encoder = {0};
  gboolean done;

  encoder.jpeg.err = jpeg_std_error (&encoder.errors);
  encoder.errors.error_exit = escape;
  /* Only the disk or memory can fail, and both set errno. */
  done = encode (&encoder, output->stream, picture->info, picture->data) ||
      v4l2pix_file_error (error, "write", output->name);
  jpeg_destroy_compress (&encoder.jpeg);
  return done;
}

#else

static gboolean
write_jpeg (
    V4l2PixOutput *output, const V4l2PixPicture *picture, GError **error)
{
  return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
      "this v4l2pix was built without libjpeg; write PNG instead");
}

#endif

const V4l2PixWriter v4l2pix_jpeg_writer = {
    .name = "jpeg",
    .other_extension = "jpg",
    .formats = (const gchar *const[]){"GREY", "RGB24", NULL},
    .is_picture = TRUE,
    .write = write_jpeg,
};
