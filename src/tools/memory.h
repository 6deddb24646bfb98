/* How much memory there is to work with.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <stddef.h>

/* The bytes that this process could still take, as far as the system says: the
 * least of the machine's memory, a container's, and what `ulimit` leaves. */
size_t gf_memory_within_reach (void);
