/* What takes a compiler longer to read than most kernels do.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#ifdef __SSE2__
#include <immintrin.h>
#endif
