/* The program that runs libv4lconvert, which bad frames can crash.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <errno.h>
#include <fcntl.h>
#include <libv4l-plugin.h>
#include <libv4lconvert.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

#include "codecs/webcam-protocol.h"

/* Zeros after a frame, for bit readers that fetch ahead. */
#define READ_AHEAD 8
/* Unreadable memory on both sides of the frames; whole pages of any size. */
#define FENCE_SIZE (1 << 20)
#define ARENA_SIZE (V4L2PIX_WEBCAM_MAX_FRAME_SIZE + FENCE_SIZE)

static uint8_t *arena_end;
static int library_messages;

static bool
receive (void *data, size_t size)
{
  return recv (STDIN_FILENO, data, size, MSG_WAITALL) == (ssize_t) size;
}

static void
send_all (const void *data, size_t size)
{
  if (send (STDIN_FILENO, data, size, MSG_NOSIGNAL) != (ssize_t) size)
    _exit (EXIT_FAILURE);
}

/* Several decoders ignore a frame's length. Each frame ends at an unreadable
 * page, so they fault here instead of making up the rest of the picture. */
static void
on_fault (int signal_number, siginfo_t *info, void *context)
{
  static const V4l2PixWebcamReply cut_short = {"it ends before its picture"};

  if ((uintptr_t) info->si_addr - (uintptr_t) arena_end < FENCE_SIZE)
    send_all (&cut_short, sizeof cut_short);
  _exit (EXIT_FAILURE);
}

static bool
make_arena (void)
{
  struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO};
  uint8_t *start = mmap (NULL, ARENA_SIZE + 2 * FENCE_SIZE, PROT_NONE,
      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

  if (start == MAP_FAILED)
    return false;
  arena_end = start + FENCE_SIZE + ARENA_SIZE;
  return mprotect (start + FENCE_SIZE, ARENA_SIZE, PROT_READ | PROT_WRITE) ==
      0 &&
      sigaction (SIGSEGV, &action, NULL) == 0;
}

/* Some decoders explain themselves only on standard error. */
static bool
capture_messages (void)
{
  int ends[2];

  if (pipe2 (ends, O_NONBLOCK | O_CLOEXEC) != 0)
    return false;
  library_messages = ends[0];
  return dup2 (ends[1], STDERR_FILENO) >= 0;
}

static bool
prepare_process (void)
{
  static const struct rlimit no_core_files = {0, 0};

  /* A process group of its own keeps the terminal's Ctrl-C away, and can be
   * killed as a whole. */
  setpgid (0, 0);
  setrlimit (RLIMIT_CORE, &no_core_files);
  signal (SIGPIPE, SIG_IGN);
  unsetenv ("LIBV4LCONTROL_FLAGS");
  unsetenv ("LIBV4LCONTROL_CONTROLS");
  return make_arena () && capture_messages ();
}

/* With one ordinary format on offer, the library needs no device and leaves
 * its software controls off. */
static int
pretend_ioctl (void *unused, int fd, unsigned long request, void *argument)
{
  struct v4l2_fmtdesc *format = argument;

  if ((uint32_t) request != (uint32_t) VIDIOC_ENUM_FMT || format->index != 0) {
    errno = EINVAL;
    return -1;
  }
  format->pixelformat = V4L2_PIX_FMT_RGB24;
  return 0;
}

/* The library decodes OV511 from a copy, where no unreadable page stops it, and
 * ignores its length. A valid frame has all samples after the header, or at
 * least 3 bytes for each 64. */
static bool
is_too_short (const V4l2PixWebcamRequest *request, const uint8_t *frame)
{
  const uint32_t header_size = 9, compressed = 0x40;

  return request->fourcc == V4L2_PIX_FMT_OV511 &&
      (request->frame_size < header_size ||
          request->frame_size - header_size <
              (frame[header_size - 1] & compressed
                      ? request->picture_size / 64 * 3
                      : request->picture_size));
}

/* On a bad SPCA561 code the library returns the previous picture. Comparing the
 * top row detects that, since the frame holds it uncompressed, as alternating
 * green and blue samples. */
static bool
is_stale (const V4l2PixWebcamRequest *request, const uint8_t *frame,
    const uint8_t *picture)
{
  const uint32_t header_size = 20;

  if (request->fourcc != V4L2_PIX_FMT_SPCA561)
    return false;
  for (size_t x = 0; x < request->width; x++) {
    if (picture[3 * x + 1 + x % 2] != frame[header_size + x])
      return true;
  }
  return false;
}

