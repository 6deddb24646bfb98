/* Showing a page of the manual in the user's browser.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/dialog/browser.h"

#ifdef G_OS_WIN32
#include <windows.h>

/* GIO only guesses from the registry what the shell would start, so GIMP asks
 * the shell too. It gets a path, in which no accent has to be escaped. */
static gboolean
open_in_shell (GFile *page)
{
  const INT_PTR last_error_code = 32;
  g_autofree gunichar2 *path
      = g_utf8_to_utf16 (g_file_peek_path (page), -1, NULL, NULL, NULL);

  return (INT_PTR) ShellExecuteW (NULL, NULL, path, NULL, NULL, SW_SHOWNORMAL)
         > last_error_code;
}
#elif defined(__APPLE__)

/* GIO goes by the URI's scheme, which for a file need not lead to a browser. */
static gboolean
open_in_shell (GFile *page)
{
  g_autoptr (GSubprocess) opener
      = g_subprocess_new (G_SUBPROCESS_FLAGS_NONE, NULL, "/usr/bin/open",
                          g_file_peek_path (page), NULL);

  return opener && g_subprocess_wait_check (opener, NULL, NULL);
}
#endif

gboolean
gf_browser_show (GtkWindow *parent, GFile *page, GError **error)
{
  g_autofree char *uri = g_file_get_uri (page);
  g_autoptr (GdkAppLaunchContext) context = gdk_display_get_app_launch_context (
      gtk_widget_get_display (GTK_WIDGET (parent)));

#if defined(G_OS_WIN32) || defined(__APPLE__)
  if (open_in_shell (page))
    return TRUE;
#endif

  /* gtk_show_uri_on_window() does not wait, and so reports no failure. */
  return g_app_info_launch_default_for_uri (uri, G_APP_LAUNCH_CONTEXT (context),
                                            error);
}
