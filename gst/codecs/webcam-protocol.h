/* What the plugin and the webcam helper program say to each other.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <stdint.h>

/* The helper's standard input is a stream socket. For each frame it reads a
 * request and the frame's bytes. It writes a reply and then, unless that has an
 * error text, the picture. Format and size stay the same throughout. */

/* Several times the largest frame that any of these cameras sends. */
#define V4L2PIX_WEBCAM_MAX_FRAME_SIZE (16 << 20)

typedef struct
{
  uint32_t fourcc, width, height, frame_size;
  uint32_t picture_fourcc, picture_size;
} V4l2PixWebcamRequest;

typedef struct
{
  /* What is wrong with the frame; empty if nothing is. */
  char error_text[200];
} V4l2PixWebcamReply;
