/* How much memory there is to work with.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "tools/memory.h"

#include <glib.h>

#ifdef G_OS_UNIX

#include <math.h>
#include <sys/resource.h>
#include <unistd.h>

/* Word number `index` of a file of Linux's, or `otherwise` if it is no number.
 */
static double
number_in (const char *path, guint index, double otherwise)
{
  g_autofree char *text = NULL;

  if (!g_file_get_contents (path, &text, NULL, NULL))
    return otherwise;

  g_auto (GStrv) words = g_strsplit (text, " ", -1);

  return index < g_strv_length (words) && g_ascii_isdigit (*words[index])
             ? g_ascii_strtod (words[index], NULL)
             : otherwise;
}

/* What a limit leaves, given the word of statm that counts the pages in use. */
static double
left_by (int resource, guint index)
{
  struct rlimit limit;

  if (getrlimit (resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
    return INFINITY;
  return (double) limit.rlim_cur
         - number_in ("/proc/self/statm", index, 0) * sysconf (_SC_PAGESIZE);
}

size_t
gf_memory_within_reach (void)
{
  const double machine
      = (double) sysconf (_SC_PHYS_PAGES) * sysconf (_SC_PAGESIZE);
  const double container = number_in ("/sys/fs/cgroup/memory.max", 0, INFINITY);
  const double allowed
      = fmin (left_by (RLIMIT_AS, 0), left_by (RLIMIT_DATA, 5));
  const double least
      = fmin (machine > 0 ? machine : INFINITY, fmin (container, allowed));

  return (size_t) CLAMP (least, 16, (double) (G_MAXSIZE / 2));
}

#else

/* Windows does not overcommit, so there a failed request is warning enough. */
size_t
gf_memory_within_reach (void)
{
  return G_MAXSIZE / 2;
}

#endif
