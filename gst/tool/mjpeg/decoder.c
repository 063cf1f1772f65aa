/* Decodes one JPEG frame to its own Y'CbCr samples, with libjpeg.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/mjpeg/decoder.h"

#ifdef HAVE_JPEG

#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#include <jpeglib.h>

#include <jerror.h>

#include "caps/label-decoded.h"
#include "format/lookup.h"

typedef struct
{
  struct jpeg_decompress_struct jpeg;
  /* Only a compressor offers the standard Huffman tables. */
  struct jpeg_compress_struct standard;
  struct jpeg_error_mgr errors;
  jmp_buf escape;
  GError **error;
  gboolean has_end_marker, has_stray_bytes;
} Decoder;

static void
on_error (j_common_ptr jpeg)
{
  Decoder *self = jpeg->client_data;
  gint code = jpeg->err->msg_code;
  gchar text[JMSG_LENGTH_MAX];

  jpeg->err->format_message (jpeg, text);
  v4l2pix_fail (self->error, V4L2PIX_ERROR_DAMAGED, "%s",
      code == JWRN_HIT_MARKER || !self->has_end_marker ? "it is cut short"
                                                       : text);
  longjmp (self->escape, 1);
}

/* libjpeg only warns about lost data, and makes up the rest of the picture. */
static void
on_message (j_common_ptr jpeg, int level)
{
  Decoder *self = jpeg->client_data;
  gint code = jpeg->err->msg_code;

  /* Some webcams never send the end marker. If samples are missing too,
   * another warning follows. */
  if (level >= 0 || code == JWRN_JPEG_EOF || code == JWRN_JFIF_MAJOR ||
      code == JWRN_NOT_SEQUENTIAL)
    return;
  if (code == JWRN_EXTRANEOUS_DATA && self->has_end_marker)
    self->has_stray_bytes = TRUE;
  else
    on_error (jpeg);
}

static void
decoder_clear (Decoder *self)
{
  jpeg_destroy_decompress (&self->jpeg);
  jpeg_destroy_compress (&self->standard);
}

/* Webcams leave the tables out, and mean those of ITU-T T.81, annex K. */
static void
add_standard_tables (Decoder *self)
{
  jpeg_create_compress (&self->standard);
  self->standard.in_color_space = JCS_YCbCr;
  jpeg_set_defaults (&self->standard);
  for (guint i = 0; i < NUM_HUFF_TBLS; i++) {
    self->jpeg.dc_huff_tbl_ptrs[i] = self->standard.dc_huff_tbl_ptrs[i];
    self->jpeg.ac_huff_tbl_ptrs[i] = self->standard.ac_huff_tbl_ptrs[i];
  }
}

static void
read_header (Decoder *self, const guint8 *data, gsize size)
{
  self->has_end_marker =
      size >= 2 && data[size - 2] == 0xff && data[size - 1] == JPEG_EOI;
  /* The zeros that fill up a buffer would decode as the missing samples. */
  while (size >= 2 && data[size - 1] == 0 && data[size - 2] != 0xff)
    size--;

  self->jpeg.err = self->standard.err = jpeg_std_error (&self->errors);
  self->jpeg.client_data = self->standard.client_data = self;
  self->errors.error_exit = on_error;
  self->errors.emit_message = on_message;
  jpeg_create_decompress (&self->jpeg);
  add_standard_tables (self);
  jpeg_mem_src (&self->jpeg, (guint8 *) data, size);
  jpeg_read_header (&self->jpeg, TRUE);
}

static gboolean
has_sampling_of (
    const struct jpeg_decompress_struct *jpeg, const V4l2PixFormat *format)
{
  for (gint c = 0; c < jpeg->num_components; c++) {
    const jpeg_component_info *component = &jpeg->comp_info[c];

    if (component->h_samp_factor *
                (gint) v4l2pix_format_sample_width (format, c) !=
            jpeg->max_h_samp_factor ||
        component->v_samp_factor *
                (gint) v4l2pix_format_sample_height (format, c) !=
            jpeg->max_v_samp_factor)
      return FALSE;
  }
  return TRUE;
}

/* Returns NULL for colours that no camera sends, such as CMYK. */
static const V4l2PixFormat *
format_of (const struct jpeg_decompress_struct *jpeg)
{
  static const gchar *const planar[] = {
      "YUV420", "YUV422P", "YUV444M", "YUV411P"};

  if (jpeg->jpeg_color_space == JCS_GRAYSCALE)
    return v4l2pix_format_from_name ("GREY");
  if (jpeg->jpeg_color_space == JCS_RGB)
    return v4l2pix_format_from_name ("RGB24");
  if (jpeg->jpeg_color_space != JCS_YCbCr)
    return NULL;
  for (guint i = 0; i < G_N_ELEMENTS (planar); i++) {
    const V4l2PixFormat *format = v4l2pix_format_from_name (planar[i]);

    if (has_sampling_of (jpeg, format))
      return format;
  }
  /* libjpeg upsamples the chroma of the rare other kinds. */
  return v4l2pix_format_from_name ("YUV24");
}

static void
set_label (V4l2PixLabel *label, const struct jpeg_decompress_struct *jpeg)
{
  const V4l2PixFormat *format = format_of (jpeg);
  V4l2PixColorimetry *colorimetry = &label->colorimetry;

  if (!colorimetry->colorspace)
    colorimetry->colorspace = V4L2PIX_COLORSPACE_SRGB;
  if (!colorimetry->ycbcr_enc)
    colorimetry->ycbcr_enc = V4L2PIX_YCBCR_ENC_601;
  if (!colorimetry->quantization)
    colorimetry->quantization = V4L2PIX_QUANTIZATION_FULL;
  if (!label->chroma_site)
    label->chroma_site = GST_VIDEO_CHROMA_SITE_JPEG;
  *label = v4l2pix_label_decoded (label, format);
  label->width = (gint) jpeg->image_width;
  label->height = (gint) jpeg->image_height;
}

