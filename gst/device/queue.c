/* The driver's buffers, lent out and taken back.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "device/queue.h"

#include "device/input.h"
#include "device/media-modes.h"
#include "device/syscalls.h"

/* The driver needs one buffer to fill and one to fill next. */
#define MIN_RESERVE 2
/* One being handled, one that a sink still shows, and one for jitter. */
#define N_IN_FLIGHT 3
#define MAX_BUFFERS 64

/* EIO may stand for a moment without signal, but not this often in a row. */
#define MAX_IO_ERRORS 8
/* Avoids a busy loop if poll() reports frames that VIDIOC_DQBUF does not
 * have. */
#define FALSE_ALARM_PAUSE G_TIME_SPAN_MILLISECOND

typedef struct
{
  V4l2PixQueue *queue;
  guint index, n_planes;
  /* The slot owns a plane's reference except while its bit in `lent` is set. */
  GstMemory *planes[VIDEO_MAX_PLANES];
  guint lent;
  gboolean queued;
} Slot;

/* Reference-counted: its owner has a reference, and so has each memory. */
struct _V4l2PixQueue
{
  guint n_slots, reserve;
  gboolean can_orphan, streaming;
  guint n_io_errors;

  /* Guards the rest, which memory reaches from any thread. */
  GMutex lock;
  /* NULL once the queue has been freed. */
  const V4l2PixNode *node;
  Slot slots[MAX_BUFFERS];
  guint n_queued;
  /* The errno of the first VIDIOC_QBUF that failed. */
  gint queueing_error;
};

static GQuark
slot_quark (void)
{
  return g_quark_from_static_string ("v4l2pix-queue-slot");
}

static void
clear_queue (gpointer queue)
{
  g_mutex_clear (&((V4l2PixQueue *) queue)->lock);
}

static void
release_slot (gpointer slot)
{
  g_atomic_rc_box_release_full (((Slot *) slot)->queue, clear_queue);
}

/* Call it with the lock held. */
static void
enqueue (Slot *slot)
{
  V4l2PixQueue *queue = slot->queue;
  V4l2PixBufferState state;
  gint code =
      v4l2pix_node_buffer_ioctl (queue->node, VIDIOC_QBUF, slot->index, &state);

  /* v4l2loopback fills its buffers in turn, queued or not. */
  slot->queued = code == 0 || v4l2pix_node_is_loopback (queue->node);
  if (slot->queued)
    queue->n_queued++;
  else if (queue->queueing_error == 0)
    queue->queueing_error = code;
}

/* Runs when a memory loses its last reference, and revives it while the queue
 * lives. Watching memory instead of buffers also covers shallow copies, and
 * lets importers keep what they have attached to it. */
static gboolean
dispose_memory (GstMiniObject *memory)
{
  Slot *slot = gst_mini_object_get_qdata (memory, slot_quark ());
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED =
      g_mutex_locker_new (&slot->queue->lock);

  if (!slot->queue->node)
    return TRUE;
  gst_mini_object_ref (memory);
  for (guint p = 0; p < slot->n_planes; p++) {
    if (slot->planes[p] == GST_MEMORY_CAST (memory))
      slot->lent &= ~(1u << p);
  }
  if (slot->lent == 0)
    enqueue (slot);
  return FALSE;
}

static gboolean
fill_slot (V4l2PixQueue *queue, guint index, GError **error)
{
  Slot *slot = &queue->slots[index];
  V4l2PixBufferState state;
  gint code =
      v4l2pix_node_buffer_ioctl (queue->node, VIDIOC_QUERYBUF, index, &state);

  if (code != 0 || state.n_planes == 0)
    return v4l2pix_node_fail (queue->node, code ? code : EINVAL,
        "describe a buffer (VIDIOC_QUERYBUF)", error);

  *slot = (Slot){queue, index};
  for (guint p = 0; p < state.n_planes; p++) {
    GstMemory *memory = v4l2pix_node_map_plane (queue->node, &state, p, error);

    if (!memory)
      return FALSE;
    g_atomic_rc_box_acquire (queue);
    gst_mini_object_set_qdata (
        GST_MINI_OBJECT_CAST (memory), slot_quark (), slot, release_slot);
    GST_MINI_OBJECT_CAST (memory)->dispose = dispose_memory;
    slot->planes[slot->n_planes++] = memory;
  }
  return TRUE;
}

static guint
wanted_reserve (const V4l2PixNode *node)
{
  struct v4l2_control least = {V4L2_CID_MIN_BUFFERS_FOR_CAPTURE};

  if (v4l2pix_node_ioctl (node, VIDIOC_G_CTRL, &least) != 0)
    return MIN_RESERVE;
  return CLAMP (least.value, MIN_RESERVE, VIDEO_MAX_FRAME);
}

