/* Chooses a kernel set at run time.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "kernels/kernels.h"

#include <orc/orc.h>
#include <string.h>

#include "kernels/set-table.h"

#define DECLARE(name, supported)                                               \
  extern const V4l2PixKernels v4l2pix_kernels_##name;
#define IGNORE(name)
V4L2PIX_VECTOR_SETS (DECLARE, IGNORE)

typedef struct
{
  const gchar *name;
  /* NULL if the set is not built, or this processor cannot run it. */
  const V4l2PixKernels *kernels;
} Set;

#define BUILT_ROW(name, supported)                                             \
  {#name, (supported) ? &v4l2pix_kernels_##name : NULL},
#define ABSENT_ROW(name) {#name, NULL},

static Set
get_set (guint rank)
{
  const Set sets[V4L2PIX_N_KERNEL_SETS] = {{"orc", &v4l2pix_kernels_orc},
      V4L2PIX_VECTOR_SETS (BUILT_ROW, ABSENT_ROW)};

  return sets[rank];
}

const V4l2PixKernels *
v4l2pix_kernels_nth (guint index)
{
  for (guint rank = 0; rank < V4L2PIX_N_KERNEL_SETS; rank++) {
    const V4l2PixKernels *kernels = get_set (rank).kernels;

    if (kernels && index-- == 0)
      return kernels;
  }
  return NULL;
}

const gchar *
v4l2pix_kernels_nth_name (guint rank)
{
  return rank < V4L2PIX_N_KERNEL_SETS ? get_set (rank).name : NULL;
}

gchar *
v4l2pix_kernels_list_names (void)
{
  GString *text = g_string_new (get_set (0).name);

  for (guint rank = 1; rank < V4L2PIX_N_KERNEL_SETS; rank++)
    g_string_append_printf (text, "%s%s",
        rank + 1 < V4L2PIX_N_KERNEL_SETS ? ", " : " or ", get_set (rank).name);
  return g_string_free (text, FALSE);
}

const V4l2PixKernels *
v4l2pix_kernels_choose (const gchar *cap)
{
  const V4l2PixKernels *best = NULL;

  if (!cap)
    cap = g_getenv ("V4L2PIX_KERNELS");
  /* The sets of other processors are valid caps too, so that one script serves
   * all boards. */
  for (guint rank = 0; rank < V4L2PIX_N_KERNEL_SETS; rank++) {
    const Set set = get_set (rank);

    if (set.kernels)
      best = set.kernels;
    if (cap && g_ascii_strcasecmp (cap, set.name) == 0)
      return best;
  }
  return cap && *cap ? NULL : best;
}

static void
never_called (OrcExecutor *executor)
{
}

static gpointer
compile_probe (gpointer unused)
{
  /* Never freed: if ORC reused its memory, qemu would run the old code. */
  static OrcProgram *volatile probe;

  orc_init ();
  probe = orc_program_new_ds (2, 2);
  orc_program_append_ds_str (probe, "copyw", "d1", "s1");
  /* ORC_CODE=backup affects only programs that have a backup function. */
  orc_program_set_backup_function (probe, never_called);
  return GINT_TO_POINTER (
      ORC_COMPILE_RESULT_IS_SUCCESSFUL (orc_program_compile (probe)));
}

gboolean
v4l2pix_orc_generates_code (void)
{
  static GOnce once = G_ONCE_INIT;

  return GPOINTER_TO_INT (g_once (&once, compile_probe, NULL));
}
