#include "progress.h"

/* In samples of one function.  */
static constexpr double REPORTED_WORK = 5e5;

/* So many functions take about as long to analyse as a sample takes to place.
 */
static constexpr double FUNCTIONS_PER_SAMPLE = 4;

/* The work of a visit to a cell that takes no sample.  */
static constexpr double VISIT_WORK = 10;

double
hp_work_between_reports (const adq_job *job)
{
  return REPORTED_WORK / (1 + (double)job->nf / FUNCTIONS_PER_SAMPLE);
}

void
hp_report (hp_mesh *mesh)
{
  mesh->unreported = 0;
  adq_job_report (mesh->job, mesh->cells.count, mesh->error_ratio);
}

void
hp_report_if_due (hp_mesh *mesh)
{
  if (mesh->unreported >= hp_work_between_reports (mesh->job))
    hp_report (mesh);
}

void
hp_count_visits (hp_mesh *mesh, size_t cells)
{
  mesh->unreported += VISIT_WORK * (double)cells;
  hp_report_if_due (mesh);
}
