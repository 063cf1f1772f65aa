/* v4l2pixparse: cuts a raw dump into labelled frames.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/**
 * SECTION:element-v4l2pixparse
 * @title: v4l2pixparse
 *
 * Cuts a stream of bytes, such as `v4l2-ctl --stream-to` writes, into frames,
 * and gives them caps and timestamps. The properties take the values that the
 * driver reported; those left unset come from upstream's caps if there are
 * any, and else from V4L2's defaults. The frame rate defaults to 25/1, and
 * alternate fields start with the top one.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 filesrc location=dump.raw ! v4l2pixparse pixelformat=Y10P \
 *     width=1280 height=800 bytesperline=1664 ! v4l2pixconvert ! autovideosink
 * ]|
 */

#include "elements/parse/gstv4l2pixparse.h"

#include "caps/buffer.h"
#include "caps/caps.h"
#include "caps/stored-rows.h"
#include "elements/common/format-properties.h"
#include "elements/common/negotiation.h"
#include "elements/parse/seek-info.h"

GST_DEBUG_CATEGORY_STATIC (parse_debug);
#define GST_CAT_DEFAULT parse_debug

#define DEFAULT_FRAME_RATE 25

struct _GstV4l2PixParse
{
  GstBaseParse parent;

  GstV4l2PixFormatProperties props;
  /* Written under the object lock. */
  GstV4l2PixSeekInfo seek_info;
  /* Atomic. The properties or upstream's caps have changed. */
  guint label_is_stale;

  /* The rest belongs to the streaming thread. */
  V4l2PixLabel label;
  /* The possible source caps, best first; NULL if the label is invalid. */
  GstCaps *candidates;
  gboolean configured;
  /* The label does not state the field order, so upstream's flags are kept. */
  gboolean keeps_field_flags;
  /* The frames as they are in the dump, and as the source caps have them. */
  V4l2PixInfo dump, out;
  gboolean use_meta;
  gboolean upstream_has_time;
  /* The number of the next buffer in the dump. */
  guint64 index;
  gboolean has_frames;
  /* How many bytes the base class passed to handle_frame() last. */
  gsize n_waiting;
  gboolean refused_file;
};

G_DEFINE_TYPE (GstV4l2PixParse, gst_v4l2pix_parse, GST_TYPE_BASE_PARSE)
GST_ELEMENT_REGISTER_DEFINE (
    v4l2pixparse, "v4l2pixparse", GST_RANK_NONE, GST_TYPE_V4L2PIX_PARSE)

#define PARENT_CLASS GST_BASE_PARSE_CLASS (gst_v4l2pix_parse_parent_class)

static gboolean
check_has_frames (const V4l2PixLabel *label, GError **error)
{
  const V4l2PixFormat *format = label->format;

  if (!format || format->planes ||
      (format->support == V4L2PIX_SUPPORT_DECODE &&
          label->plane_layout.sizeimage))
    return TRUE;
  if (format->support == V4L2PIX_SUPPORT_NAME_ONLY)
    return v4l2pix_format_check_convertible (format, error);
  return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
      "%s has no frames of a fixed size to cut a dump into; %s", format->name,
      format->support == V4L2PIX_SUPPORT_DECODE
          ? "set sizeimage to the bytes that each takes in the dump"
          : "use v4l2pixlabel instead");
}

static GstCaps *
make_candidates (GstV4l2PixParse *self, GError **error)
{
  GstPad *pad = GST_BASE_PARSE_SINK_PAD (self);
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  V4l2PixLabel changes, *label = &self->label;
  GstCaps *candidates;

  if (!gst_v4l2pix_format_properties_read (
          &self->props, GST_ELEMENT (self), FALSE, &changes, error))
    return NULL;
  /* No caps event comes in pull mode. */
  if (!caps)
    caps = gst_pad_peer_query_caps (pad, NULL);
  v4l2pix_label_init (label);
  if (gst_caps_is_fixed (caps) &&
      !v4l2pix_label_from_caps (label, caps, changes.format ? NULL : error) &&
      !changes.format)
    return NULL;
  self->keeps_field_flags = label->format && !changes.field &&
      (label->field <= V4L2PIX_FIELD_NONE ||
          label->field == V4L2PIX_FIELD_INTERLACED);

  v4l2pix_label_merge (label, &changes);
  if (label->fps_n == 0) {
    label->fps_n = DEFAULT_FRAME_RATE;
    label->fps_d = 1;
  }
  if (!check_has_frames (label, error) ||
      !v4l2pix_label_resolve (label, &self->dump, error))
    return NULL;
  candidates = v4l2pix_label_to_caps (label, TRUE, error);
  if (candidates && !changes.format)
    gst_v4l2pix_keep_other_fields (candidates, caps);
  return candidates;
}

