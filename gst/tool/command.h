/* What the subcommands share.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "tool/args.h"

G_BEGIN_DECLS

typedef struct
{
  const gchar *name, *operands, *summary;
  guint min_operands, max_operands;
  void (*add_options) (V4l2PixArgs *args);
  gboolean (*run) (const V4l2PixArgs *args, GError **error);
} V4l2PixCommand;

extern const V4l2PixCommand v4l2pix_convert_command;
extern const V4l2PixCommand v4l2pix_formats_command;
extern const V4l2PixCommand v4l2pix_info_command;
extern const V4l2PixCommand v4l2pix_guess_command;

G_END_DECLS
