/* Reads the pictures of an MJPEG dump, one after another.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/mjpeg/reader.h"

#include "tool/console.h"
#include "tool/mjpeg/decoder.h"
#include "tool/mjpeg/splitter.h"

#define MIN_READ 65536
#define MAX_FRAME_SIZE (256 << 20)

struct _V4l2PixMjpegReader
{
  V4l2PixInput *input;
  GByteArray *buffer;
  /* The bytes of the input before the buffer. */
  guint64 position;
  /* The current frame in the buffer, and whether it is still to be decoded. */
  gsize start, end;
  gboolean is_pending;
  gboolean has_decoded, has_noted_stray_bytes;
};

void
v4l2pix_mjpeg_reader_free (V4l2PixMjpegReader *self)
{
  g_byte_array_unref (self->buffer);
  g_free (self);
}

static void
discard (V4l2PixMjpegReader *self, gsize size)
{
  g_byte_array_remove_range (self->buffer, 0, size);
  self->position += size;
}

/* Doubles the buffer, so that a long frame is searched only a few times. */
static gboolean
read_more (V4l2PixMjpegReader *self, GError **error)
{
  guint have = self->buffer->len, want = MAX (have, MIN_READ);
  gssize got;

  g_byte_array_set_size (self->buffer, have + want);
  got =
      v4l2pix_input_read (self->input, self->buffer->data + have, want, error);
  g_byte_array_set_size (self->buffer, have + MAX (got, 0));
  return got >= 0;
}

/* Returns FALSE without setting @error at the end of the input. */
static gboolean
find_next (V4l2PixMjpegReader *self, GError **error)
{
  discard (self, self->end);
  for (;;) {
    V4l2PixJpegFound found = v4l2pix_jpeg_find_frame (
        self->buffer->data, self->buffer->len, &self->start, &self->end);

    if (found == V4L2PIX_JPEG_CLOSED || feof (self->input->stream) ||
        self->end - self->start > MAX_FRAME_SIZE)
      return found != V4L2PIX_JPEG_NONE;
    discard (self, self->start);
    self->start = self->end = 0;
    if (!read_more (self, error))
      return FALSE;
  }
}

/* Notes damage, and passes any other @cause on as an error. */
static gboolean
drop_frame (const V4l2PixMjpegReader *self, GError *cause, GError **error)
{
  if (cause->code != V4L2PIX_ERROR_DAMAGED) {
    g_propagate_error (error, cause);
    return FALSE;
  }
  v4l2pix_note ("dropped the frame at byte %" G_GUINT64_FORMAT ": %s",
      self->position + self->start, cause->message);
  g_error_free (cause);
  return TRUE;
}

/* Sets an error unless there is one already. */
static void
fail_without_picture (const V4l2PixMjpegReader *self, GError **error)
{
  if (!*error)
    v4l2pix_fail (error, V4L2PIX_ERROR_DAMAGED,
        "%s holds no whole JPEG picture; if it is in another format, try "
        "`v4l2pix guess`",
        self->input->name);
}

V4l2PixMjpegReader *
v4l2pix_mjpeg_reader_new (
    V4l2PixInput *input, V4l2PixLabel *label, GError **error)
{
  V4l2PixMjpegReader *self = g_new (V4l2PixMjpegReader, 1);

  *self = (V4l2PixMjpegReader){input, g_byte_array_sized_new (MIN_READ)};
  while (find_next (self, error)) {
    GError *cause = NULL;

    self->is_pending = v4l2pix_jpeg_describe (self->buffer->data + self->start,
        self->end - self->start, label, &cause);
    if (self->is_pending)
      return self;
    if (!drop_frame (self, cause, error))
      break;
  }
  fail_without_picture (self, error);
  v4l2pix_mjpeg_reader_free (self);
  return NULL;
}

static void
note_stray_bytes (V4l2PixMjpegReader *self)
{
  if (!self->has_noted_stray_bytes)
    v4l2pix_note ("the frame at byte %" G_GUINT64_FORMAT " has stray bytes; "
                  "some webcams always send those, but it may be damaged",
        self->position + self->start);
  self->has_noted_stray_bytes = TRUE;
}

gboolean
v4l2pix_mjpeg_reader_next (V4l2PixMjpegReader *self,
    const V4l2PixLayout *layout, const V4l2PixFrame *frame, GError **error)
{
  while (self->is_pending || find_next (self, error)) {
    gboolean has_stray_bytes;
    GError *cause = NULL;

    self->is_pending = FALSE;
    if (v4l2pix_jpeg_decode (self->buffer->data + self->start,
            self->end - self->start, layout, frame, &has_stray_bytes, &cause)) {
      if (has_stray_bytes)
        note_stray_bytes (self);
      self->has_decoded = TRUE;
      return TRUE;
    }
    if (!drop_frame (self, cause, error))
      return FALSE;
  }
  if (!self->has_decoded)
    fail_without_picture (self, error);
  return FALSE;
}

gint64
v4l2pix_mjpeg_reader_count_rest (V4l2PixMjpegReader *self)
{
  gint64 count = 0;

  while (find_next (self, NULL))
    count++;
  return count;
}
