/* Runs gnuplot on a script in the picture's folder. A picture is whole or absent. */
#ifndef COMMON_GNUPLOT_H
#define COMMON_GNUPLOT_H

#include "common/text.h"

/* Appends the name of a file in the working folder, as a string of gnuplot's. */
void gnuplot_add_file_name(Text *script, const char *stem, const char *extension);

DpsbpStatus gnuplot_draw(const char *png_path, const char *script);

/* Between these two, this thread's pictures are drawn while it goes on, about one a processor. The second
 * waits for them, and reports the first that failed. */
void gnuplot_begin_background(void);
DpsbpStatus gnuplot_end_background(void);

/* Whether the picture is under way, and a wait for it. */
bool gnuplot_is_drawing(const char *png_path);
void gnuplot_await(const char *png_path);

#endif
