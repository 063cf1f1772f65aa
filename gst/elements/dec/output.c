/* What v4l2pixdec offers downstream, and how it fills those buffers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/dec/output.h"

#include "caps/buffer.h"
#include "caps/caps.h"
#include "caps/label-decoded.h"
#include "codecs/s5c.h"
#include "elements/dec/pool.h"
#include "engine/converter.h"
#include "format/lookup.h"

#define MEDIA_JPEG "image/jpeg"

struct _GstV4l2PixDecOutput
{
  V4l2PixInfo input;
  /* For pictures, not for JPEG. */
  GstCaps *caps;
  V4l2PixInfo info;
  GstBufferPool *pool;
  /* Only for a mosaic that downstream does not take. */
  V4l2PixConverter *demosaicer;
  guint8 *mosaic_bytes;
  V4l2PixFrame mosaic;
};

GstCaps *
gst_v4l2pix_dec_new_sink_template (void)
{
  GstCaps *caps = gst_caps_new_empty ();

  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    if (v4l2pix_decoded_format (&v4l2pix_formats[i]))
      gst_caps_append (caps,
          gst_caps_new_simple (V4L2PIX_MEDIA_V4L2, "format", G_TYPE_STRING,
              v4l2pix_formats[i].name, "width", GST_TYPE_INT_RANGE, 1, G_MAXINT,
              "height", GST_TYPE_INT_RANGE, 1, G_MAXINT, NULL));
  }
  return gst_caps_simplify (caps);
}

GstCaps *
gst_v4l2pix_dec_restrict_input (GstCaps *sink_template, const GstCaps *wanted)
{
  static const gchar *const names[] = {"framerate", "width", "height"};
  g_autoptr (GstCaps) limits = gst_caps_new_empty ();

  if (gst_caps_get_size (wanted) == 0)
    return gst_caps_ref (sink_template);
  for (guint s = 0; s < gst_caps_get_size (wanted); s++) {
    const GstStructure *output = gst_caps_get_structure (wanted, s);
    GstStructure *limit = gst_structure_new_empty (V4L2PIX_MEDIA_V4L2);

    for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
      if (gst_structure_has_field (output, names[i]))
        gst_structure_set_value (
            limit, names[i], gst_structure_get_value (output, names[i]));
    }
    /* The JPEG has a size of its own, and stock caps count both fields. */
    if (gst_structure_has_name (output, MEDIA_JPEG))
      gst_structure_remove_fields (limit, "width", "height", NULL);
    if (gst_caps_features_contains (gst_caps_get_features (wanted, s),
            GST_CAPS_FEATURE_FORMAT_INTERLACED))
      gst_structure_remove_field (limit, "height");
    limits = gst_caps_merge_structure (limits, limit);
  }
  return gst_caps_intersect_full (
      limits, sink_template, GST_CAPS_INTERSECT_FIRST);
}

V4l2PixLabel
gst_v4l2pix_dec_decoded_label (const V4l2PixLabel *input)
{
  return v4l2pix_label_decoded (input, v4l2pix_decoded_format (input->format));
}

static void
add_stock_caps (GstCaps *candidates, const V4l2PixInfo *info)
{
  GstCaps *caps = v4l2pix_info_to_stock_caps (info);

  if (caps)
    gst_caps_append (candidates, caps);
}

static void
add_demosaiced_caps (GstCaps *candidates, const V4l2PixInfo *mosaic)
{
  V4l2PixInfo rgb = *mosaic;

  rgb.layout.format = v4l2pix_format_from_stock ("ARGB64");
  rgb.color = v4l2pix_color_nearest_gst (&mosaic->color);
  if (v4l2pix_layout_resolve (&rgb.layout, NULL, NULL))
    add_stock_caps (candidates, &rgb);
}

GstCaps *
gst_v4l2pix_dec_make_candidates (const V4l2PixLabel *input, GError **error)
{
  V4l2PixLabel label = gst_v4l2pix_dec_decoded_label (input);
  V4l2PixInfo info;
  GstCaps *candidates;

  if (!v4l2pix_label_resolve (&label, &info, error))
    return NULL;

  /* The decoders write at any stride, so stock caps always tell the layout. */
  candidates = gst_caps_new_empty ();
  add_stock_caps (candidates, &info);
  candidates = gst_caps_merge (candidates, v4l2pix_info_to_v4l2_caps (&info));
  if (label.format->model == V4L2PIX_MODEL_BAYER)
    add_demosaiced_caps (candidates, &info);
  /* The JPEG has a size of its own. */
  if (v4l2pix_s5c_is_format (input->format))
    gst_caps_append (candidates,
        gst_caps_new_simple (MEDIA_JPEG, "framerate", GST_TYPE_FRACTION,
            info.fps_n, info.fps_d, NULL));
  return candidates;
}

static gboolean
keep_only_format (GQuark field, GValue *value, gpointer unused)
{
  return field == g_quark_from_static_string ("format");
}

static void
add_to_template (GstCaps **caps, const V4l2PixFormat *format, gint field)
{
  V4l2PixLabel input;
  g_autoptr (GstCaps) candidates = NULL;

  v4l2pix_label_init (&input);
  input.format = format;
  input.width = input.height = 16;
  input.field = field;
  candidates = gst_v4l2pix_dec_make_candidates (&input, NULL);
  for (guint i = 0; i < gst_caps_get_size (candidates); i++)
    gst_structure_filter_and_map_in_place (
        gst_caps_get_structure (candidates, i), keep_only_format, NULL);
  *caps = gst_caps_merge (*caps, g_steal_pointer (&candidates));
}

