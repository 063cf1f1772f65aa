/* The fake driver's system calls and buffers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/fake.h"

#include <glib/gstdio.h>
#include <sys/eventfd.h>
#include <sys/mman.h>
#include <unistd.h>

#include "device/syscalls.h"

typedef struct
{
  gint fd[FAKE_MAX_PLANES];
  struct v4l2_buffer buffer;
  struct v4l2_plane planes[FAKE_MAX_PLANES];
} Buffer;

typedef struct
{
  guint count;
  gint code, times;
} Call;

Fake fake;

static GMutex lock;
static GCond changed;
static struct
{
  gchar *directory;
  gint news_fd;
  /* From descriptors to what fake_identify() said of their paths. */
  GHashTable *devices;
  guint watched;
  Call calls[BASE_VIDIOC_PRIVATE];
  gint broken;
  gboolean is_streaming, was_polled, is_subscribed, has_event;
  guint32 sequence;
  guint n_buffers, n_planes;
  Buffer buffers[FAKE_MAX_BUFFERS];
  GQueue queued, done;
} state;

void
fake_setup (void)
{
  fake = (Fake){"fake", V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING,
      {FAKE_GREY, FAKE_YUYV, FAKE_SRGGB10P},
      {{.type = V4L2_FRMSIZE_TYPE_DISCRETE, .discrete = {128, 96}},
          {.type = V4L2_FRMSIZE_TYPE_DISCRETE, .discrete = {64, 48}},
          {.type = V4L2_FRMSIZE_TYPE_DISCRETE, .discrete = {32, 24}}},
      {{.type = V4L2_FRMIVAL_TYPE_DISCRETE, .discrete = {1, 30}},
          {.type = V4L2_FRMIVAL_TYPE_DISCRETE, .discrete = {1, 15}}},
      .pix = {64, 48, V4L2_PIX_FMT_YUYV, V4L2_FIELD_NONE, V4L2_COLORSPACE_SRGB},
      .interval = {1, 30}, .max_buffers = FAKE_MAX_BUFFERS};
  memset (&state, 0, sizeof state);
  state.directory = g_dir_make_tmp ("v4l2pix-fake-XXXXXX", NULL);
  state.news_fd = eventfd (0, EFD_NONBLOCK);
  state.devices = g_hash_table_new (NULL, NULL);
}

void
fake_teardown (void)
{
  g_assert_cmpuint (fake.n_open, ==, 0);
  close (state.news_fd);
  g_hash_table_unref (state.devices);
  fake_media_teardown ();
  g_rmdir (state.directory);
  g_free (state.directory);
}

static void
announce (void)
{
  eventfd_write (state.news_fd, 1);
  g_cond_broadcast (&changed);
}

void
fake_fail (gulong request, gint code, gint times)
{
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new (&lock);

  state.calls[_IOC_NR (request)].code = code;
  state.calls[_IOC_NR (request)].times = times;
}

guint
fake_count (gulong request)
{
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new (&lock);

  return state.calls[_IOC_NR (request)].count;
}

void
fake_break (gint code)
{
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new (&lock);

  state.broken = code;
  announce ();
}

void
fake_change_signal (const struct v4l2_bt_timings *signal)
{
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new (&lock);

  fake.signal = signal ? *signal : (struct v4l2_bt_timings){0};
  state.has_event = state.is_subscribed;
  state.was_polled = FALSE;
  announce ();
}

void
fake_wait_for_poll (void)
{
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new (&lock);

  while (!state.was_polled)
    g_cond_wait (&changed, &lock);
}

static void
fill_plane (Buffer *buffer, guint p, const FakeFrame *frame)
{
  struct v4l2_plane *plane = &buffer->planes[p];
  guint8 *bytes = g_malloc0 (plane->length);

  plane->data_offset = frame->data_offset[p];
  plane->bytesused = fake_present_format ().plane_fmt[p].sizeimage +
      frame->data_offset[p] + frame->surplus[p];
  for (gsize i = plane->data_offset; i < plane->length; i++)
    bytes[i] = fake_byte (buffer->buffer.sequence, p, i - plane->data_offset);
  if (frame->payload) {
    plane->bytesused = MIN (g_bytes_get_size (frame->payload), plane->length);
    memcpy (bytes, g_bytes_get_data (frame->payload, NULL), plane->bytesused);
  }
  g_assert_cmpint (
      pwrite (buffer->fd[p], bytes, plane->length, 0), ==, plane->length);
  g_free (bytes);
}

