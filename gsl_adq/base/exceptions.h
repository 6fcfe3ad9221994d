/* Keeps the library's floating-point exceptions from the program.

   The library computes with infinities and NaNs on purpose.  While a thread
   holds exceptions nothing traps, and restoring the caller's environment drops
   the flags raised since.  Every public call that computes holds them, and
   every callback runs with that environment restored; so a jump out of one
   leaves the program's own state in place.  */

#ifndef ADQ_EXCEPTIONS_H
#define ADQ_EXCEPTIONS_H

/* Each does nothing if that is done already.  */
void adq_hold_exceptions (void);
void adq_restore_environment (void);

#endif