static gboolean
try_describe (
    Decoder *self, const guint8 *data, gsize size, V4l2PixLabel *label)
{
  if (setjmp (self->escape))
    return FALSE;
  read_header (self, data, size);
  if (!format_of (&self->jpeg))
    return v4l2pix_fail (self->error, V4L2PIX_ERROR_UNSUPPORTED,
        "a JPEG of %d components is not grey, Y'CbCr or RGB",
        self->jpeg.num_components);
  set_label (label, &self->jpeg);
  return TRUE;
}

gboolean
v4l2pix_jpeg_describe (
    const guint8 *data, gsize size, V4l2PixLabel *label, GError **error)
{
  Decoder self = {.error = error};
  gboolean done = try_describe (&self, data, size, label);

  decoder_clear (&self);
  return done;
}

/* libjpeg writes whole blocks, so each band of rows goes through a buffer. */
static void
read_planes (struct jpeg_decompress_struct *jpeg, const V4l2PixLayout *layout,
    const V4l2PixFrame *frame)
{
  JSAMPARRAY bands[V4L2PIX_MAX_PLANES];

  for (guint p = 0; p < layout->n_planes; p++)
    bands[p] = jpeg->mem->alloc_sarray ((j_common_ptr) jpeg, JPOOL_IMAGE,
        (jpeg->comp_info[p].width_in_blocks + MAX_SAMP_FACTOR) * DCTSIZE,
        jpeg->comp_info[p].v_samp_factor * DCTSIZE);

  for (gint band = 0; jpeg->output_scanline < jpeg->output_height; band++) {
    jpeg_read_raw_data (jpeg, bands, jpeg->max_v_samp_factor * DCTSIZE);
    for (guint p = 0; p < layout->n_planes; p++) {
      gint rows = jpeg->comp_info[p].v_samp_factor * DCTSIZE;
      gint end = MIN ((band + 1) * rows, v4l2pix_layout_plain_rows (layout, p));

      for (gint y = band * rows; y < end; y++)
        memcpy (frame->data[p] + (gsize) y * frame->stride[p],
            bands[p][y % rows], v4l2pix_layout_plain_row_bytes (layout, p));
    }
  }
}

static void
read_pixels (struct jpeg_decompress_struct *jpeg, const V4l2PixFrame *frame)
{
  while (jpeg->output_scanline < jpeg->output_height) {
    JSAMPROW row =
        frame->data[0] + (gsize) jpeg->output_scanline * frame->stride[0];

    jpeg_read_scanlines (jpeg, &row, 1);
  }
}

static gboolean
check_same (const struct jpeg_decompress_struct *jpeg,
    const V4l2PixLayout *layout, GError **error)
{
  const V4l2PixFormat *format = format_of (jpeg);

  if (format && format == layout->format &&
      (gint) jpeg->image_width == layout->width &&
      (gint) jpeg->image_height == layout->height)
    return TRUE;
  return v4l2pix_fail (error, V4L2PIX_ERROR_DAMAGED,
      "it is %s at %ux%u, but the first is %s at %dx%d",
      format ? format->name : "CMYK", jpeg->image_width, jpeg->image_height,
      layout->format->name, layout->width, layout->height);
}

static gboolean
try_decode (Decoder *self, const guint8 *data, gsize size,
    const V4l2PixLayout *layout, const V4l2PixFrame *frame)
{
  struct jpeg_decompress_struct *jpeg = &self->jpeg;

  if (setjmp (self->escape))
    return FALSE;
  read_header (self, data, size);
  if (!check_same (jpeg, layout, self->error))
    return FALSE;
  jpeg->out_color_space = jpeg->jpeg_color_space;
  jpeg->raw_data_out = layout->n_planes > 1;
  jpeg->do_fancy_upsampling = !jpeg->raw_data_out;
  jpeg_start_decompress (jpeg);
  if (jpeg->raw_data_out)
    read_planes (jpeg, layout, frame);
  else
    read_pixels (jpeg, frame);
  jpeg_finish_decompress (jpeg);
  return TRUE;
}

gboolean
v4l2pix_jpeg_decode (const guint8 *data, gsize size,
    const V4l2PixLayout *layout, const V4l2PixFrame *frame,
    gboolean *has_stray_bytes, GError **error)
{
  Decoder self = {.error = error};
  gboolean done = try_decode (&self, data, size, layout, frame);

  *has_stray_bytes = self.has_stray_bytes;
  decoder_clear (&self);
  return done;
}

#else

static gboolean
fail_without_libjpeg (GError **error)
{
  return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
      "this v4l2pix was built without libjpeg; open MJPEG with "
      "`filesrc ! jpegparse ! jpegdec`");
}

gboolean
v4l2pix_jpeg_describe (
    const guint8 *data, gsize size, V4l2PixLabel *label, GError **error)
{
  return fail_without_libjpeg (error);
}

gboolean
v4l2pix_jpeg_decode (const guint8 *data, gsize size,
    const V4l2PixLayout *layout, const V4l2PixFrame *frame,
    gboolean *has_stray_bytes, GError **error)
{
  return fail_without_libjpeg (error);
}

#endif