guint32
fake_send (FakeFrame frame)
{
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new (&lock);
  Buffer *buffer;
  gint64 time;

  while (!state.is_streaming || !(buffer = g_queue_pop_head (&state.queued)))
    g_cond_wait (&changed, &lock);
  time = frame.time ? frame.time : g_get_monotonic_time ();
  state.sequence += frame.skip;
  buffer->buffer = (struct v4l2_buffer){
      .index = buffer - state.buffers + frame.index_error,
      .flags = frame.flags |
          (frame.from_unnamed_clock ? 0 : V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC),
      .field = frame.field,
      .timestamp = {time / G_USEC_PER_SEC, time % G_USEC_PER_SEC},
      .sequence = state.sequence++};
  for (guint p = 0; p < state.n_planes; p++)
    fill_plane (buffer, p, &frame);
  g_queue_push_tail (&state.done, buffer);
  state.was_polled = FALSE;
  announce ();
  return buffer->buffer.sequence;
}

static gint
stop_streaming (void)
{
  state.is_streaming = state.was_polled = FALSE;
  state.sequence = 0;
  g_queue_clear (&state.queued);
  g_queue_clear (&state.done);
  return 0;
}

static void
free_buffers (void)
{
  stop_streaming ();
  for (; state.n_buffers > 0; state.n_buffers--) {
    for (guint p = 0; p < state.n_planes; p++)
      close (state.buffers[state.n_buffers - 1].fd[p]);
  }
}

static gint
request_buffers (struct v4l2_requestbuffers *request)
{
  struct v4l2_pix_format_mplane pix = fake_present_format ();

  if (state.is_streaming)
    return EBUSY;
  if (fake.wants_format)
    return EINVAL;
  free_buffers ();
  state.n_buffers = request->count = MIN (request->count, fake.max_buffers);
  state.n_planes = pix.num_planes;
  request->capabilities =
      fake.cannot_orphan ? 0 : V4L2_BUF_CAP_SUPPORTS_ORPHANED_BUFS;

  for (guint i = 0; i < state.n_buffers * state.n_planes; i++) {
    Buffer *buffer = &state.buffers[i / state.n_planes];
    guint p = i % state.n_planes;

    buffer->buffer.index = i / state.n_planes;
    buffer->planes[p] = (struct v4l2_plane){
        .length = pix.plane_fmt[p].sizeimage + fake.spare_length,
        .m.mem_offset = i};
    buffer->fd[p] = memfd_create ("fake-buffer", MFD_CLOEXEC);
    g_assert_cmpint (
        ftruncate (buffer->fd[p], buffer->planes[p].length), ==, 0);
  }
  return 0;
}

static gint
report_buffer (const Buffer *buffer, struct v4l2_buffer *reply)
{
  struct v4l2_buffer asked = *reply;

  *reply = buffer->buffer;
  if (asked.type == V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE) {
    g_assert_cmpuint (asked.length, >=, state.n_planes);
    reply->length = state.n_planes;
    reply->m.planes = memcpy (asked.m.planes, buffer->planes,
        state.n_planes * sizeof buffer->planes[0]);
  } else {
    reply->length = buffer->planes[0].length;
    reply->bytesused = buffer->planes[0].bytesused;
    reply->m.offset = buffer->planes[0].m.mem_offset;
  }
  return 0;
}

static Buffer *
find_buffer (guint index)
{
  g_assert_cmpuint (index, <, state.n_buffers);
  return &state.buffers[index];
}

static gint
queue_buffer (Buffer *buffer)
{
  g_assert_null (g_queue_find (&state.queued, buffer));
  g_assert_null (g_queue_find (&state.done, buffer));
  g_queue_push_tail (&state.queued, buffer);
  return 0;
}

static gint
take_event (struct v4l2_event *event)
{
  if (!state.has_event)
    return ENOENT;
  state.has_event = FALSE;
  event->type = V4L2_EVENT_SOURCE_CHANGE;
  return 0;
}

static guint
find_device (gint fd)
{
  return GPOINTER_TO_UINT (
      g_hash_table_lookup (state.devices, GINT_TO_POINTER (fd)));
}