GstCaps *
gst_v4l2pix_dec_new_src_template (void)
{
  GstCaps *caps = gst_caps_new_empty ();

  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    if (!v4l2pix_decoded_format (&v4l2pix_formats[i]))
      continue;
    add_to_template (&caps, &v4l2pix_formats[i], V4L2PIX_FIELD_NONE);
    add_to_template (&caps, &v4l2pix_formats[i], V4L2PIX_FIELD_ALTERNATE);
  }
  return gst_caps_simplify (caps);
}

static gboolean
prepare_demosaicing (
    GstV4l2PixDecOutput *self, const V4l2PixLabel *input, GError **error)
{
  V4l2PixLabel label = gst_v4l2pix_dec_decoded_label (input);
  V4l2PixInfo mosaic;
  V4l2PixSettings settings;

  if (!v4l2pix_label_resolve (&label, &mosaic, error))
    return FALSE;
  self->mosaic_bytes = g_try_malloc (mosaic.layout.size);
  if (!self->mosaic_bytes)
    return v4l2pix_fail (error, V4L2PIX_ERROR_TOO_LARGE,
        "there is no memory for a mosaic of %dx%d", label.width, label.height);

  v4l2pix_settings_init (&settings);
  self->demosaicer = v4l2pix_converter_new ();
  return v4l2pix_frame_from_memory (&self->mosaic, &mosaic.layout,
             self->mosaic_bytes, mosaic.layout.size, error) &&
      v4l2pix_converter_configure (self->demosaicer,
          &(V4l2PixConversion){
              mosaic.layout, self->info.layout, mosaic.color, self->info.color},
          &settings, error);
}

static gboolean
prepare_pictures (GstV4l2PixDecOutput *self, const V4l2PixLabel *input,
    GstCaps *caps, GError **error)
{
  if (!v4l2pix_info_from_caps (&self->info, caps, error))
    return FALSE;
  self->caps = gst_caps_ref (caps);
  return v4l2pix_format_same_bytes (self->info.layout.format,
             v4l2pix_decoded_format (input->format)) ||
      prepare_demosaicing (self, input, error);
}

GstV4l2PixDecOutput *
gst_v4l2pix_dec_output_new (
    const V4l2PixLabel *input, GstCaps *caps, GError **error)
{
  GstV4l2PixDecOutput *self = g_new0 (GstV4l2PixDecOutput, 1);

  if (v4l2pix_label_resolve (input, &self->input, error) &&
      (gst_structure_has_name (gst_caps_get_structure (caps, 0), MEDIA_JPEG) ||
          prepare_pictures (self, input, caps, error)))
    return self;
  gst_v4l2pix_dec_output_free (self);
  return NULL;
}

void
gst_v4l2pix_dec_output_free (GstV4l2PixDecOutput *output)
{
  if (output->pool)
    gst_buffer_pool_set_active (output->pool, FALSE);
  gst_clear_object (&output->pool);
  gst_clear_caps (&output->caps);
  g_clear_pointer (&output->demosaicer, v4l2pix_converter_free);
  g_free (output->mosaic_bytes);
  g_free (output);
}

GstFlowReturn
gst_v4l2pix_dec_output_acquire (
    GstV4l2PixDecOutput *output, GstPad *pad, GstBuffer **buffer)
{
  *buffer = NULL;
  if (!output->caps)
    return GST_FLOW_OK;
  if (!output->pool)
    output->pool = gst_v4l2pix_dec_decide_pool (
        pad, output->caps, output->info.layout.size);
  return output->pool
      ? gst_buffer_pool_acquire_buffer (output->pool, buffer, NULL)
      : GST_FLOW_ERROR;
}

static V4l2PixDecoded
next_jpeg (GstV4l2PixDecOutput *self, V4l2PixDecoder *decoder,
    const V4l2PixPacket *packet, GstBuffer **buffer, GError **error)
{
  g_autoptr (GBytes) jpeg =
      v4l2pix_s5c_extract_jpeg (&self->input.layout, packet, error);

  /* The UYVY picture is not wanted. */
  v4l2pix_decoder_interrupt (decoder, NULL);
  if (!jpeg)
    return V4L2PIX_DECODED_DAMAGED;
  if (g_bytes_get_size (jpeg) == 0)
    return V4L2PIX_DECODED_EMPTY;
  *buffer = gst_buffer_new_wrapped_bytes (jpeg);
  return V4L2PIX_DECODED_PICTURE;
}

static V4l2PixDecoded
fill_picture (GstV4l2PixDecOutput *self, V4l2PixDecoder *decoder,
    GstBuffer *buffer, GError **error)
{
  g_auto (V4l2PixMapping) mapping = {0};
  V4l2PixDecoded result;

  if (!v4l2pix_buffer_map (&mapping, buffer, &self->info, GST_MAP_WRITE, error))
    return V4L2PIX_DECODED_FAILED;
  if (!self->demosaicer)
    return v4l2pix_decoder_next (decoder, &mapping.frame, error);

  result = v4l2pix_decoder_next (decoder, &self->mosaic, error);
  if (result == V4L2PIX_DECODED_PICTURE &&
      !v4l2pix_converter_convert (
          self->demosaicer, &self->mosaic, &mapping.frame, error))
    return V4L2PIX_DECODED_FAILED;
  return result;
}

V4l2PixDecoded
gst_v4l2pix_dec_output_next (GstV4l2PixDecOutput *output,
    V4l2PixDecoder *decoder, const V4l2PixPacket *packet, GstBuffer **buffer,
    GError **error)
{
  return output->caps ? fill_picture (output, decoder, *buffer, error)
                      : next_jpeg (output, decoder, packet, buffer, error);
}