V4l2PixQueue *
v4l2pix_queue_new (const V4l2PixNode *node, guint n_kept,
    gboolean *wants_format, GError **error)
{
  guint reserve = wanted_reserve (node);
  struct v4l2_requestbuffers request = {
      .count = reserve + N_IN_FLIGHT + MIN (n_kept, VIDEO_MAX_FRAME),
      .type = node->type,
      .memory = V4L2_MEMORY_MMAP};
  gint code = v4l2pix_node_ioctl (node, VIDIOC_REQBUFS, &request);
  V4l2PixQueue *queue;

  *wants_format = code == EINVAL;
  if (code != 0 || request.count == 0) {
    v4l2pix_node_fail (
        node, code ? code : ENOMEM, "allocate buffers (VIDIOC_REQBUFS)", error);
    return NULL;
  }

  queue = g_atomic_rc_box_new0 (V4l2PixQueue);
  g_mutex_init (&queue->lock);
  queue->node = node;
  queue->n_slots = MIN (request.count, MAX_BUFFERS);
  queue->reserve = CLAMP (queue->n_slots - 1, 1, reserve);
  queue->can_orphan =
      (request.capabilities & V4L2_BUF_CAP_SUPPORTS_ORPHANED_BUFS) != 0;
  for (guint i = 0; i < queue->n_slots; i++) {
    if (!fill_slot (queue, i, error)) {
      v4l2pix_queue_free (queue);
      return NULL;
    }
  }
  return queue;
}

void
v4l2pix_queue_free (V4l2PixQueue *queue)
{
  const V4l2PixNode *node = queue->node;
  struct v4l2_requestbuffers none = {
      .type = node->type, .memory = V4L2_MEMORY_MMAP};
  guint type = node->type;

  /* From here on no memory comes back, so the slots stay as they are. */
  g_mutex_lock (&queue->lock);
  queue->node = NULL;
  g_mutex_unlock (&queue->lock);

  /* Nothing can be done about failures here, as after unplugging. */
  v4l2pix_node_ioctl (node, VIDIOC_STREAMOFF, &type);
  for (Slot *slot = queue->slots; slot < queue->slots + queue->n_slots;
       slot++) {
    for (guint p = 0; p < slot->n_planes; p++) {
      if (!(slot->lent & 1u << p))
        gst_memory_unref (slot->planes[p]);
    }
  }
  v4l2pix_node_ioctl (node, VIDIOC_REQBUFS, &none);
  g_atomic_rc_box_release_full (queue, clear_queue);
}

guint
v4l2pix_queue_get_length (const V4l2PixQueue *queue)
{
  return queue->n_slots;
}

gboolean
v4l2pix_queue_is_pinned (V4l2PixQueue *queue)
{
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED =
      g_mutex_locker_new (&queue->lock);

  return !queue->can_orphan && queue->streaming &&
      queue->n_queued < queue->n_slots;
}

static gboolean
start_streaming (const V4l2PixNode *node, GError **error)
{
  struct v4l2_format format = {node->type};
  g_autofree gchar *advice = NULL;
  g_autoptr (GError) fault = NULL;
  guint type = node->type;

  if (v4l2pix_node_call (node, VIDIOC_STREAMON, &type,
          "start streaming (VIDIOC_STREAMON)", &fault))
    return TRUE;
  v4l2pix_node_ioctl (node, VIDIOC_G_FMT, &format);
  advice = v4l2pix_media_advise_on_branches (node, format.fmt.pix.pixelformat);
  g_set_error (
      error, fault->domain, fault->code, "%s%s", fault->message, advice);
  return FALSE;
}

static gboolean
keep_streaming (V4l2PixQueue *queue, GError **error)
{
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED =
      g_mutex_locker_new (&queue->lock);

  for (guint i = 0; !queue->streaming && i < queue->n_slots; i++)
    enqueue (&queue->slots[i]);
  if (queue->queueing_error != 0)
    return v4l2pix_node_fail (queue->node, queue->queueing_error,
        "take a buffer (VIDIOC_QBUF)", error);
  if (!queue->streaming)
    queue->streaming = start_streaming (queue->node, error);
  return queue->streaming;
}

static void
lend_planes (
    Slot *slot, const V4l2PixBufferState *state, V4l2PixCapture *capture)
{
  for (guint p = 0; p < slot->n_planes; p++) {
    const struct v4l2_plane *plane = &state->planes[p];
    GstMemory *memory = slot->planes[p];

    if (plane->bytesused > memory->maxsize ||
        plane->data_offset > plane->bytesused)
      capture->damage = "its payload does not lie within its buffer";
    else
      gst_memory_resize (memory,
          (gssize) plane->data_offset - (gssize) memory->offset,
          plane->bytesused - plane->data_offset);
    capture->planes[capture->n_planes++] = memory;
    slot->lent |= 1u << p;
  }
}

