/* A plugin for qemu 7 and 8 that prints the aarch64 instructions that run.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* Each call of getppid() turns the trace on or off. An instruction is a line of
 * four bytes, as `llvm-mc --disassemble` reads them. */

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define EXPORT __attribute__ ((visibility ("default")))
#define AARCH64_GETPPID 173
#define NO_REGISTERS 0
#define LINE "0x%02x 0x%02x 0x%02x 0x%02x\n"
#define LINE_LENGTH 20

/* Debian ships neither plugins nor their header, hence these declarations. */
size_t qemu_plugin_tb_n_insns (const void *block);
void *qemu_plugin_tb_get_insn (const void *block, size_t index);
const uint8_t *qemu_plugin_insn_data (const void *instruction);
void qemu_plugin_register_vcpu_tb_trans_cb (
    uint64_t id, void (*callback) (uint64_t, void *));
void qemu_plugin_register_vcpu_tb_exec_cb (
    void *block, void (*callback) (unsigned, void *), int flags, void *data);
void qemu_plugin_register_vcpu_syscall_cb (
    uint64_t id, void (*callback) (uint64_t, unsigned, int64_t));
EXPORT int qemu_plugin_install (uint64_t id);

EXPORT int qemu_plugin_version = 1;

static bool tracing;

static void
run_block (unsigned cpu, void *text)
{
  if (tracing)
    fputs (text, stdout);
}

/* A block's text is kept until qemu ends. */
static void
translate_block (uint64_t id, void *block)
{
  const size_t count = qemu_plugin_tb_n_insns (block);
  char *text = calloc (count * LINE_LENGTH + 1, 1);

  for (size_t i = 0; i < count; i++) {
    const uint8_t *bytes =
        qemu_plugin_insn_data (qemu_plugin_tb_get_insn (block, i));

    snprintf (text + i * LINE_LENGTH, LINE_LENGTH + 1, LINE, bytes[0], bytes[1],
        bytes[2], bytes[3]);
  }
  qemu_plugin_register_vcpu_tb_exec_cb (block, run_block, NO_REGISTERS, text);
}

static void
enter_system_call (uint64_t id, unsigned cpu, int64_t number)
{
  if (number == AARCH64_GETPPID) {
    tracing = !tracing;
    fflush (stdout);
  }
}

int
qemu_plugin_install (uint64_t id)
{
  qemu_plugin_register_vcpu_tb_trans_cb (id, translate_block);
  qemu_plugin_register_vcpu_syscall_cb (id, enter_system_call);
  return 0;
}