/* Reads the label if it has changed, and posts an error if it is wrong. */
static gboolean
ensure_label (GstV4l2PixParse *self)
{
  g_autoptr (GError) error = NULL;

  if (g_atomic_int_and (&self->label_is_stale, 0)) {
    gst_caps_take (&self->candidates, make_candidates (self, &error));
    self->configured = FALSE;
  }
  if (error)
    gst_v4l2pix_post_label_error (GST_ELEMENT (self), error);
  return self->candidates != NULL;
}

/* A last frame may lack its padding. */
static gsize
min_frame_size (const V4l2PixInfo *info)
{
  return info->layout.n_planes == 0 || info->palette_offset
      ? info->layout.size
      : info->layout.min_size;
}

static void
update_seek_info (GstV4l2PixParse *self)
{
  const V4l2PixInfo *info = &self->dump;
  const V4l2PixLayout *layout = &info->layout;
  guint64 per_frame = layout->field == V4L2PIX_FIELD_ALTERNATE ? 2 : 1;
  GstV4l2PixSeekInfo seek_info = {layout->size, min_frame_size (info),
      per_frame * info->fps_n, info->fps_d};
  gint64 bytes;

  GST_OBJECT_LOCK (self);
  self->seek_info = seek_info;
  GST_OBJECT_UNLOCK (self);

  gst_base_parse_set_min_frame_size (GST_BASE_PARSE (self), layout->size);
  if (gst_pad_peer_query_duration (
          GST_BASE_PARSE_SINK_PAD (self), GST_FORMAT_BYTES, &bytes) &&
      bytes > 0)
    gst_base_parse_set_duration (GST_BASE_PARSE (self), GST_FORMAT_TIME,
        (gint64) gst_v4l2pix_seek_info_get_duration (&seek_info, bytes), 0);
}

static gboolean
differs_from_caps (GstV4l2PixParse *self)
{
  return !v4l2pix_layout_same_planes (&self->dump.layout, &self->out.layout) ||
      self->dump.layout.size < self->out.layout.size;
}

/* Posts an error if it fails. */
static gboolean
configure (GstV4l2PixParse *self)
{
  GstPad *pad = GST_BASE_PARSE_SRC_PAD (self);
  g_autoptr (GstCaps) caps =
      gst_v4l2pix_negotiate_src_caps (pad, self->candidates);
  g_autoptr (GError) error = NULL;

  if (!caps || !v4l2pix_info_from_caps (&self->out, caps, &error)) {
    if (error)
      gst_v4l2pix_post_label_error (GST_ELEMENT (self), error);
    return FALSE;
  }

  self->dump.video_format = self->out.video_format;
  self->use_meta =
      differs_from_caps (self) && gst_v4l2pix_peer_takes_video_meta (pad, caps);
  update_seek_info (self);
  GST_DEBUG_OBJECT (self,
      "frames of %" G_GSIZE_FORMAT " bytes go out as %" GST_PTR_FORMAT,
      self->dump.layout.size, caps);
  return TRUE;
}

static gboolean
ensure_configured (GstV4l2PixParse *self)
{
  if (!ensure_label (self))
    return FALSE;
  if (gst_pad_check_reconfigure (GST_BASE_PARSE_SRC_PAD (self)) ||
      !self->configured)
    self->configured = configure (self);
  return self->configured;
}

/* Makes the streaming thread read the label again. The minimum frame size is
 * reset, since the new frames may be smaller. */
static void
invalidate_label (GstBaseParse *parse)
{
  g_atomic_int_set (&GST_V4L2PIX_PARSE (parse)->label_is_stale, TRUE);
  gst_base_parse_set_min_frame_size (parse, 1);
}

/* Posts an error unless @size bytes make a frame. */
static gboolean
check_dump_size (GstV4l2PixParse *self, guint64 size)
{
  const V4l2PixLayout *layout = &self->dump.layout;

  if (size >= min_frame_size (&self->dump))
    return TRUE;
  GST_ELEMENT_ERROR (self, STREAM, FORMAT,
      ("The stream ended after %" G_GUINT64_FORMAT
       " bytes, but one frame of %s at %dx%d with stride %d needs "
       "%" G_GSIZE_FORMAT
       ". Check pixelformat, width, height and bytesperline.",
          size, layout->format->name, layout->width, layout->height,
          layout->stride[0], layout->size),
      (NULL));
  return FALSE;
}

