/* What is used of libintl on Windows and macOS, where its names have a prefix.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#define bindtextdomain libintl_bindtextdomain
#define bind_textdomain_codeset libintl_bind_textdomain_codeset

char *bindtextdomain (const char *domain, const char *folder);
char *bind_textdomain_codeset (const char *domain, const char *codeset);
