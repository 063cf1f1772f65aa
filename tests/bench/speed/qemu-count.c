/* A plugin for qemu 7 and 8 that prints how many instructions ran.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* Debian ships neither plugins nor their header, hence these declarations. */

#include <inttypes.h>
#include <stdio.h>

#define EXPORT __attribute__ ((visibility ("default")))
#define INLINE_ADD 0

size_t qemu_plugin_tb_n_insns (const void *block);
void qemu_plugin_register_vcpu_tb_trans_cb (
    uint64_t id, void (*callback) (uint64_t, void *));
void qemu_plugin_register_atexit_cb (
    uint64_t id, void (*callback) (uint64_t, void *), void *data);
void qemu_plugin_register_vcpu_tb_exec_inline (
    void *block, int operation, void *counter, uint64_t amount);
EXPORT int qemu_plugin_install (uint64_t id);

EXPORT int qemu_plugin_version = 1;

static uint64_t instructions;

static void
count_block (uint64_t id, void *block)
{
  qemu_plugin_register_vcpu_tb_exec_inline (
      block, INLINE_ADD, &instructions, qemu_plugin_tb_n_insns (block));
}

static void
print_count (uint64_t id, void *data)
{
  fprintf (stderr, "%" PRIu64 "\n", instructions);
}

int
qemu_plugin_install (uint64_t id)
{
  qemu_plugin_register_vcpu_tb_trans_cb (id, count_block);
  qemu_plugin_register_atexit_cb (id, print_count, NULL);
  return 0;
}
