/* What takes a compiler longer to read than the plug-in's own files do.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include <libgimp/gimp.h>
#include <libgimp/gimpui.h>
