/* A progress bar on stderr, drawn only if that is a terminal. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

void progress_show(double fraction, double seconds);
void progress_erase(void);

#endif