/* Drops the bytes as a frame. The base class would count skipped bytes as a
 * search for sync, and fail after 2 MiB. */
static GstFlowReturn
drop_partial_frame (GstV4l2PixParse *self, GstBaseParseFrame *frame)
{
  gsize size = gst_buffer_get_size (frame->buffer);
  g_autofree gchar *advice = v4l2pix_advise_stored_height (
      &self->dump.layout, frame->offset + size, TRUE);

  if (self->has_frames)
    GST_ELEMENT_WARNING (self, STREAM, FORMAT,
        ("Dropped the last %" G_GSIZE_FORMAT
         " bytes, since a frame needs %" G_GSIZE_FORMAT
         ". The dump is cut short, or the size or bytesperline is wrong.%s%s%s",
            size, self->dump.layout.size,
            advice ? " If the picture has a green band, set " : "",
            advice ? advice : "", advice ? "." : ""),
        (NULL));
  frame->flags |= GST_BASE_PARSE_FRAME_FLAG_DROP;
  return gst_base_parse_finish_frame (
      GST_BASE_PARSE (self), frame, (gint) size);
}

/* Only the first frame after a start or seek needs a timestamp. For the others
 * the base class adds up the durations, or takes upstream's timestamps. */
static void
set_timestamps (GstV4l2PixParse *self, GstBaseParseFrame *frame)
{
  GstBuffer *buffer = frame->buffer;

  if (!self->upstream_has_time &&
      (GST_BASE_PARSE_LOST_SYNC (self) || !self->has_frames)) {
    self->index = frame->offset / self->seek_info.size;
    GST_BUFFER_PTS (buffer) = GST_BUFFER_DTS (buffer) =
        gst_v4l2pix_seek_info_get_time (&self->seek_info, self->index);
  }
  GST_BUFFER_DURATION (buffer) =
      gst_v4l2pix_seek_info_get_time (&self->seek_info, self->index + 1) -
      gst_v4l2pix_seek_info_get_time (&self->seek_info, self->index);
}

/* The bytes of @input as downstream expects them, with none of its metas. */
static GstBuffer *
make_output_buffer (GstV4l2PixParse *self, GstBuffer *input, GError **error)
{
  gsize size = gst_buffer_get_size (input);
  gboolean repack = differs_from_caps (self) && !self->use_meta;
  const V4l2PixInfo *info = self->use_meta ? &self->dump : &self->out;
  GstBuffer *buffer = gst_buffer_copy_region (input, GST_BUFFER_COPY_MEMORY, 0,
      repack ? size : MIN (size, info->layout.size));

  /* Repacking also restores the padding that a last frame may lack. */
  if (repack || size < info->layout.size) {
    g_autoptr (GstBuffer) cut = buffer;

    buffer = v4l2pix_buffer_repack (cut, &self->dump, info, error);
  }
  if (buffer && self->use_meta)
    v4l2pix_buffer_add_meta (buffer, info);
  return buffer;
}

static GstFlowReturn
gst_v4l2pix_parse_handle_frame (
    GstBaseParse *parse, GstBaseParseFrame *frame, gint *skip)
{
  GstV4l2PixParse *self = GST_V4L2PIX_PARSE (parse);
  gsize size = gst_buffer_get_size (frame->buffer);

  self->n_waiting = size;
  if (!ensure_configured (self))
    return GST_FLOW_NOT_NEGOTIATED;
  if (size < self->seek_info.size && !GST_BASE_PARSE_DRAINING (parse))
    return GST_FLOW_OK;
  if (size < self->seek_info.min_size)
    return drop_partial_frame (self, frame);

  set_timestamps (self, frame);
  self->has_frames = TRUE;
  self->index++;
  return gst_base_parse_finish_frame (
      parse, frame, (gint) MIN (size, self->seek_info.size));
}

