/* The conversion between two fixed caps, planned again when it has to be.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/buffer.h"
#include "elements/convert/metas.h"
#include "engine/converter.h"

G_BEGIN_DECLS

/* How many input buffers make how many output buffers. */
typedef enum
{
  V4L2PIX_TASK_ONE_TO_ONE,
  V4L2PIX_TASK_WEAVE,
  V4L2PIX_TASK_SPLIT,
  /* Keeps every other one of alternate fields. */
  V4L2PIX_TASK_PICK,
} V4l2PixTaskKind;

typedef struct
{
  V4l2PixInfo in, out;
  V4l2PixTaskKind kind;
  gboolean same_caps;
  /* Whether the output caps are video/x-bayer. */
  gboolean makes_stock_bayer;
  /* Whether the input's planes, at their own strides, already are the output. */
  gboolean relabels;
  V4l2PixSettings settings;
  V4l2PixConverter *converter;
  /* As last planned. The crop, and the fields of a mixed stream, follow the
   * buffers. */
  V4l2PixConversion conversion;
  /* Counts the plans made. */
  guint revision;
} V4l2PixTask;

/* A mapped input buffer. */
typedef struct
{
  V4l2PixMapping mapping;
  V4l2PixConversion conversion;
  V4l2PixChanges changes;
} V4l2PixTaskInput;

gboolean v4l2pix_task_set_caps (
    V4l2PixTask *task, GstCaps *in, GstCaps *out, GError **error);

/* Needed after the caps change. After a failure the earlier settings hold. */
gboolean v4l2pix_task_plan (
    V4l2PixTask *task, const V4l2PixSettings *settings, GError **error);

void v4l2pix_task_clear (V4l2PixTask *task);

/* A short buffer gives V4L2PIX_ERROR_SHORT_FRAME. */
gboolean v4l2pix_task_map_input (const V4l2PixTask *task, GstBuffer *buffer,
    V4l2PixTaskInput *input, GError **error);
void v4l2pix_task_unmap_input (V4l2PixTaskInput *input);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (V4l2PixTaskInput, v4l2pix_task_unmap_input)

/* Fills @out. For weaving, @bottom says which field @input is and @other is the
 * other one; for splitting, it says which field to take. */
gboolean v4l2pix_task_run (V4l2PixTask *task, const V4l2PixTaskInput *input,
    const V4l2PixTaskInput *other, gboolean bottom, GstBuffer *out,
    GError **error);

G_END_DECLS
