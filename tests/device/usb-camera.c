/* A USB video class camera, played to the kernel's vhci-hcd over a socket.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "usb-camera.h"

#include <arpa/inet.h>
#include <errno.h>
#include <linux/usb/ch9.h>
#include <linux/usb/video.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define LE16(x) (guint8) (x), (guint8) ((x) >> 8)
#define LE32(x) LE16 (x), LE16 ((x) >> 16)

/* Appends a descriptor, whose first byte is its length. */
#define DESCRIBE(array, ...)                                                   \
  append_descriptor (array, (const guint8[]){__VA_ARGS__},                     \
      sizeof ((const guint8[]){__VA_ARGS__}))

/* UVC counts time in units of 100 ns. */
#define SECOND 10000000
#define FAST (SECOND / 30)
#define SLOW (SECOND / 5)

#define ENDPOINT 1
#define STREAMING_INTERFACE 1
#define PACKET_SIZE 3072
#define MAX_PACKETS 64
#define N_SIZES 2
#define COMPRESSED_SIZE 2000

/* The kernel's Documentation/usb/usbip_protocol.rst describes these. */
enum
{
  SUBMIT = 1,
  UNLINK,
  SUBMITTED,
  UNLINKED,
};

/* In network order. A reply has its status in place of the flags, and so has an
 * unlink request the number of its victim. */
typedef struct
{
  guint32 command, number, device, is_in, endpoint, flags, length, start,
      n_packets, interval;
  struct usb_ctrlrequest setup;
} Header;

typedef struct
{
  guint32 offset, length, actual_length, status;
} Packet;

typedef struct
{
  Header header;
  Packet packets[MAX_PACKETS];
} Transfer;

typedef struct
{
  guint8 subtype;
  /* 0 if it is compressed. */
  guint8 bits;
  guint8 guid[16];
} Format;

#define GUID_TAIL 0, 0, 0x10, 0, 0x80, 0, 0, 0xaa, 0, 0x38, 0x9b, 0x71

static const Format formats[] = {
    {UVC_VS_FORMAT_UNCOMPRESSED, 16, {'Y', 'U', 'Y', '2', GUID_TAIL}},
    {UVC_VS_FORMAT_MJPEG},
    {UVC_VS_FORMAT_FRAME_BASED, 0, {'H', '2', '6', '4', GUID_TAIL}},
    {UVC_VS_FORMAT_UNCOMPRESSED, 32,
        {'I', 'N', 'Z', 'I', 0x66, 0x1a, 0x42, 0xa2, 0x90, 0x65, 0xd0, 0x18,
            0x14, 0xa8, 0xef, 0x8a}},
};

struct _UsbCamera
{
  gint socket;
  pid_t process;
  GByteArray *configuration;
  struct uvc_streaming_control probe, commit;
  gint rate;
  /* The isochronous transfers that wait for data. */
  GQueue transfers;
  guint n_frames, n_sent;
  gint64 due;
};

static void
append_descriptor (GByteArray *array, const guint8 *bytes, gsize size)
{
  guint8 length = size + 1;

  g_byte_array_append (array, &length, 1);
  g_byte_array_append (array, bytes, size);
}

/* Lengthens the descriptor that starts at @start. */
static void
extend (GByteArray *array, guint start, const guint8 *bytes, gsize size)
{
  g_byte_array_append (array, bytes, size);
  array->data[start] += size;
}

/* Sizes and formats are numbered from 1. */
static void
describe_size (GByteArray *array, const Format *format, guint size)
{
  static const guint8 intervals[] = {LE32 (FAST), LE32 (SLOW)};
  guint width = 160 * size, height = 120 * size, start = array->len;
  gsize n_intervals = format->bits && size > 1 ? 1 : 2;
  guint usual = n_intervals > 1 ? FAST : SLOW;

  if (format->subtype == UVC_VS_FORMAT_FRAME_BASED)
    DESCRIBE (array, USB_DT_CS_INTERFACE, format->subtype + 1, size, 0,
        LE16 (width), LE16 (height), LE32 (1), LE32 (1), LE32 (usual),
        n_intervals, LE32 (0));
  else
    DESCRIBE (array, USB_DT_CS_INTERFACE, format->subtype + 1, size, 0,
        LE16 (width), LE16 (height), LE32 (1), LE32 (1),
        LE32 (width * height * 2), LE32 (usual), n_intervals);
  extend (array, start, intervals + 4 * (2 - n_intervals), 4 * n_intervals);
}

