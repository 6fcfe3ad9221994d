/* Keeps the library's floating-point exceptions from the program.

   The library computes with infinities and NaNs on purpose.  While a thread's
   shield is up nothing traps, and lowering it drops the flags raised since.
   Every public call that computes raises it, and it is down during every
   callback; so a jump out of one leaves the program's own state in place.  */

#ifndef ADQ_SHIELD_H
#define ADQ_SHIELD_H

/* Each does nothing if the shield is already so.  */
void adq_shield_raise (void);
void adq_shield_lower (void);

#endif