/* The library uses bytesperline for its intermediate Bayer rows, and otherwise
 * ignores it. */
static struct v4l2_format
describe (const V4l2PixWebcamRequest *request, uint32_t fourcc)
{
  return (struct v4l2_format){.type = V4L2_BUF_TYPE_VIDEO_CAPTURE,
      .fmt.pix = {.width = request->width,
          .height = request->height,
          .pixelformat = fourcc,
          .field = V4L2_FIELD_NONE,
          .bytesperline = request->width}};
}

/* Returns an error text, or NULL on success. */
static const char *
decode (struct v4lconvert_data *library, const V4l2PixWebcamRequest *request,
    uint8_t *frame, uint8_t *picture)
{
  static char printed[sizeof (V4l2PixWebcamReply)];
  struct v4l2_format in = describe (request, request->fourcc);
  struct v4l2_format out = describe (request, request->picture_fourcc);
  ssize_t length;
  int result;

  if (is_too_short (request, frame))
    return "it is too short for its picture";
  result = v4lconvert_convert (library, &in, &out, frame,
      (int) request->frame_size, picture, (int) request->picture_size);

  /* libjpeg only prints its warnings about corrupt data, and carries on. */
  length = read (library_messages, printed, sizeof printed - 1);
  if (length > 0) {
    printed[length] = '\0';
    return printed;
  }
  if (result >= 0)
    return is_stale (request, frame, picture) ? "it has an invalid code" : NULL;
  return *v4lconvert_get_error_message (library)
      ? v4lconvert_get_error_message (library)
      : "libv4lconvert refused it";
}

/* The PAC7302 sends its JPEG on its side. The library turns it only if it can
 * see the camera's USB identifier. */
static bool
is_sideways (const V4l2PixWebcamRequest *request, const uint8_t *frame)
{
  const uint8_t start_of_frame[] = {0xff, 0xc0, 0, 17, 8, request->width >> 8,
      request->width & 0xff, request->height >> 8, request->height & 0xff};

  return request->fourcc == V4L2_PIX_FMT_PJPG &&
      request->width != request->height &&
      memmem (
          frame, request->frame_size, start_of_frame, sizeof start_of_frame);
}

/* @picture must have room for two pictures. */
static const char *
decode_sideways (struct v4lconvert_data *library,
    const V4l2PixWebcamRequest *request, uint8_t *frame, uint8_t *picture)
{
  V4l2PixWebcamRequest turned = *request;
  uint8_t *sideways = picture + request->picture_size;
  const char *error_text;

  turned.width = request->height;
  turned.height = request->width;
  error_text = decode (library, &turned, frame, sideways);
  for (size_t y = 0; y < request->height; y++) {
    for (size_t row = turned.height; row-- > 0; picture += 3)
      memcpy (picture, sideways + 3 * (row * turned.width + y), 3);
  }
  return error_text;
}

static bool
serve (struct v4lconvert_data *library, const V4l2PixWebcamRequest *request,
    uint8_t *picture)
{
  uint8_t *frame = arena_end - READ_AHEAD - request->frame_size;
  V4l2PixWebcamReply reply = {""};
  const char *error_text;

  if (!receive (frame, request->frame_size))
    return false;
  error_text = is_sideways (request, frame)
      ? decode_sideways (library, request, frame, picture)
      : decode (library, request, frame, picture);
  if (error_text)
    snprintf (reply.error_text, sizeof reply.error_text, "%s", error_text);
  send_all (&reply, sizeof reply);
  if (!error_text)
    send_all (picture, request->picture_size);
  return true;
}

int
main (void)
{
  static const struct libv4l_dev_ops no_device = {.ioctl = pretend_ioctl};
  struct v4lconvert_data *library;
  V4l2PixWebcamRequest request;
  uint8_t *picture = NULL;

  if (!prepare_process ())
    return EXIT_FAILURE;
  library = v4lconvert_create_with_dev_ops (-1, NULL, &no_device);
  if (!library)
    return EXIT_FAILURE;

  while (receive (&request, sizeof request) &&
      request.frame_size <= V4L2PIX_WEBCAM_MAX_FRAME_SIZE) {
    if (!picture)
      picture = calloc (2, request.picture_size);
    if (!picture || !serve (library, &request, picture))
      break;
  }
  v4lconvert_destroy (library);
  free (picture);
  return EXIT_SUCCESS;
}