static gint
subscribe (guint device, const struct v4l2_event_subscription *subscription)
{
  if (device != FAKE_NODE && !fake.timings.width)
    return EINVAL;
  state.is_subscribed = subscription->id == (guint) fake.input;
  state.watched = device;
  return 0;
}

static gint
start_streaming (void)
{
  gint code = fake.abilities & V4L2_CAP_IO_MC ? fake_media_validate () : 0;

  state.is_streaming = code == 0;
  return code;
}

static gint
handle_ioctl (gulong request, gpointer argument)
{
  struct v4l2_buffer *buffer = argument;
  struct v4l2_exportbuffer *export = argument;

  switch (request) {
    case VIDIOC_REQBUFS:
      return request_buffers (argument);
    case VIDIOC_QUERYBUF:
      return report_buffer (find_buffer (buffer->index), buffer);
    case VIDIOC_EXPBUF:
      export->fd = dup (find_buffer (export->index)->fd[export->plane]);
      return 0;
    case VIDIOC_QBUF:
      return queue_buffer (find_buffer (buffer->index));
    case VIDIOC_DQBUF:
      return state.done.length
          ? report_buffer (g_queue_pop_head (&state.done), buffer)
          : EAGAIN;
    case VIDIOC_STREAMON:
      return start_streaming ();
    case VIDIOC_STREAMOFF:
      return stop_streaming ();
    default:
      return fake_handle_ioctl (request, argument, state.n_buffers > 0);
  }
}

gint
v4l2pix_sys_ioctl (gint fd, gulong request, gpointer argument)
{
  Call *call = &state.calls[_IOC_NR (request)];
  guint device;
  gint code;

  g_mutex_lock (&lock);
  device = find_device (fd);
  call->count += device == FAKE_NODE;
  if (state.broken) {
    code = state.broken;
  } else if (device == FAKE_NODE && call->times > 0) {
    call->times--;
    code = call->code;
  } else if (request == VIDIOC_SUBSCRIBE_EVENT) {
    code = subscribe (device, argument);
  } else if (request == VIDIOC_DQEVENT) {
    code = device == state.watched ? take_event (argument) : ENOENT;
  } else {
    code = device == FAKE_NODE ? handle_ioctl (request, argument)
                               : fake_media_ioctl (device, request, argument);
  }
  g_cond_broadcast (&changed);
  g_mutex_unlock (&lock);
  errno = code;
  return code ? -1 : 0;
}

static gboolean
read_news (struct pollfd *frames, struct pollfd *events)
{
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new (&lock);
  eventfd_t count;

  eventfd_read (state.news_fd, &count);
  state.was_polled = !state.has_event && !state.done.length;
  g_cond_broadcast (&changed);
  frames->revents = (gshort) ((state.broken ? POLLERR : 0) |
      (state.done.length ? POLLIN : 0));
  events->revents = state.has_event && find_device (events->fd) == state.watched
      ? POLLPRI
      : 0;
  return frames->revents || events->revents;
}

/* The descriptors are the node, a real one, and the source of events. */
gint
v4l2pix_sys_poll (struct pollfd *fds, guint n_fds, gint milliseconds)
{
  struct pollfd real[] = {{state.news_fd, POLLIN}, fds[1]};
  gint n_ready = 1;

  while (n_ready > 0 && !real[1].revents && !read_news (&fds[0], &fds[2]))
    n_ready = poll (real, G_N_ELEMENTS (real), milliseconds);
  fds[1].revents = real[1].revents;
  return n_ready;
}

gpointer
v4l2pix_sys_mmap (gint fd, gsize length, guint32 offset)
{
  return mmap (NULL, length, PROT_READ | PROT_WRITE, MAP_SHARED,
      find_buffer (offset / state.n_planes)->fd[offset % state.n_planes], 0);
}

const gchar *
v4l2pix_sys_directory (void)
{
  return state.directory;
}

gint
v4l2pix_sys_open (const gchar *path)
{
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new (&lock);
  gint fd;

  if (fake.open_error) {
    errno = fake.open_error;
    return -1;
  }
  fake.n_open++;
  fd = eventfd (0, 0);
  g_hash_table_insert (state.devices, GINT_TO_POINTER (fd),
      GUINT_TO_POINTER (fake_identify (path)));
  return fd;
}

gint
v4l2pix_sys_close (gint fd)
{
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new (&lock);

  if (--fake.n_open == 0) {
    free_buffers ();
    state.broken = 0;
  }
  return close (fd);
}
