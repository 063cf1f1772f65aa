/* What the fuzz targets share.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "fuzz.h"

#include <string.h>

guint64
fuzz_take (FuzzInput *input, guint n_bytes)
{
  guint64 value = 0;

  for (guint i = 0; i < n_bytes && input->size > 0; i++) {
    value |= (guint64) input->data[0] << (8 * i);
    input->data++;
    input->size--;
  }
  return value;
}

guint
fuzz_pick (FuzzInput *input, guint n_choices)
{
  return fuzz_take (input, n_choices > 256 ? 2 : 1) % n_choices;
}

gint32
fuzz_number (FuzzInput *input)
{
  static const gint32 edges[] = {-1, -64, G_MININT32, 255, 256, 32767, 32768,
      32769, 65536, 1 << 29, 1 << 30, G_MAXINT32 - 1, G_MAXINT32};
  guint kind = fuzz_take (input, 1);

  if (kind < 192)
    return kind;
  if (kind < 232)
    return fuzz_take (input, 2) % 4096;
  if (kind < 248)
    return edges[fuzz_pick (input, G_N_ELEMENTS (edges))];
  return (gint32) fuzz_take (input, 4);
}

guint8 *
fuzz_fill (const FuzzInput *input, gsize size)
{
  guint8 *bytes = g_malloc0 (size);

  for (gsize done = 0; input->size > 0 && done < size; done += input->size)
    memcpy (bytes + done, input->data, MIN (input->size, size - done));
  return bytes;
}

int
LLVMFuzzerInitialize (int *argc, char ***argv)
{
  gst_init (NULL, NULL);
  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);

  /* libFuzzer follows only the code that is loaded when it starts. */
  GstPlugin *plugin = gst_plugin_load_by_name ("v4l2pix");
  if (!plugin)
    g_error ("the v4l2pix plugin is not on GST_PLUGIN_PATH_1_0");
  gst_object_unref (plugin);
  return 0;
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  FuzzInput input = {data, size};

  fuzz_one (&input);
  return 0;
}