static GstFlowReturn
gst_v4l2pix_parse_pre_push_frame (GstBaseParse *parse, GstBaseParseFrame *frame)
{
  GstV4l2PixParse *self = GST_V4L2PIX_PARSE (parse);
  g_autoptr (GError) error = NULL;
  GstBuffer *buffer = make_output_buffer (self, frame->buffer, &error);

  if (!buffer) {
    gst_v4l2pix_post_label_error (GST_ELEMENT (self), error);
    return GST_FLOW_ERROR;
  }
  gst_buffer_copy_into (buffer, frame->buffer,
      GST_BUFFER_COPY_TIMESTAMPS | GST_BUFFER_COPY_FLAGS, 0, -1);
  GST_BUFFER_OFFSET (buffer) = self->index - 1;
  GST_BUFFER_OFFSET_END (buffer) = self->index;
  if (!self->keeps_field_flags)
    v4l2pix_buffer_set_field_flags (
        buffer, self->dump.layout.field, GST_BUFFER_OFFSET (buffer) % 2 == 1);
  else if (self->dump.layout.field != V4L2PIX_FIELD_NONE && !self->dump.mixed)
    GST_BUFFER_FLAG_SET (buffer, GST_VIDEO_BUFFER_FLAG_INTERLACED);

  gst_buffer_unref (frame->buffer);
  frame->buffer = buffer;
  frame->flags |= GST_BASE_PARSE_FRAME_FLAG_CLIP;
  return GST_FLOW_OK;
}

static gboolean
gst_v4l2pix_parse_convert (GstBaseParse *parse, GstFormat from, gint64 value,
    GstFormat to, gint64 *result)
{
  GstV4l2PixSeekInfo seek_info;

  GST_OBJECT_LOCK (parse);
  seek_info = GST_V4L2PIX_PARSE (parse)->seek_info;
  GST_OBJECT_UNLOCK (parse);
  return gst_v4l2pix_seek_info_convert (&seek_info, from, value, to, result);
}

static gboolean
gst_v4l2pix_parse_src_event (GstBaseParse *parse, GstEvent *event)
{
  gint64 start, offset, time;
  GstFormat format;
  gdouble rate;

  if (GST_EVENT_TYPE (event) != GST_EVENT_SEEK)
    return PARENT_CLASS->src_event (parse, event);

  gst_event_parse_seek (event, &rate, &format, NULL, NULL, &start, NULL, NULL);
  /* The base class would play it forwards. */
  if (rate < 0) {
    gst_event_unref (event);
    return FALSE;
  }
  /* Without an index entry, the base class would read every frame up to the
   * target. */
  if (start > 0 &&
      gst_v4l2pix_parse_convert (
          parse, format, start, GST_FORMAT_BYTES, &offset) &&
      gst_v4l2pix_parse_convert (
          parse, GST_FORMAT_BYTES, offset, GST_FORMAT_TIME, &time))
    gst_base_parse_add_index_entry (parse, offset, time, TRUE, TRUE);
  return PARENT_CLASS->src_event (parse, event);
}

static gboolean
gst_v4l2pix_parse_sink_event (GstBaseParse *parse, GstEvent *event)
{
  GstV4l2PixParse *self = GST_V4L2PIX_PARSE (parse);
  const GstSegment *segment;

  if (GST_EVENT_TYPE (event) == GST_EVENT_SEGMENT) {
    gst_event_parse_segment (event, &segment);
    self->upstream_has_time = segment->format == GST_FORMAT_TIME;
  } else if (GST_EVENT_TYPE (event) == GST_EVENT_CAPS) {
    invalidate_label (parse);
  } else if (GST_EVENT_TYPE (event) == GST_EVENT_EOS) {
    gst_base_parse_drain (parse);
    /* The base class would add an error that does not give the sizes. */
    if (!self->has_frames &&
        !(ensure_configured (self) && check_dump_size (self, self->n_waiting)))
      return gst_pad_push_event (GST_BASE_PARSE_SRC_PAD (parse), event);
  }
  return PARENT_CLASS->sink_event (parse, event);
}

/* Upstream's buffers are only bytes, so no pool or meta is of use to them. */
static gboolean
gst_v4l2pix_parse_sink_query (GstBaseParse *parse, GstQuery *query)
{
  return GST_QUERY_TYPE (query) != GST_QUERY_ALLOCATION &&
      PARENT_CLASS->sink_query (parse, query);
}

/* Checks a file before streaming starts, so that a fault fails the state
 * change. gst-launch 1.22 can hang if the streaming thread posts an error this
 * early. */
static gboolean
check_file (GstV4l2PixParse *self)
{
  gint64 bytes;

  if (!ensure_label (self) ||
      !gst_v4l2pix_check_has_decoder (
          GST_BASE_PARSE_SRC_PAD (self), self->candidates))
    return FALSE;
  return !gst_pad_peer_query_duration (
             GST_BASE_PARSE_SINK_PAD (self), GST_FORMAT_BYTES, &bytes) ||
      bytes < 0 || check_dump_size (self, bytes);
}