static void
describe_format (GByteArray *array, guint number)
{
  const Format *format = &formats[number - 1];
  const guint8 tail[] = {format->bits, 1, 0, 0, 0, 0, TRUE};
  guint start = array->len;

  DESCRIBE (array, USB_DT_CS_INTERFACE, format->subtype, number, N_SIZES);
  if (format->subtype != UVC_VS_FORMAT_MJPEG)
    extend (array, start, format->guid, sizeof format->guid);
  extend (array, start, tail,
      sizeof tail - (format->subtype != UVC_VS_FORMAT_FRAME_BASED));
  for (guint size = 1; size <= N_SIZES; size++)
    describe_size (array, format, size);
}

static GByteArray *
describe_configuration (void)
{
  GByteArray *array = g_byte_array_new ();

  DESCRIBE (array, USB_DT_CONFIG, LE16 (0), 2, 1, 0, USB_CONFIG_ATT_ONE, 250);
  DESCRIBE (array, USB_DT_INTERFACE_ASSOCIATION, 0, 2, USB_CLASS_VIDEO,
      UVC_SC_VIDEO_INTERFACE_COLLECTION, 0, 0);
  DESCRIBE (array, USB_DT_INTERFACE, 0, 0, 0, USB_CLASS_VIDEO,
      UVC_SC_VIDEOCONTROL, 0, 0);
  DESCRIBE (array, USB_DT_CS_INTERFACE, UVC_VC_HEADER, LE16 (0x100), LE16 (40),
      LE32 (48000000), 1, STREAMING_INTERFACE);
  DESCRIBE (array, USB_DT_CS_INTERFACE, UVC_VC_INPUT_TERMINAL, 1,
      LE16 (UVC_ITT_CAMERA), 0, 0, LE16 (0), LE16 (0), LE16 (0), 3, 0, 0, 0);
  DESCRIBE (array, USB_DT_CS_INTERFACE, UVC_VC_OUTPUT_TERMINAL, 2,
      LE16 (UVC_TT_STREAMING), 0, 1, 0);
  DESCRIBE (array, USB_DT_INTERFACE, STREAMING_INTERFACE, 0, 0, USB_CLASS_VIDEO,
      UVC_SC_VIDEOSTREAMING, 0, 0);
  DESCRIBE (array, USB_DT_CS_INTERFACE, UVC_VS_INPUT_HEADER,
      G_N_ELEMENTS (formats), LE16 (0), USB_DIR_IN | ENDPOINT, 0, 2, 0, 0, 0, 1,
      LE32 (0));
  for (guint number = 1; number <= G_N_ELEMENTS (formats); number++)
    describe_format (array, number);
  DESCRIBE (array, USB_DT_INTERFACE, STREAMING_INTERFACE, 1, 1, USB_CLASS_VIDEO,
      UVC_SC_VIDEOSTREAMING, 0, 0);
  /* Three packets of 1024 bytes in each microframe. */
  DESCRIBE (array, USB_DT_ENDPOINT, USB_DIR_IN | ENDPOINT,
      USB_ENDPOINT_XFER_ISOC | USB_ENDPOINT_SYNC_ASYNC, LE16 (0x1400), 1);
  array->data[2] = array->len;
  array->data[3] = array->len >> 8;
  return array;
}

static gboolean
receive (const UsbCamera *camera, gpointer data, gsize size)
{
  return size == 0 ||
      recv (camera->socket, data, size, MSG_WAITALL) == (gssize) size;
}