static gboolean
lend (V4l2PixQueue *queue, const V4l2PixBufferState *state,
    V4l2PixCapture *capture, GError **error)
{
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED =
      g_mutex_locker_new (&queue->lock);
  const struct v4l2_buffer *buffer = &state->buffer;

  if (buffer->index >= queue->n_slots || !queue->slots[buffer->index].queued) {
    g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_READ,
        "%s returned buffer %u, which it had not been given. This is a fault "
        "in its driver, %s.",
        queue->node->path, buffer->index, queue->node->driver);
    return FALSE;
  }
  queue->slots[buffer->index].queued = FALSE;
  queue->n_queued--;

  *capture = (V4l2PixCapture){.sequence = buffer->sequence,
      .flags = buffer->flags,
      .field = buffer->field,
      .timestamp = (guint64) buffer->timestamp.tv_sec * GST_SECOND +
          (guint64) buffer->timestamp.tv_usec * GST_USECOND,
      .must_copy = queue->n_queued < queue->reserve ||
          v4l2pix_node_is_loopback (queue->node)};
  lend_planes (&queue->slots[buffer->index], state, capture);
  if (buffer->flags & V4L2_BUF_FLAG_ERROR)
    capture->damage = "the driver flagged it as bad";
  return TRUE;
}

static V4l2PixQueueResult
dequeue (V4l2PixQueue *queue, gboolean poll_failed, V4l2PixCapture *capture,
    GError **error)
{
  V4l2PixBufferState state;
  gint code = v4l2pix_node_buffer_ioctl (queue->node, VIDIOC_DQBUF, 0, &state);

  /* v4l2loopback may use buffers that only its producer has allocated. */
  if (code == 0 && v4l2pix_node_is_loopback (queue->node) &&
      state.buffer.index >= queue->n_slots)
    return V4L2PIX_QUEUE_NOTHING;
  if (code == 0) {
    queue->n_io_errors = 0;
    return lend (queue, &state, capture, error) ? V4L2PIX_QUEUE_FRAME
                                                : V4L2PIX_QUEUE_ERROR;
  }
  if (code == EAGAIN ||
      (code == EIO && !poll_failed && ++queue->n_io_errors < MAX_IO_ERRORS)) {
    g_usleep (FALSE_ALARM_PAUSE);
    return V4L2PIX_QUEUE_NOTHING;
  }
  v4l2pix_node_fail (
      queue->node, code, "deliver a frame (VIDIOC_DQBUF)", error);
  return V4L2PIX_QUEUE_ERROR;
}

V4l2PixQueueResult
v4l2pix_queue_take (V4l2PixQueue *queue, const V4l2PixNode *watched,
    gint wake_fd, gint milliseconds, V4l2PixCapture *capture, GError **error)
{
  struct pollfd fds[] = {
      {queue->node->fd, POLLIN}, {wake_fd, POLLIN}, {watched->fd, POLLPRI}};

  if (!keep_streaming (queue, error))
    return V4L2PIX_QUEUE_ERROR;

  if (v4l2pix_sys_poll (fds, G_N_ELEMENTS (fds), milliseconds) < 0) {
    if (errno == EINTR || errno == EAGAIN)
      return V4L2PIX_QUEUE_NOTHING;
    v4l2pix_node_fail (queue->node, errno, "wait for a frame (poll)", error);
    return V4L2PIX_QUEUE_ERROR;
  }
  if (fds[1].revents || !(fds[0].revents | fds[2].revents))
    return V4L2PIX_QUEUE_NOTHING;
  if ((fds[2].revents & POLLPRI) && v4l2pix_node_take_source_change (watched))
    return V4L2PIX_QUEUE_SOURCE_CHANGE;
  return dequeue (queue, fds[0].revents & POLLERR, capture, error);
}

void
v4l2pix_queue_skip_waiting (V4l2PixQueue *queue)
{
  /* Errors are ignored here. One that persists is reported with the next
   * frame. */
  for (guint i = 0; queue->streaming && i < queue->n_slots; i++) {
    g_auto (V4l2PixCapture) capture = {0};

    if (dequeue (queue, FALSE, &capture, NULL) != V4L2PIX_QUEUE_FRAME)
      break;
  }
}

void
v4l2pix_capture_clear (V4l2PixCapture *capture)
{
  for (guint p = 0; p < capture->n_planes; p++)
    g_clear_pointer (&capture->planes[p], gst_memory_unref);
}
