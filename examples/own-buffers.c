/* Feeds a pipeline from an application's own V4L2 buffers, with no copy.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

/* The camera is played by a few lines that draw a grey ramp, so that this runs
 * anywhere. The comments name the ioctl that each step stands for. */

#include <gst/v4l2pix/v4l2pix.h>
#include <linux/videodev2.h>
#include <stdlib.h>

#define N_BUFFERS 4
#define N_FRAMES 30
#define FRAME_RATE 30

typedef struct
{
  guint8 *data;
  /* The buffers that the driver may fill. */
  GAsyncQueue *queued;
} CameraBuffer;

/* VIDIOC_G_FMT: packed 10-bit grey, with padded rows. */
static const struct v4l2_format format = {
    .type = V4L2_BUF_TYPE_VIDEO_CAPTURE,
    .fmt.pix = {.width = 256,
        .height = 64,
        .pixelformat = v4l2_fourcc ('Y', '1', '0', 'P'),
        .bytesperline = 384,
        .sizeimage = 384 * 64},
};

/* VIDIOC_QBUF */
static void
queue_buffer (gpointer data)
{
  CameraBuffer *buffer = data;

  g_async_queue_push (buffer->queued, buffer);
}

/* VIDIOC_DQBUF; NULL if the pipeline has stopped giving buffers back. */
static CameraBuffer *
dequeue_buffer (GAsyncQueue *queued)
{
  const struct v4l2_pix_format *pix = &format.fmt.pix;
  CameraBuffer *buffer =
      g_async_queue_timeout_pop (queued, 10 * G_USEC_PER_SEC);

  for (guint y = 0; buffer && y < pix->height; y++) {
    for (guint x = 0; x < pix->width; x++)
      buffer->data[y * pix->bytesperline + x + x / 4] = x;
  }
  return buffer;
}

static gboolean
push_frames (GstElement *appsrc, GAsyncQueue *queued, GError **error)
{
  g_autoptr (GstCaps) caps = gst_v4l2pix_caps_from_v4l2_format (&format, error);
  g_autoptr (GstV4l2PixInfo) info =
      caps ? gst_v4l2pix_info_new_from_caps (caps, error) : NULL;
  GstFlowReturn flow = GST_FLOW_OK;

  if (!info)
    return FALSE;
  gst_caps_set_simple (
      caps, "framerate", GST_TYPE_FRACTION, FRAME_RATE, 1, NULL);
  g_object_set (appsrc, "caps", caps, "format", GST_FORMAT_TIME, NULL);

  for (guint i = 0; i < N_FRAMES && flow == GST_FLOW_OK; i++) {
    CameraBuffer *camera = dequeue_buffer (queued);
    g_autoptr (GstBuffer) buffer = NULL;
    gsize bytesused = format.fmt.pix.sizeimage;
    gpointer plane;

    if (!camera)
      break;
    plane = camera->data;
    buffer = gst_v4l2pix_info_wrap_planes (info, GST_MEMORY_FLAG_READONLY, 1,
        &plane, &bytesused, camera, queue_buffer, error);
    if (!buffer)
      return FALSE;
    GST_BUFFER_PTS (buffer) = gst_util_uint64_scale (i, GST_SECOND, FRAME_RATE);
    g_signal_emit_by_name (appsrc, "push-buffer", buffer, &flow);
  }
  g_signal_emit_by_name (appsrc, "end-of-stream", &flow);
  return TRUE;
}

static void
run (const gchar *sink, GAsyncQueue *queued, GError **error)
{
  g_autofree gchar *line =
      g_strconcat ("appsrc name=camera ! v4l2pixconvert ! ", sink, NULL);
  g_autoptr (GstElement) pipeline =
      gst_parse_launch_full (line, NULL, GST_PARSE_FLAG_FATAL_ERRORS, error);
  g_autoptr (GstElement) appsrc = NULL;
  g_autoptr (GstMessage) end = NULL;

  if (!pipeline)
    return;
  appsrc =
      gst_bin_get_by_name (GST_BIN (gst_object_ref_sink (pipeline)), "camera");
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  if (push_frames (appsrc, queued, error)) {
    end = gst_bus_timed_pop_filtered (GST_ELEMENT_BUS (pipeline),
        GST_CLOCK_TIME_NONE, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
    if (GST_MESSAGE_TYPE (end) == GST_MESSAGE_ERROR)
      gst_message_parse_error (end, error, NULL);
  }
  gst_element_set_state (pipeline, GST_STATE_NULL);
}

/* Takes the rest of the pipeline as its argument. */
int
main (int argc, char **argv)
{
  g_autoptr (GAsyncQueue) queued = g_async_queue_new ();
  g_autoptr (GError) error = NULL;
  CameraBuffer buffers[N_BUFFERS];

  gst_init (&argc, &argv);
  /* VIDIOC_REQBUFS and mmap() */
  for (guint i = 0; i < N_BUFFERS; i++) {
    buffers[i] = (CameraBuffer){g_malloc0 (format.fmt.pix.sizeimage), queued};
    queue_buffer (&buffers[i]);
  }

  run (argc > 1 ? argv[1] : "autovideosink", queued, &error);
  if (error)
    g_printerr ("%s\n", error->message);

  /* Only now that the pipeline is gone is the memory ours again. */
  for (guint i = 0; i < N_BUFFERS; i++)
    g_free (buffers[i].data);
  return error ? EXIT_FAILURE : EXIT_SUCCESS;
}
