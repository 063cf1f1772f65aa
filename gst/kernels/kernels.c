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

#if defined(HAVE_NEON) && defined(__arm__)
#include <sys/auxv.h>
#endif

const V4l2PixKernels *
v4l2pix_kernels_nth (guint index)
{
  const V4l2PixKernels *sets[3] = {&v4l2pix_kernels_orc};
  guint count = 1;

#ifdef HAVE_AVX2
  if (__builtin_cpu_supports ("avx2"))
    sets[count++] = &v4l2pix_kernels_avx2;
#endif
#ifdef HAVE_AVX512
  if (__builtin_cpu_supports ("avx512bw") &&
      __builtin_cpu_supports ("avx512vl") &&
      __builtin_cpu_supports ("avx512vbmi") &&
      __builtin_cpu_supports ("avx512vbmi2"))
    sets[count++] = &v4l2pix_kernels_avx512;
#endif
#if defined(HAVE_NEON) && defined(__arm__)
  if (getauxval (AT_HWCAP) & HWCAP_ARM_NEON)
    sets[count++] = &v4l2pix_kernels_neon;
#elif defined(HAVE_NEON)
  sets[count++] = &v4l2pix_kernels_neon;
#endif
  return index < count ? sets[index] : NULL;
}

/* Sets of other processors rank too, so that one script serves all boards. */
static gint
rank_of (const gchar *name)
{
  static const gchar *const names[] = {"orc", "neon", "avx2", "avx512"};

  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    if (g_ascii_strcasecmp (name, names[i]) == 0)
      return (gint) i;
  }
  return -1;
}

const V4l2PixKernels *
v4l2pix_kernels_choose (const gchar *cap)
{
  const V4l2PixKernels *best = NULL, *set;

  if (!cap)
    cap = g_getenv ("V4L2PIX_KERNELS");
  for (guint i = 0; (set = v4l2pix_kernels_nth (i)); i++) {
    if (!cap || !*cap || rank_of (set->name) <= rank_of (cap))
      best = set;
  }
  return best;
}

static void
never_called (OrcExecutor *executor)
{
}

static gpointer
compile_probe (gpointer unused)
{
  /* Kept: under qemu, code compiled where freed code was runs as the old. */
  static OrcProgram *volatile probe;

  orc_init ();
  probe = orc_program_new_ds (2, 2);
  orc_program_append_ds_str (probe, "copyw", "d1", "s1");
  /* ORC_CODE=backup affects only programs that have one. */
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
