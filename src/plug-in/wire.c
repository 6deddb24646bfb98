/* Sharing the one wire to GIMP between a dialog and its preview.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/wire.h"

#include <errno.h>

#include "plug-in/document/drawable.h"

static GPollFunc plain_poll;

void
gf_wire_lend (void)
{
  g_mutex_unlock (&gf_wire_lock);
}

void
gf_wire_take_back (void)
{
  g_mutex_lock (&gf_wire_lock);
}

static gint
poll_and_lend (GPollFD *descriptors, guint count, gint timeout)
{
  gf_wire_lend ();
  const gint ready = plain_poll (descriptors, count, timeout);
  const int poll_errno = errno;

  gf_wire_take_back ();
  errno = poll_errno;
  return ready;
}

void
gf_wire_start_sharing (void)
{
  gf_wire_take_back ();
  plain_poll = g_main_context_get_poll_func (NULL);
  g_main_context_set_poll_func (NULL, poll_and_lend);
}

void
gf_wire_stop_sharing (void)
{
  g_main_context_set_poll_func (NULL, plain_poll);
  gf_wire_lend ();
}