static void
transmit (const UsbCamera *camera, gconstpointer data, gsize size)
{
  if (size > 0)
    send (camera->socket, data, size, MSG_NOSIGNAL);
}

static void
reply (const UsbCamera *camera, const Header *request, gint status,
    guint length, guint n_packets)
{
  Header header = {
      htonl (ntohl (request->command) == SUBMIT ? SUBMITTED : UNLINKED),
      request->number, .flags = htonl (status), .length = htonl (length),
      .n_packets = htonl (n_packets)};

  transmit (camera, &header, sizeof header);
}

/* The emulated machine is little-endian, like USB. */
static void
settle (struct uvc_streaming_control *mode)
{
  mode->bFormatIndex = CLAMP (mode->bFormatIndex, 1, G_N_ELEMENTS (formats));
  mode->bFrameIndex = CLAMP (mode->bFrameIndex, 1, N_SIZES);
  if (!mode->dwFrameInterval)
    mode->dwFrameInterval = FAST;
  mode->dwMaxVideoFrameSize = 160 * 120 * mode->bFrameIndex *
      mode->bFrameIndex * MAX (formats[mode->bFormatIndex - 1].bits, 16) / 8;
  mode->dwMaxPayloadTransferSize = PACKET_SIZE;
}

static void
answer_request (UsbCamera *camera, const Header *header)
{
  static const guint8 device[] = {USB_DT_DEVICE_SIZE, USB_DT_DEVICE,
      LE16 (0x200), USB_CLASS_MISC, 2, 1, 64, LE16 (0x1d6b), LE16 (0x102),
      LE16 (0x100), 0, 0, 0, 1};
  const struct usb_ctrlrequest *setup = &header->setup;
  gboolean is_standard =
      (setup->bRequestType & USB_TYPE_MASK) == USB_TYPE_STANDARD;
  guint selector = setup->wValue >> 8;
  gconstpointer answer = NULL;
  gsize size = 0;

  if (is_standard && setup->bRequest == USB_REQ_GET_DESCRIPTOR &&
      selector <= USB_DT_CONFIG) {
    answer = selector == USB_DT_DEVICE ? device : camera->configuration->data;
    size =
        selector == USB_DT_DEVICE ? sizeof device : camera->configuration->len;
  } else if (!is_standard && setup->wIndex == STREAMING_INTERFACE) {
    settle (&camera->probe);
    answer = &camera->probe;
    size = sizeof camera->probe;
  }
  size = MIN (size, ntohl (header->length));
  reply (camera, header, answer ? 0 : -EPIPE, size, 0);
  transmit (camera, answer, size);
}

static void
obey_request (UsbCamera *camera, const Header *header)
{
  guint length = ntohl (header->length);
  guint8 *data = g_malloc0 (length + sizeof camera->probe);

  receive (camera, data, length);
  if (length > 0 && header->setup.wIndex == STREAMING_INTERFACE) {
    memcpy (&camera->probe, data, sizeof camera->probe);
    settle (&camera->probe);
    if (header->setup.wValue >> 8 == UVC_VS_COMMIT_CONTROL) {
      camera->commit = camera->probe;
      camera->n_sent = 0;
      g_atomic_int_set (&camera->rate, SECOND / camera->commit.dwFrameInterval);
    }
  }
  reply (camera, header, 0, length, 0);
  g_free (data);
}

static void
unlink_transfer (UsbCamera *camera, const Header *header)
{
  GList *link = camera->transfers.head;

  while (link && ((Transfer *) link->data)->header.number != header->flags)
    link = link->next;
  reply (camera, header, link ? -ECONNRESET : 0, 0, 0);
  if (link) {
    g_free (link->data);
    g_queue_delete_link (&camera->transfers, link);
  }
}

