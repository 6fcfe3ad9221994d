/* The Test Anything Protocol, and a record of calls to GSL's error handler. */

#ifndef TAP_H
#define TAP_H

#ifdef __GNUC__
#define TAP_FORMAT(at) __attribute__ ((format (printf, at, (at) + 1)))
#else
#define TAP_FORMAT(at)
#endif

/* Installs the recording handler.  */
void tap_start (void);

/* Prints the plan; returns main's status.  */
int tap_done (void);

bool tap_ok (bool passed, const char *name, ...) TAP_FORMAT (2);
void tap_skip (const char *name, const char *why);

/* Passes if |GOT - WANTED| <= TOLERANCE.  */
bool tap_near (double got, double wanted, double tolerance, const char *name,
               ...) TAP_FORMAT (4);

/* Passes if STATUS is CODE, and the handler has been called exactly once since
   the last such check, with CODE and a reason that contains WORDS.  If WORDS
   is NULL it must not have been called.  */
bool tap_status (int status, int code, const char *words, const char *name,
                 ...) TAP_FORMAT (4);

/* The calls to the handler since the last check or the last call of this.  */
int tap_take_errors (void);
const char *tap_last_reason (void);

#endif