static gboolean
gst_v4l2pix_parse_start (GstBaseParse *parse)
{
  GstV4l2PixParse *self = GST_V4L2PIX_PARSE (parse);

  /* After a failure to pull, the base class tries again in push mode. */
  if (self->refused_file) {
    self->refused_file = FALSE;
    return FALSE;
  }
  GST_OBJECT_LOCK (self);
  self->seek_info = (GstV4l2PixSeekInfo){0};
  GST_OBJECT_UNLOCK (self);
  g_atomic_int_set (&self->label_is_stale, TRUE);
  self->has_frames = self->upstream_has_time = FALSE;
  self->index = self->n_waiting = 0;
  self->refused_file =
      GST_PAD_MODE (GST_BASE_PARSE_SINK_PAD (self)) == GST_PAD_MODE_PULL &&
      !check_file (self);
  return !self->refused_file;
}

static void
gst_v4l2pix_parse_set_property (
    GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  gst_v4l2pix_format_properties_set (
      &GST_V4L2PIX_PARSE (object)->props, object, id, value, pspec);
  invalidate_label (GST_BASE_PARSE (object));
}

static void
gst_v4l2pix_parse_get_property (
    GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  gst_v4l2pix_format_properties_get (
      &GST_V4L2PIX_PARSE (object)->props, object, id, value, pspec);
}

static void
gst_v4l2pix_parse_finalize (GObject *object)
{
  gst_v4l2pix_format_properties_clear (&GST_V4L2PIX_PARSE (object)->props);
  gst_clear_caps (&GST_V4L2PIX_PARSE (object)->candidates);
  G_OBJECT_CLASS (PARENT_CLASS)->finalize (object);
}

static void
gst_v4l2pix_parse_class_init (GstV4l2PixParseClass *klass)
{
  static GstStaticPadTemplate sink_template = GST_STATIC_PAD_TEMPLATE (
      "sink", GST_PAD_SINK, GST_PAD_ALWAYS, GST_STATIC_CAPS_ANY);
  g_autoptr (GstCaps) caps = v4l2pix_caps_new_template (
      V4L2PIX_SUPPORT_BIT (CONVERT) | V4L2PIX_SUPPORT_BIT (DECODE));
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseParseClass *parse_class = GST_BASE_PARSE_CLASS (klass);

  GST_DEBUG_CATEGORY_INIT (parse_debug, "v4l2pixparse", 0, "V4L2 dump parser");

  object_class->set_property = gst_v4l2pix_parse_set_property;
  object_class->get_property = gst_v4l2pix_parse_get_property;
  object_class->finalize = gst_v4l2pix_parse_finalize;
  /**
   * GstV4l2PixParse:stored-height:
   *
   * The rows that the first plane really has, such as 1088 for 1080.
   *
   * Since: 0.2
   */
  gst_v4l2pix_format_properties_install (
      object_class, GST_PARAM_MUTABLE_PLAYING);

  gst_element_class_set_static_metadata (element_class, "V4L2 dump parser",
      "Codec/Parser/Video",
      "Cuts a raw dump of any V4L2 pixel format into labelled frames",
      "The gst-v4l2pix developers");
  gst_element_class_add_static_pad_template (element_class, &sink_template);
  gst_element_class_add_pad_template (element_class,
      gst_pad_template_new ("src", GST_PAD_SRC, GST_PAD_ALWAYS, caps));

  parse_class->start = GST_DEBUG_FUNCPTR (gst_v4l2pix_parse_start);
  parse_class->handle_frame =
      GST_DEBUG_FUNCPTR (gst_v4l2pix_parse_handle_frame);
  parse_class->pre_push_frame =
      GST_DEBUG_FUNCPTR (gst_v4l2pix_parse_pre_push_frame);
  parse_class->convert = GST_DEBUG_FUNCPTR (gst_v4l2pix_parse_convert);
  parse_class->sink_event = GST_DEBUG_FUNCPTR (gst_v4l2pix_parse_sink_event);
  parse_class->src_event = GST_DEBUG_FUNCPTR (gst_v4l2pix_parse_src_event);
  parse_class->sink_query = GST_DEBUG_FUNCPTR (gst_v4l2pix_parse_sink_query);
}

static void
gst_v4l2pix_parse_init (GstV4l2PixParse *self)
{
  gst_v4l2pix_format_properties_init (&self->props);
}
