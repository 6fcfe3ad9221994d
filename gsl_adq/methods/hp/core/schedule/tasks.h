/* Runs one task for each of many cells, on the threads.  */

#ifndef HP_TASKS_H
#define HP_TASKS_H

#include "state.h"

typedef struct
{
  hp_cell *(*cell) (hp *h, size_t index);
  void (*work) (hp *h, size_t index, hp_evaluator *ev, hp_cell *cell);
} hp_task;

/* There is a task for each of the ALLOWANCES, which are left with what was not
   used.  Progress is reported between long stretches.  */
void hp_run_tasks (hp *h, const hp_task *task, adq_list *allowances);

#endif