static gboolean
handle_command (UsbCamera *camera)
{
  g_autofree Transfer *transfer = g_new (Transfer, 1);
  const Header *header = &transfer->header;

  if (!receive (camera, &transfer->header, sizeof *header))
    return FALSE;
  if (ntohl (header->command) == UNLINK) {
    unlink_transfer (camera, header);
  } else if (!header->endpoint) {
    (header->is_in ? answer_request : obey_request) (camera, header);
  } else {
    g_assert_cmpuint (ntohl (header->n_packets), <=, MAX_PACKETS);
    receive (
        camera, transfer->packets, ntohl (header->n_packets) * sizeof (Packet));
    g_queue_push_tail (&camera->transfers, g_steal_pointer (&transfer));
  }
  return TRUE;
}

/* Returns the packet's length, which is 0 between frames. */
static guint
fill_packet (UsbCamera *camera, guint8 *packet)
{
  guint size = formats[camera->commit.bFormatIndex - 1].bits
      ? camera->commit.dwMaxVideoFrameSize
      : COMPRESSED_SIZE;
  guint length = MIN (size - camera->n_sent, PACKET_SIZE - 2);

  if (g_get_monotonic_time () < camera->due)
    return 0;
  packet[0] = 2;
  packet[1] = UVC_STREAM_EOH | (camera->n_frames & UVC_STREAM_FID);
  memset (packet + 2, 2, length);
  camera->n_sent += length;
  if (camera->n_sent == size) {
    packet[1] |= UVC_STREAM_EOF;
    camera->n_sent = 0;
    camera->n_frames++;
    camera->due = g_get_monotonic_time () + camera->commit.dwFrameInterval / 10;
  }
  return length + 2;
}

static void
complete_transfer (UsbCamera *camera)
{
  g_autofree Transfer *transfer = g_queue_pop_head (&camera->transfers);
  static guint8 data[MAX_PACKETS * PACKET_SIZE];
  guint n_packets = ntohl (transfer->header.n_packets), total = 0;

  for (guint i = 0; i < n_packets; i++) {
    guint length = fill_packet (camera, data + total);

    transfer->packets[i].actual_length = htonl (length);
    transfer->packets[i].status = 0;
    total += length;
  }
  reply (camera, &transfer->header, 0, total, n_packets);
  transmit (camera, data, total);
  transmit (camera, transfer->packets, n_packets * sizeof (Packet));
}

static void
serve (UsbCamera *camera)
{
  prctl (PR_SET_PDEATHSIG, SIGKILL);
  camera->configuration = describe_configuration ();
  for (;;) {
    struct pollfd commands = {camera->socket, POLLIN};
    gint64 wait = MAX (camera->due - g_get_monotonic_time () + 999, 0) / 1000;

    if (poll (&commands, 1, camera->transfers.length ? (gint) wait : -1) == 0)
      complete_transfer (camera);
    else if (commands.revents && !handle_command (camera))
      _exit (0);
  }
}

/* The camera is a process of its own. A thread would end with a failing test,
 * whose node could then never close, since the kernel waits for the camera. */
UsbCamera *
usb_camera_plug (void)
{
  UsbCamera *camera = mmap (NULL, sizeof *camera, PROT_READ | PROT_WRITE,
      MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  FILE *attach = fopen ("/sys/devices/platform/vhci_hcd.0/attach", "w");
  gint ends[2];
  pid_t process;

  g_assert_true (camera != MAP_FAILED);
  g_assert_nonnull (attach);
  g_assert_cmpint (
      socketpair (AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends), ==, 0);
  /* The port, the socket, the device's ID and its speed. */
  g_assert_cmpint (
      fprintf (attach, "0 %d 1 %d", ends[1], USB_SPEED_HIGH), >, 0);
  g_assert_cmpint (fclose (attach), ==, 0);
  close (ends[1]);
  camera->socket = ends[0];
  process = fork ();
  g_assert_cmpint (process, >=, 0);
  if (process == 0)
    serve (camera);
  camera->process = process;
  close (ends[0]);
  return camera;
}

void
usb_camera_unplug (UsbCamera *camera)
{
  kill (camera->process, SIGKILL);
  waitpid (camera->process, NULL, 0);
  munmap (camera, sizeof *camera);
}

guint
usb_camera_get_rate (UsbCamera *camera)
{
  return g_atomic_int_get (&camera->rate);
}
